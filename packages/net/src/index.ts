export { createGuard, type Guard, type GuardOptions } from "./guard/guard.ts";
export { type GuardProxy, type GuardSession, startGuardProxy } from "./guard-proxy/guard-proxy.ts";
export { type ApiFetch, createApiFetch } from "./http/api-fetch.ts";
export { createHttpClient } from "./http/client.ts";
export { isSameSite } from "./http/request-headers.ts";
export { parseRetryAfter } from "./http/retry-after.ts";
export type { HttpClient, HttpRequest, HttpResult } from "./http/types.ts";
export { parseRobots, ROBOTS_MAX_BYTES, type Robots } from "./robots/robots.ts";
export { parseSitemap, type Sitemap } from "./sitemap/sitemap.ts";
