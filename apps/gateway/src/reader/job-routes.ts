import type { Job, JobStatus } from "@longline/core";
import { readerResultOf, readerStatusOf } from "@longline/core";
import { z } from "zod";
import type { Deps } from "../deps.ts";
import { markForErasureIfRead } from "../firecrawl/mark-for-erasure.ts";
import { findJob, warningOf } from "../http/calls.ts";
import type { GatewayContext } from "../http/context.ts";
import { among, integer, listOf, object, success, uuid, withData } from "../http/json-schema.ts";
import { jsonArray, streamJson } from "../http/json-stream.ts";
import { urlFor } from "../http/public-url.ts";
import { createRoutes, describe, type Routes } from "../http/routing.ts";
import { parseInput } from "../input/parse-input.ts";
import { PAGINATION, READER_JOB, READER_RESULT } from "./answers.ts";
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

/** A team's batches and crawls, whichever dialect started them. */
export function readerJobRoutes({ jobs, settings }: Deps): Routes {
  /** Marks the job only after the last piece, as a caller who hangs up half way has not read its results. */
  async function* thenMarkForErasure(
    c: GatewayContext,
    job: Job,
    pieces: AsyncGenerator<string, void>,
    skip = 0,
    count = Infinity,
  ) {
    yield* pieces;
    await markForErasureIfRead(jobs, c, job, { skip, count, total: resultCountOf(job) });
  }

  return createRoutes()
    .get(
      "/v1/jobs",
      describe({
        tag: "Reader",
        summary: "List the team's batches and crawls",
        access: "teamOverview",
        polled: true,
        query: ListQuery,
        answers: { 200: success({ data: listOf(READER_JOB), pagination: PAGINATION }) },
      }),
      async (c) => {
        const warnings: string[] = [];
        const query = { ...c.req.query(), status: c.req.queries("status")?.join(",") };
        const { status: names, skip = 0, limit = DEFAULT_LIMIT } = parseInput(ListQuery, query, warnings);
        const filter = names && { statuses: STATUSES.filter((status) => names.includes(readerStatusOf({ status }))) };
        const { jobs: found, total } = await jobs.list(c.var.teamId, { ...filter, skip, limit });

        const self = urlFor(c, settings, names ? `${c.req.path}?status=${names.join(",")}` : c.req.path);
        const pagination = paginationOf({ total, skip, limit }, self);
        return c.json({ success: true, data: found.map(presentJob), pagination, warning: warningOf(warnings) });
      },
    )
    .get(
      "/v1/jobs/:id",
      describe({
        tag: "Reader",
        summary: "Read a job and a page of its results",
        access: "ownJob",
        polled: true,
        query: PageQuery,
        answers: {
          200: success({
            data: { allOf: [READER_JOB, object({ results: listOf(READER_RESULT) })] },
            pagination: PAGINATION,
          }),
        },
      }),
      async (c) => {
        const warnings: string[] = [];
        const { skip = 0, limit = DEFAULT_LIMIT } = parseInput(PageQuery, c.req.query(), warnings);
        const job = await findJob(jobs, c);

        const pagination = paginationOf({ total: resultCountOf(job), skip, limit }, urlFor(c, settings, c.req.path));
        const head = JSON.stringify({ success: true, pagination, warning: warningOf(warnings), data: presentJob(job) });
        // The SDKs advance by `limit` whatever arrives, so a page is never shortened for its size. It is streamed.
        const around = { before: `${head.slice(0, -"}}".length)},"results":`, after: "}}" };
        const results = storedResults(jobs, job, { skip, limit });
        const pieces = jsonArray(results, (result) => readerResultOf(result, job), around);
        return streamJson(c, thenMarkForErasure(c, job, pieces, skip, limit));
      },
    )
    .delete(
      "/v1/jobs/:id",
      describe({
        tag: "Reader",
        summary: "Cancel a job",
        access: "ownJob",
        answers: { 200: withData(object({ id: uuid, status: among("cancelled") })) },
      }),
      async (c) => {
        const { teamId, id } = await findJob(jobs, c);
        await jobs.cancel(teamId, id);
        return c.json({ success: true, data: { id, status: "cancelled" } });
      },
    )
    .post(
      "/v1/jobs/:id/retry",
      describe({
        tag: "Reader",
        summary: "Fetch a job's failed pages again",
        access: "ownJob",
        answers: { 200: withData(object({ id: uuid, status: among("processing"), retrying: integer })) },
      }),
      async (c) => {
        const { teamId, id } = await findJob(jobs, c);
        const retrying = await jobs.retry(teamId, id);
        return c.json({ success: true, data: { id, status: "processing", retrying } });
      },
    )
    .get(
      "/v1/jobs/:id/export",
      describe({
        tag: "Reader",
        summary: "Download a job's results as JSON Lines",
        access: "ownJob",
        unlimited: true,
        answers: { 200: "application/x-ndjson" },
      }),
      async (c) => {
        const job = await findJob(jobs, c);
        const response = await streamJson(c, thenMarkForErasure(c, job, resultLines(jobs, job)));
        response.headers.set("content-type", "application/x-ndjson");
        response.headers.set("x-job-status", readerStatusOf(job));
        response.headers.set("x-total-count", String(resultCountOf(job)));
        return response;
      },
    );
}
