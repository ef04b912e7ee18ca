import type { JobStatus } from "@longline/core";
import { RETRIABLE_OUTCOMES, readerResultOf, readerStatusOf } from "@longline/core";
import { isFiltered } from "@longline/pipeline";
import { z } from "zod";
import type { Deps } from "../deps.ts";
import { DESTINATION_STATUS } from "../destinations/answers.ts";
import { findJob, warningOf } from "../http/calls.ts";
import type { GatewayContext } from "../http/context.ts";
import { among, integer, listOf, object, success, uuid, withData } from "../http/json-schema.ts";
import { jsonArray, streamJson } from "../http/json-stream.ts";
import { urlFor } from "../http/public-url.ts";
import { createRoutes, describe, type Routes } from "../http/routing.ts";
import { invalidInput } from "../input/invalid-input.ts";
import { jobName } from "../input/job-fields.ts";
import { readJsonIfAny } from "../input/json-body.ts";
import { isObject, parseInput } from "../input/parse-input.ts";
import {
  leavesSomeOut,
  queryWithOutcomes,
  ResultFilterQuery,
  toResultQuery,
  withFilter,
} from "../input/result-query.ts";
import { WAITING } from "../pause-routes.ts";
import { PAGINATION, READER_JOB, READER_RESULT } from "./answers.ts";
import { DEFAULT_LIMIT, PageQuery, paginationOf } from "./paging.ts";
import { presentJob, presentListedJob } from "./present.ts";
import { allOf, thenMarkForErasure } from "./stored-results.ts";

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
  name: jobName.optional(),
});

const ResultsQuery = PageQuery.extend(ResultFilterQuery.shape);

const RetryBody = z.object({
  outcomes: z
    .array(z.enum(RETRIABLE_OUTCOMES, { error: `must be one of ${RETRIABLE_OUTCOMES.join(", ")}` }), {
      error: "must be a list of outcomes",
    })
    .min(1, "must name at least one outcome")
    .max(RETRIABLE_OUTCOMES.length * 2, "must name each outcome once")
    .optional(),
});

/** Outcomes that are given as a listing takes them are refused, as ignoring them would retry other URLs. */
async function readRetry(c: GatewayContext, warnings: string[]) {
  const body = (await readJsonIfAny(c.req.raw)) ?? {};
  const inQuery = ["outcome", "outcomes"].find((name) => c.req.query(name) !== undefined);
  const misplaced = inQuery ?? (isObject(body) && "outcome" in body ? "outcome" : undefined);
  const message = 'must be sent in the body as outcomes, such as {"outcomes": ["blocked"]}';
  if (misplaced) throw invalidInput([{ path: [misplaced], message }]);
  return parseInput(RetryBody, body, warnings);
}

/** A team's batches and crawls, whichever dialect started them. */
export function readerJobRoutes({ jobs, destinations, settings }: Deps): Routes {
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
        const { status: names, name, skip = 0, limit = DEFAULT_LIMIT } = parseInput(ListQuery, query, warnings);
        const filter = names && { statuses: STATUSES.filter((status) => names.includes(readerStatusOf({ status }))) };
        const { jobs: found, total } = await jobs.list(c.var.teamId, { ...filter, name, skip, limit });

        const self = new URL(urlFor(c, settings, c.req.path));
        if (names) self.searchParams.set("status", names.join(","));
        if (name !== undefined) self.searchParams.set("name", name);
        const pagination = paginationOf({ total, skip, limit }, self.href);
        return c.json({ success: true, data: found.map(presentListedJob), pagination, warning: warningOf(warnings) });
      },
    )
    .get(
      "/v1/jobs/:id",
      describe({
        tag: "Reader",
        summary: "Read a job and a page of its results",
        access: "ownJob",
        polled: true,
        query: ResultsQuery,
        answers: {
          200: success({
            data: {
              allOf: [
                READER_JOB,
                object({ results: listOf(READER_RESULT) }, { waiting: WAITING, destination: DESTINATION_STATUS }),
              ],
            },
            pagination: PAGINATION,
          }),
        },
      }),
      async (c) => {
        const warnings: string[] = [];
        const query = parseInput(ResultsQuery, queryWithOutcomes(c), warnings);
        const { skip = 0, limit = DEFAULT_LIMIT } = query;
        const job = await findJob(jobs, c);
        const selection = await jobs.select(job, { ...toResultQuery(query), skip, limit });

        const self = withFilter(urlFor(c, settings, c.req.path), query);
        const pagination = paginationOf({ total: selection.total, skip, limit }, self);
        const data = {
          ...presentJob(job),
          waiting: await jobs.waiting(job),
          destination: await destinations.statusOf(job),
        };
        const head = JSON.stringify({
          success: true,
          pagination,
          warning: warningOf([data.warning, ...warnings]),
          data,
        });
        // The SDKs advance by `limit` whatever arrives, so a page is never shortened for its size. It is streamed.
        const around = { before: `${head.slice(0, -"}}".length)},"results":`, after: "}}" };
        // A retry may move a result out of a filtered page while it is read. It then has a later `sequence`.
        const results = isFiltered(toResultQuery(query)) ? selection.batches : allOf(selection);
        const pieces = jsonArray(results, (result) => readerResultOf(result, job), around);
        if (leavesSomeOut(query)) return streamJson(c, pieces);
        return streamJson(c, thenMarkForErasure(pieces, { jobs, c, job }, { skip, ...selection }));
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
        summary: "Fetch some of a job's URLs again",
        description: "With no body, those that failed or got a temporary error.",
        body: { name: "RetryRequest", schema: RetryBody, example: {}, isOptional: true },
        access: "ownJob",
        restartsWork: true,
        answers: { 200: withData(object({ id: uuid, status: among("processing"), retrying: integer })) },
      }),
      async (c) => {
        const warnings: string[] = [];
        const { outcomes } = await readRetry(c, warnings);
        const { teamId, id } = await findJob(jobs, c);
        const retrying = await jobs.retry(teamId, id, outcomes);
        return c.json({ success: true, data: { id, status: "processing", retrying }, warning: warningOf(warnings) });
      },
    );
}
