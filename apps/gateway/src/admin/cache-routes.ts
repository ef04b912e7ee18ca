import { z } from "zod";
import type { Deps } from "../deps.ts";
import { integer, object, withData } from "../http/json-schema.ts";
import { createRoutes, describe, type Routes } from "../http/routing.ts";
import { readTarget } from "../input/targets.ts";
import { readQuery, TeamQuery } from "./input.ts";

const CheckQuery = TeamQuery.extend({ url: z.string() });
const ClearQuery = CheckQuery.partial();

/** With no `?teamId`, a URL is looked up for the caller's team, and the rest covers all teams. */
export function cacheRoutes({ cache }: Deps): Routes {
  return createRoutes()
    .get(
      "/admin/cache",
      describe({
        tag: "Admin",
        summary: "Read the cache's limits",
        access: "admin",
        answers: { 200: withData(object({})) },
      }),
      (c) => c.json({ success: true, data: cache.info() }),
    )
    .get(
      "/admin/cache/stats",
      describe({
        tag: "Admin",
        summary: "Count the cache's entries, bytes and hits",
        access: "admin",
        query: TeamQuery,
        answers: { 200: withData(object({})) },
      }),
      async (c) => c.json({ success: true, data: await cache.stats(readQuery(c, TeamQuery).teamId ?? null) }),
    )
    .get(
      "/admin/cache/check",
      describe({
        tag: "Admin",
        summary: "List a URL's cache entries",
        access: "admin",
        query: CheckQuery,
        answers: { 200: withData({}) },
      }),
      async (c) => {
        const { teamId = c.var.teamId, url } = readQuery(c, CheckQuery);
        return c.json({ success: true, data: await cache.check(teamId, readTarget(url).url) });
      },
    )
    .delete(
      "/admin/cache",
      describe({
        tag: "Admin",
        summary: "Clear the cache, or one URL",
        access: "admin",
        query: ClearQuery,
        answers: { 200: withData(object({ removed: integer })) },
      }),
      async (c) => {
        const { teamId, url } = readQuery(c, ClearQuery);
        const clearing =
          url === undefined ? cache.clear(teamId ?? null) : cache.forget(teamId ?? c.var.teamId, readTarget(url).url);
        return c.json({ success: true, data: { removed: await clearing } });
      },
    );
}
