import { createCacheAdmin, createPolicies, type Runtime } from "@longline/pipeline";
import type { Route } from "../http/api.ts";
import { cacheRoutes } from "./cache-routes.ts";
import { policyRoutes } from "./policy-routes.ts";

/** What an operator changes at run time. Errors come in Firecrawl's envelope. */
export function adminRoutes(runtime: Runtime): Route[] {
  const routes = [...policyRoutes(createPolicies(runtime)), ...cacheRoutes(createCacheAdmin(runtime))];
  return routes.map((route) => ({ ...route, needsAdmin: true }));
}
