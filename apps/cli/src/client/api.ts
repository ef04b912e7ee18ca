import type { BucketKeys, CrawlRules } from "@longline/client";
import { createAdminApi } from "./admin-api.ts";
import { createGateway, type Server } from "./gateway.ts";
import { createJobsApi, type Page } from "./jobs-api.ts";

const ADMIN_TIMEOUT_MS = 300_000;

export type Api = ReturnType<typeof createApi>;

export function createApi(server: Server, stop: AbortSignal) {
  const gateway = createGateway(server, stop);
  const { send, call, withRetries, download } = gateway;
  const adminSignal = () => AbortSignal.any([stop, AbortSignal.timeout(ADMIN_TIMEOUT_MS)]);
  return {
    // Never retried, as a key could be made twice. The long timeout is for clearing a large cache.
    admin: createAdminApi((method, path, body) => send(method, path, adminSignal(), body)),
    jobs: createJobsApi(gateway),
    series: {
      list: () => withRetries((signal) => call((sdk) => Array.fromAsync(sdk.series.list({ signal })))),
      gone: (name: string, since: string | undefined) =>
        download((sdk, signal) => sdk.series.gone(name, { since, signal })),
      delete: (name: string) => call((sdk) => sdk.series.delete(name, { signal: adminSignal() })),
    },
    destinations: {
      list: () => withRetries((signal) => call((sdk) => sdk.destinations.list({ signal }))),
      retry: (id: string, keys: BucketKeys | undefined) =>
        call((sdk) => sdk.destinations.retry(id, { keys, signal: adminSignal() })),
      abandon: (id: string) => call((sdk) => sdk.destinations.abandon(id, { signal: adminSignal() })),
    },
    scrape: (request: { url: string; maxAge: number }) => send<{ data: Page }>("POST", "/v2/scrape", stop, request),
    map: (request: CrawlRules & { url: string; limit: number; search: string | undefined }) =>
      send<{ id: string; links: { url: string }[]; warning?: string }>("POST", "/v2/map", stop, request),
  };
}
