import { type Job, LonglineError } from "@longline/core";
import { z } from "zod";
import type { Deps } from "../deps.ts";
import { findJob, warningOf } from "../http/calls.ts";
import type { GatewayContext } from "../http/context.ts";
import { among, integer, listOf, named, noted, object, string, success, time, uuid } from "../http/json-schema.ts";
import { jsonArray, streamJson } from "../http/json-stream.ts";
import { urlFor } from "../http/public-url.ts";
import { createRoutes, describe, type Routes } from "../http/routing.ts";
import { wholeText } from "../input/fields.ts";
import { parseInput } from "../input/parse-input.ts";
import { DOCUMENT } from "./answers.ts";
import { markForErasureIfRead } from "./mark-for-erasure.ts";
import { presentActiveCrawl, presentFailure, presentProgress } from "./present-job.ts";
import type { Version } from "./versions.ts";

const PAGE = { limit: 100, maxBytes: 10 * 2 ** 20 };
// fastCRW's SDK never follows `next`.
const FASTCRW_PAGE = { limit: 1_000, maxBytes: 100 * 2 ** 20 };

const StatusQuery = z.object({ skip: wholeText(0), limit: wholeText(1) }).partial();

const JOB_STATUS = named(
  "JobStatus",
  success(
    {
      status: among("scraping", "completed", "failed", "cancelled"),
      ...{ total: integer, completed: integer, creditsUsed: integer, expiresAt: time },
      data: listOf(DOCUMENT),
    },
    { next: noted(string, "Present only while more documents are stored"), error: string, code: string },
  ),
);

const JOB_ERRORS = named(
  "JobErrors",
  success({
    errors: listOf(object({ id: string, timestamp: time, url: string, code: string, error: string })),
    robotsBlocked: listOf(string),
  }),
);

const ACTIVE_CRAWLS = named(
  "ActiveCrawls",
  success({ crawls: listOf(object({ id: uuid, teamId: string, url: string, options: object({}) })) }),
);

const KINDS = [
  { noun: "crawl", tag: "Crawl", path: "/crawl/:id" },
  { noun: "batch", tag: "Batch", path: "/batch/scrape/:id" },
] as const;

/** Reading and cancelling jobs. Either path resolves either kind, as v1 clients look for batches under /crawl. */
export function firecrawlJobRoutes({ jobs, settings }: Deps, version: Version): Routes {
  async function status(c: GatewayContext): Promise<Response> {
    if (c.req.header("upgrade")?.toLowerCase() === "websocket") {
      // A complete handshake goes to streams/upgrades.ts, so this one lacks a header.
      throw new LonglineError("invalid_request", "A WebSocket needs Connection: Upgrade. A proxy may have dropped it.");
    }
    const warnings: string[] = [];
    const { skip = 0, limit } = parseInput(StatusQuery, c.req.query(), warnings);
    const job = await findJob(jobs, c);

    const page = job.dialect === "fastcrw" && version.fastCrwDialect === "fastcrw" ? FASTCRW_PAGE : PAGE;
    const range = { ...page, skip, limit: Math.min(limit ?? page.limit, page.limit) };
    const documents = skip < job.documents ? await jobs.documents(job, range) : [];
    await markForErasureIfRead(jobs, c, job, { skip, count: documents.length, total: job.documents });

    const self = urlFor(c, settings, c.req.path);
    const end = skip + documents.length;
    // Clients follow `next` with no pause, and some test only for the key. So it is sent only if it leads further.
    const hasMore = documents.length > 0 && end < job.documents;
    if (job.errors > 0) warnings.push(`${job.errors} of this job's URLs gave no document. See ${self}/errors for why.`);

    const head = JSON.stringify({
      success: true,
      ...presentProgress(job),
      expiresAt: jobs.expiryOf(job).toISOString(),
      next: hasMore ? `${self}?skip=${end}${limit === undefined ? "" : `&limit=${limit}`}` : undefined,
      warning: warningOf(warnings),
    });
    // Clients download every page on every poll, so the stored text is spliced in without being parsed.
    return c.body(`${head.slice(0, -1)},"data":[${documents.join(",")}]}`, 200, { "content-type": "application/json" });
  }

  async function errors(c: GatewayContext): Promise<Response> {
    return streamJson(c, errorsText(await findJob(jobs, c)));
  }

  async function* errorsText(job: Job): AsyncGenerator<string, void> {
    yield* jsonArray(jobs.failures(job, "others"), presentFailure, { before: '{"success":true,"errors":', after: "," });
    yield* jsonArray(jobs.failures(job, "robots"), ({ url }) => url, { before: '"robotsBlocked":', after: "}" });
  }

  async function cancel(c: GatewayContext): Promise<Response> {
    const job = await findJob(jobs, c);
    await jobs.cancel(job.teamId, job.id);
    return c.json({ success: true, status: "cancelled" });
  }

  async function active(c: GatewayContext): Promise<Response> {
    const crawls = await jobs.activeCrawls(c.var.teamId);
    return c.json({ success: true, crawls: crawls.map(presentActiveCrawl) });
  }

  const listing = { tag: "Crawl", access: "teamOverview", polled: true, answers: { 200: ACTIVE_CRAWLS } } as const;
  const routes = createRoutes()
    .get("/crawl/active", describe({ ...listing, summary: "List the team's running crawls" }), active)
    .get("/crawl/ongoing", describe({ ...listing, summary: "The same as /crawl/active" }), active);

  for (const { noun, tag, path } of KINDS) {
    const job = { tag, access: "ownJob" } as const;
    const jobErrors = { ...job, polled: true, answers: { 200: JOB_ERRORS } };
    routes
      .get(
        path,
        describe({
          ...job,
          summary: `Read a ${noun}'s status and a page of its documents`,
          description: "A WebSocket upgrade on this path streams the documents as they come.",
          polled: true,
          query: StatusQuery,
          answers: { 200: JOB_STATUS },
        }),
        status,
      )
      .delete(
        path,
        describe({ ...job, summary: `Cancel a ${noun}`, answers: { 200: success({ status: among("cancelled") }) } }),
        cancel,
      )
      .get(
        `${path}/errors`,
        describe({ ...jobErrors, summary: `List a ${noun}'s URLs that gave no document` }),
        errors,
      );
    if (version.dialect === "firecrawl-v1") {
      const summary = "The same as GET, for Firecrawl's v1 client. It cancels nothing";
      routes.delete(`${path}/errors`, describe({ ...jobErrors, summary }), errors);
    }
  }
  return routes;
}
