import type { JobKind } from "@longline/core";
import type { Usage } from "@longline/pipeline";
import { z } from "zod";
import type { Version } from "../firecrawl/versions.ts";
import type { Route } from "../http/api.ts";
import { warningOf } from "../http/calls.ts";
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

export function activityRoute(usage: Usage, { prefix }: Version): Route {
  return {
    method: "GET",
    path: `${prefix}/team/activity`,
    query: ActivityQuery,
    async handle(c) {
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
  };
}
