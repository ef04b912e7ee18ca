import { z } from "zod";
import type { Deps } from "../deps.ts";
import { findJob, warningOf } from "../http/calls.ts";
import type { GatewayContext } from "../http/context.ts";
import { integer, listOf, named, noted, object, string, success, time, withData } from "../http/json-schema.ts";
import { urlFor } from "../http/public-url.ts";
import { createRoutes, describe, type Routes } from "../http/routing.ts";
import { wholeText } from "../input/fields.ts";
import { seriesName } from "../input/job-fields.ts";
import { parseInput } from "../input/parse-input.ts";
import { PAGINATION } from "../reader/answers.ts";
import { paginationOf } from "../reader/paging.ts";

const DEFAULT_LIMIT = 1_000;
const MAX_LIMIT = 10_000;

// Refused rather than clamped: a caller who adds its own limit to `skip` would miss some.
const limit = wholeText(1).refine((asked) => asked <= MAX_LIMIT, `must be at most ${MAX_LIMIT}`);
const ListQuery = z.object({ skip: wholeText(0), limit }).partial();
const SinceQuery = z
  .object({
    since: z
      .union([z.iso.date(), z.iso.datetime({ offset: true })], {
        error: "must be a date or a time, such as 2027-01-31 or 2027-01-31T12:00:00Z",
      })
      .meta(string),
    cursor: z.guid("must be the cursor of an earlier answer"),
    limit,
  })
  .partial();

const GONE = {
  summary: "List the pages of its series that a crawl found gone",
  access: "ownJob",
  unlimited: true,
  query: ListQuery,
  answers: { 200: named("GonePages", success({ data: listOf(object({ url: string })), pagination: PAGINATION })) },
} as const;

function goneOfCrawl({ jobs, series, settings }: Deps) {
  return async (c: GatewayContext): Promise<Response> => {
    const warnings: string[] = [];
    const { skip = 0, limit = DEFAULT_LIMIT } = parseInput(ListQuery, c.req.query(), warnings);
    const { pages, total, warning } = await series.goneOfCrawl(await findJob(jobs, c), { skip, limit });
    const pagination = paginationOf({ total, skip, limit }, urlFor(c, settings, c.req.path));
    return c.json({ success: true, data: pages, pagination, warning: warningOf([warning, ...warnings]) });
  };
}

export const firecrawlGoneRoute = (deps: Deps): Routes =>
  createRoutes().get("/crawl/:id/gone", describe({ ...GONE, tag: "Crawl" }), goneOfCrawl(deps));

const nameIn = (c: GatewayContext) =>
  parseInput(z.object({ name: seriesName }), { name: c.req.param("name") }, []).name;

/** The series that `onlyChanged` names. */
export function seriesRoutes(deps: Deps): Routes {
  const { series, settings } = deps;
  return createRoutes()
    .get("/v1/jobs/:id/gone", describe({ ...GONE, tag: "Reader" }), goneOfCrawl(deps))
    .get(
      "/v1/series",
      describe({
        tag: "Reader",
        summary: "List the team's series",
        access: "teamOverview",
        query: ListQuery,
        answers: {
          200: success({
            data: listOf(object({ name: string, pages: integer, lastRunAt: time })),
            pagination: PAGINATION,
          }),
        },
      }),
      async (c) => {
        const warnings: string[] = [];
        const { skip = 0, limit = DEFAULT_LIMIT } = parseInput(ListQuery, c.req.query(), warnings);
        const { series: data, total } = await series.list(c.var.teamId, { skip, limit });
        const pagination = paginationOf({ total, skip, limit }, urlFor(c, settings, c.req.path));
        return c.json({ success: true, data, pagination, warning: warningOf(warnings) });
      },
    )
    .get(
      "/v1/series/:name/gone",
      describe({
        tag: "Reader",
        summary: "List the pages that any crawl of a series found gone, and that have not come back",
        access: "ownSeries",
        unlimited: true,
        query: SinceQuery,
        answers: {
          200: success(
            { data: listOf(object({ url: string, goneAt: time })) },
            { next: noted(string, "Present while there are more") },
          ),
        },
      }),
      async (c) => {
        const warnings: string[] = [];
        const { since, cursor, limit = DEFAULT_LIMIT } = parseInput(SinceQuery, c.req.query(), warnings);
        const name = nameIn(c);
        const query = { since: since === undefined ? undefined : new Date(since), after: cursor, limit: limit + 1 };
        const found = await series.goneOfSeries(c.var.teamId, name, query);
        const last = found.length > limit ? found[limit - 1] : undefined;
        const more = last && new URLSearchParams({ ...(since && { since }), cursor: last.key, limit: String(limit) });
        return c.json({
          success: true,
          data: found.slice(0, limit).map(({ url, goneAt }) => ({ url, goneAt })),
          next: more && `${urlFor(c, settings, `/v1/series/${encodeURIComponent(name)}/gone`)}?${more}`,
          warning: warningOf(warnings),
        });
      },
    )
    .delete(
      "/v1/series/:name",
      describe({
        tag: "Reader",
        summary: "Forget a series, so that its next run gives every page",
        access: "ownSeries",
        answers: { 200: withData(object({ name: string })) },
      }),
      async (c) => {
        const name = nameIn(c);
        await series.delete(c.var.teamId, name);
        return c.json({ success: true, data: { name } });
      },
    );
}
