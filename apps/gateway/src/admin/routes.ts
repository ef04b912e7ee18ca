import { createCacheAdmin, createPolicies, createTeams, createWebhooks, type Runtime } from "@longline/pipeline";
import type { Route } from "../http/api.ts";
import { cacheRoutes } from "./cache-routes.ts";
import { keyRoutes } from "./key-routes.ts";
import { policyRoutes } from "./policy-routes.ts";
import { teamRoutes } from "./team-routes.ts";

/** What an operator changes at run time. Errors come in Firecrawl's envelope. */
export function adminRoutes(runtime: Runtime<"jobs" | "webhooks" | "teams" | "cache">): Route[] {
  const teams = createTeams(runtime);
  const routes = [
    ...teamRoutes(teams, createWebhooks(runtime)),
    ...keyRoutes(teams),
    ...policyRoutes(createPolicies(runtime)),
    ...cacheRoutes(createCacheAdmin(runtime)),
  ];
  return routes.map((route) => ({ ...route, needsAdmin: true }));
}
