import type { Job, JobStatus } from "@longline/core";
import { readerResultOf, readerStatusOf } from "@longline/core";
import type { Jobs } from "@longline/pipeline";
import { z } from "zod";
import { noteServed } from "../firecrawl/mark-for-erasure.ts";
import type { GatewayContext, Route } from "../http/api.ts";
import { findJob, warningOf } from "../http/calls.ts";
import { jsonArray, streamJson } from "../http/json-stream.ts";
import { parseInput } from "../input/parse-input.ts";
import { DEFAULT_LIMIT, PageQuery, paginationOf } from "./paging.ts";
import { presentJob } from "./present.ts";
import { resultCountOf, resultLines, storedResults } from "./stored-results.ts";

const STATUSES: JobStatus[] = ["queued", "running", "completed", "failed", "cancelled"];
const STATUS_NAMES: string[] = STATUSES.map((status) => readerStatusOf({ status }));

const ListQuery = PageQuery.extend({
  status: z
    .string()
    .transform((names) => names.split(","))
    .refine(
      (names) => names.every((name) => STATUS_NAMES.includes(name)),
      `must be one or more of ${STATUS_NAMES.join(", ")}, with commas between them`,
    )
    .optional(),
});

interface Deps {
  jobs: Jobs;
  /** The absolute URL at which this request's caller reaches `path`. */
  urlFor(c: GatewayContext, path: string): string;
}

/** A team's batches and crawls, whichever dialect started them. */
export function jobRoutes({ jobs, urlFor }: Deps): Route[] {
  /** A caller who hangs up half way has not been served. */
  async function* served(
    c: GatewayContext,
    job: Job,
    pieces: AsyncGenerator<string, void>,
    skip = 0,
    count = Infinity,
  ) {
    yield* pieces;
    await noteServed(jobs, c, job, { skip, count, total: resultCountOf(job) });
  }

  async function list(c: GatewayContext): Promise<Response> {
    const warnings: string[] = [];
    const query = { ...c.req.query(), status: c.req.queries("status")?.join(",") };
    const { status: names, skip = 0, limit = DEFAULT_LIMIT } = parseInput(ListQuery, query, warnings);
    const filter = names && { statuses: STATUSES.filter((status) => names.includes(readerStatusOf({ status }))) };
    const { jobs: found, total } = await jobs.list(c.var.teamId, { ...filter, skip, limit });

    const self = urlFor(c, names ? `${c.req.path}?status=${names.join(",")}` : c.req.path);
    const pagination = paginationOf({ total, skip, limit }, self);
    return c.json({ success: true, data: found.map(presentJob), pagination, warning: warningOf(warnings) });
  }

  async function status(c: GatewayContext): Promise<Response> {
    const warnings: string[] = [];
    const { skip = 0, limit = DEFAULT_LIMIT } = parseInput(PageQuery, c.req.query(), warnings);
    const job = await findJob(jobs, c);

    const pagination = paginationOf({ total: resultCountOf(job), skip, limit }, urlFor(c, c.req.path));
    const head = JSON.stringify({ success: true, pagination, warning: warningOf(warnings), data: presentJob(job) });
    // The SDKs advance by `limit` whatever arrives, so a page is never shortened for its size. It is streamed.
    const around = { before: `${head.slice(0, -"}}".length)},"results":`, after: "}}" };
    const results = storedResults(jobs, job, { skip, limit });
    const pieces = jsonArray(results, (result) => readerResultOf(result, job), around);
    return streamJson(c, served(c, job, pieces, skip, limit));
  }

  async function exportResults(c: GatewayContext): Promise<Response> {
    const job = await findJob(jobs, c);
    const response = await streamJson(c, served(c, job, resultLines(jobs, job)));
    response.headers.set("content-type", "application/x-ndjson");
    response.headers.set("x-job-status", readerStatusOf(job));
    response.headers.set("x-total-count", String(resultCountOf(job)));
    return response;
  }

  async function cancel(c: GatewayContext): Promise<Response> {
    const { teamId, id } = await findJob(jobs, c);
    await jobs.cancel(teamId, id);
    return c.json({ success: true, data: { id, status: "cancelled" } });
  }

  async function retry(c: GatewayContext): Promise<Response> {
    const { teamId, id } = await findJob(jobs, c);
    const retrying = await jobs.retry(teamId, id);
    return c.json({ success: true, data: { id, status: "processing", retrying } });
  }

  return [
    { method: "GET", path: "/v1/jobs", query: ListQuery, polled: true, handle: list },
    { method: "GET", path: "/v1/jobs/:id", query: PageQuery, polled: true, handle: status },
    { method: "DELETE", path: "/v1/jobs/:id", handle: cancel },
    { method: "POST", path: "/v1/jobs/:id/retry", handle: retry },
    { method: "GET", path: "/v1/jobs/:id/export", unlimited: true, handle: exportResults },
  ];
}
