import type { CacheAdmin } from "@longline/pipeline";
import { z } from "zod";
import type { Route } from "../http/api.ts";
import { readTarget } from "../input/targets.ts";
import { readQuery } from "./input.ts";
import { TeamQuery } from "./policy-routes.ts";

const CheckQuery = TeamQuery.extend({ url: z.string() });
const ClearQuery = CheckQuery.partial();

/** With no `?teamId`, a URL is looked up for the caller's team, and the rest covers all teams. */
export function cacheRoutes(cache: CacheAdmin): Route[] {
  return [
    { method: "GET", path: "/admin/cache", handle: (c) => c.json({ success: true, data: cache.info() }) },
    {
      method: "GET",
      path: "/admin/cache/stats",
      query: TeamQuery,
      handle: async (c) => c.json({ success: true, data: await cache.stats(readQuery(c, TeamQuery).teamId ?? null) }),
    },
    {
      method: "GET",
      path: "/admin/cache/check",
      query: CheckQuery,
      async handle(c) {
        const { teamId = c.var.teamId, url } = readQuery(c, CheckQuery);
        return c.json({ success: true, data: await cache.check(teamId, readTarget(url).url) });
      },
    },
    {
      method: "DELETE",
      path: "/admin/cache",
      query: ClearQuery,
      async handle(c) {
        const { teamId, url } = readQuery(c, ClearQuery);
        const clearing =
          url === undefined ? cache.clear(teamId ?? null) : cache.forget(teamId ?? c.var.teamId, readTarget(url).url);
        return c.json({ success: true, data: { removed: await clearing } });
      },
    },
  ];
}
