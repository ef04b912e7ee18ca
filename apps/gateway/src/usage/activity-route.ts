import type { JobKind } from "@longline/core";
import { z } from "zod";
import type { Deps } from "../deps.ts";
import { warningOf } from "../http/calls.ts";
import { boolean, listOf, object, orNull, string, success, time, uuid } from "../http/json-schema.ts";
import { createRoutes, describe, type Routes } from "../http/routing.ts";
import { wholeText } from "../input/fields.ts";
import { parseInput } from "../input/parse-input.ts";

const DEFAULT_LIMIT = 50;
const MAX_LIMIT = 100;
const ENDPOINTS: Partial<Record<JobKind, string>> = {
  scrape: "scrape",
  batch: "batch_scrape",
  crawl: "crawl",
  map: "map",
  search: "search",
  extract: "extract",
};
const KINDS = Object.keys(ENDPOINTS) as JobKind[];
const CURSOR = /^\d{1,16}_[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;

const ActivityQuery = z
  .object({
    // Clients know endpoints that Longline lacks. Those have no activity.
    endpoint: z.string(),
    limit: wholeText(1).refine((limit) => limit <= MAX_LIMIT, `must be at most ${MAX_LIMIT}`),
    cursor: z
      .string()
      .regex(CURSOR, "must be the cursor of an earlier answer")
      .transform((cursor) => ({ createdAtUs: cursor.replace(/_.*/, ""), id: cursor.replace(/.*_/, "") })),
  })
  .partial();

const ACTIVITY = success({
  data: listOf(object({ id: uuid, endpoint: string, api_version: string, created_at: time, target: orNull(string) })),
  cursor: orNull(string),
  has_more: boolean,
});

export function activityRoute({ usage }: Deps): Routes {
  return createRoutes().get(
    "/team/activity",
    describe({
      tag: "Usage",
      summary: "List the team's recent requests",
      access: "teamOverview",
      query: ActivityQuery,
      answers: { 200: ACTIVITY },
    }),
    async (c) => {
      const warnings: string[] = [];
      const { endpoint, limit = DEFAULT_LIMIT, cursor } = parseInput(ActivityQuery, c.req.query(), warnings);
      const kinds = KINDS.filter((kind) => !endpoint || ENDPOINTS[kind] === endpoint);
      const found = await usage.activity(c.var.teamId, { kinds, after: cursor, limit: limit + 1 });
      const last = found.length > limit ? found[limit - 1] : undefined;
      return c.json({
        success: true,
        data: found.slice(0, limit).map(({ id, kind, dialect, createdAt, target }) => ({
          id,
          endpoint: ENDPOINTS[kind],
          api_version: dialect === "firecrawl-v2" ? "v2" : "v1",
          created_at: createdAt,
          target,
        })),
        cursor: last ? `${last.createdAtUs}_${last.id}` : null,
        has_more: last !== undefined,
        warning: warningOf(warnings),
      });
    },
  );
}
