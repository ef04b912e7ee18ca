import { type Job, LonglineError, outcomesOf, type PageFailure, withoutLogin } from "@longline/core";
import type { Deps } from "../deps.ts";
import { DESTINATION_STATUS } from "../destinations/answers.ts";
import { findJob, warningOf } from "../http/calls.ts";
import type { GatewayContext } from "../http/context.ts";
import { JOB_FACTS, LABEL_FIELDS, METADATA_WITHOUT_DOCUMENT, OUTCOME, PROVENANCE_FIELDS } from "../http/job-schemas.ts";
import {
  among,
  either,
  integer,
  listOf,
  named,
  noted,
  object,
  string,
  success,
  time,
  uuid,
} from "../http/json-schema.ts";
import { jsonArray, type Pieces, streamJson } from "../http/json-stream.ts";
import { urlFor } from "../http/public-url.ts";
import { createRoutes, describe, type Routes } from "../http/routing.ts";
import { parseInput } from "../input/parse-input.ts";
import { queryWithOutcomes } from "../input/result-query.ts";
import { WAITING } from "../pause-routes.ts";
import { DOCUMENT } from "./answers.ts";
import { presentActiveCrawl, presentFailure, presentProgress } from "./present-job.ts";
import { StatusQuery, statusPage } from "./status-page.ts";
import type { Version } from "./versions.ts";

const JOB_STATUS = named(
  "JobStatus",
  success(
    {
      status: among("scraping", "completed", "failed", "cancelled"),
      ...{ total: integer, completed: integer, creditsUsed: integer, expiresAt: time },
      ...JOB_FACTS.required,
      data: listOf(either(DOCUMENT, object({ metadata: METADATA_WITHOUT_DOCUMENT }))),
    },
    {
      next: noted(string, "Present only while more documents are stored"),
      error: string,
      code: string,
      ...JOB_FACTS.optional,
      waiting: WAITING,
      destination: DESTINATION_STATUS,
    },
  ),
);

const JOB_ERRORS = named(
  "JobErrors",
  success(
    {
      errors: listOf(
        object(
          {
            id: string,
            timestamp: time,
            url: string,
            code: string,
            error: string,
            outcome: OUTCOME,
            metadata: METADATA_WITHOUT_DOCUMENT,
          },
          { ...LABEL_FIELDS, ...PROVENANCE_FIELDS },
        ),
      ),
      robotsBlocked: listOf(string),
    },
    {
      robotsBlockedDetails: noted(listOf(object({ url: string }, PROVENANCE_FIELDS)), "For a crawl that has such URLs"),
    },
  ),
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
export function firecrawlJobRoutes({ jobs, destinations, settings }: Deps, version: Version): Routes {
  async function status(c: GatewayContext): Promise<Response> {
    if (c.req.header("upgrade")?.toLowerCase() === "websocket") {
      // A complete handshake goes to streams/upgrades.ts, so this one lacks a header.
      throw new LonglineError("invalid_request", "A WebSocket needs Connection: Upgrade. A proxy may have dropped it.");
    }
    const warnings: string[] = [];
    const query = parseInput(StatusQuery, queryWithOutcomes(c), warnings);
    const job = await findJob(jobs, c);
    const self = urlFor(c, settings, c.req.path);

    if (job.errors > 0) warnings.push(`${job.errors} of this job's URLs gave no document. See ${self}/errors for why.`);
    const { untried } = outcomesOf(job);
    if (untried > 0)
      warnings.push(`${untried} of this job's URLs were not tried. See ${self}?outcome=untried for them.`);

    const progress = presentProgress(job);
    const head = JSON.stringify({
      success: true,
      ...progress,
      waiting: await jobs.waiting(job),
      destination: await destinations.statusOf(job),
      expiresAt: jobs.expiryOf(job).toISOString(),
      warning: warningOf([progress.warning, ...warnings]),
    });
    return streamJson(c, statusPage(jobs, { c, job, version, query, self }, head));
  }

  async function errors(c: GatewayContext): Promise<Response> {
    return streamJson(c, errorsText(await findJob(jobs, c)));
  }

  async function* errorsText(job: Job): Pieces {
    const hasRefusals = (job.report?.skips.robots ?? 0) > 0;
    yield* jsonArray(jobs.failures(job, "others"), presentFailure, { before: '{"success":true,"errors":', after: "," });
    yield* jsonArray(jobs.failures(job, "robots"), ({ url }) => withoutLogin(url), {
      before: '"robotsBlocked":',
      after: hasRefusals ? "," : "}",
    });
    if (!hasRefusals) return;
    // Firecrawl's clients take `robotsBlocked` for a list of strings.
    const detailsOf = ({ url, provenance }: PageFailure) => ({ url: withoutLogin(url), ...provenance });
    yield* jsonArray(jobs.failures(job, "robots"), detailsOf, { before: '"robotsBlockedDetails":', after: "}" });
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
