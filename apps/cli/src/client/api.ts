import { createAdminApi } from "./admin-api.ts";
import { createJobsApi, type Page } from "./jobs-api.ts";
import { createTransport, type Server } from "./transport.ts";

const ADMIN_TIMEOUT_MS = 300_000;

export type Api = ReturnType<typeof createApi>;

export function createApi(server: Server, stop: AbortSignal) {
  const transport = createTransport(server, stop);
  const { send } = transport;
  return {
    // Never retried, as a key could be made twice. Clearing a large cache is what takes long.
    admin: createAdminApi((method, path, body) =>
      send(method, path, AbortSignal.any([stop, AbortSignal.timeout(ADMIN_TIMEOUT_MS)]), body),
    ),
    jobs: createJobsApi(transport),
    scrape: (request: { url: string; maxAge: number }) => send<{ data: Page }>("POST", "/v2/scrape", stop, request),
    map: (request: { url: string; limit: number; search: string | undefined }) =>
      send<{ links: { url: string }[]; warning?: string }>("POST", "/v2/map", stop, request),
  };
}
