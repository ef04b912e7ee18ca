import { createAdminApi } from "./admin-api.ts";
import { createGateway, type Server } from "./gateway.ts";
import { createJobsApi, type Page } from "./jobs-api.ts";

const ADMIN_TIMEOUT_MS = 300_000;

export type Api = ReturnType<typeof createApi>;

export function createApi(server: Server, stop: AbortSignal) {
  const gateway = createGateway(server, stop);
  const { send } = gateway;
  return {
    // Never retried, as a key could be made twice. The long timeout is for clearing a large cache.
    admin: createAdminApi((method, path, body) =>
      send(method, path, AbortSignal.any([stop, AbortSignal.timeout(ADMIN_TIMEOUT_MS)]), body),
    ),
    jobs: createJobsApi(gateway),
    scrape: (request: { url: string; maxAge: number }) => send<{ data: Page }>("POST", "/v2/scrape", stop, request),
    map: (request: { url: string; limit: number; search: string | undefined }) =>
      send<{ links: { url: string }[]; warning?: string }>("POST", "/v2/map", stop, request),
  };
}
