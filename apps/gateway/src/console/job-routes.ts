import {
  type Job,
  type JobStatus,
  LonglineError,
  OUTCOMES,
  outcomesOf,
  overviewExplanationOf,
  SKIP_REASONS,
  unclassifiedOf,
} from "@longline/core";
import { z } from "zod";
import type { Deps } from "../deps.ts";
import { findJob } from "../http/calls.ts";
import { createRoutes, describe, type Routes } from "../http/routing.ts";
import { text } from "../input/fields.ts";
import { ResultFilterQuery } from "../input/result-query.ts";
import { presentConsoleJob, presentPage, presentRow } from "./present.ts";
import { fromField, VIEW, viewData } from "./view-data.ts";

const JOBS_PER_PAGE = 20;
const PAGE_ROWS = 50;
const EXAMPLES_PER_REASON = 20;
const STATUSES = {
  running: ["queued", "running"],
  completed: ["completed"],
  stopped: ["failed", "cancelled"],
} satisfies Record<string, JobStatus[]>;

const ListQuery = z.object({
  show: z.enum(["running", "completed", "stopped"]).optional(),
  search: text.optional(),
  from: fromField,
});
const JobQuery = ResultFilterQuery.omit({ after: true }).extend({ from: fromField });
// An unchanged page has a negative position.
const PageQuery = z.object({
  position: z
    .string()
    .regex(/^-?\d{1,9}$/, "must be a whole number")
    .transform(Number)
    .default(0),
});

/** What to ask for to list every URL. Nothing, where that does it, as a list by position is the cheapest. */
function everyOutcomeOf(job: Job) {
  const { unchanged, untried } = outcomesOf(job);
  return unchanged + untried > 0 && unclassifiedOf(job) === 0 ? [...OUTCOMES] : undefined;
}

/** Unlike the API's own, these routes list pages without their content, and never mark a job for erasure. */
export function consoleJobRoutes({ store, jobs, destinations }: Deps): Routes {
  /** A row of the list has no metadata, which may be large, and only the gist of a wait and a destination. */
  async function presentListed(job: Job) {
    const shown = presentConsoleJob(job);
    const causes = shown.paused ? undefined : await jobs.waiting(job);
    // The list does not say which sites a job with zero data retention fetches.
    const waitsFor = causes?.find(({ domain }) => !domain || !shown.retainsNothing)?.message;
    return {
      ...shown,
      ...overviewExplanationOf(job),
      metadata: undefined,
      waitsFor,
      destinationStatus: (await destinations.statusOf(job))?.status,
    };
  }

  async function destinationOf(job: Job) {
    const status = await destinations.statusOf(job);
    return status && { ...status, needsKeys: (await store.destinations.readLocation(job.id))?.name === null };
  }

  return createRoutes()
    .get(
      "/console/api/jobs",
      describe({ ...VIEW, summary: "List the team's jobs", access: "teamOverview" }),
      viewData(ListQuery, async (c, { show, search, from }) => {
        const filter = { ...(show && { statuses: STATUSES[show] }), nameHas: search };
        const found = await store.jobs.listJobs(c.var.teamId, { ...filter, skip: from, limit: JOBS_PER_PAGE });
        return {
          // One at a time, so that an open console never holds more than one connection.
          jobs: await Array.fromAsync(found.jobs, presentListed),
          next: from + JOBS_PER_PAGE < found.total ? from + JOBS_PER_PAGE : null,
        };
      }),
    )
    .get(
      "/console/api/jobs/:id",
      describe({ ...VIEW, summary: "Read a job and list its pages", access: "ownJob" }),
      viewData(JobQuery, async (c, { outcome, search, from }) => {
        const job = await findJob(jobs, c);
        const wanted = { outcomes: outcome ?? everyOutcomeOf(job), search, withoutContent: true };
        const pages = (
          await Array.fromAsync(jobs.matches(job, { ...wanted, skip: from, limit: PAGE_ROWS + 1 }))
        ).flat();
        return {
          job: presentConsoleJob(job),
          waiting: await jobs.waiting(job),
          destination: await destinationOf(job),
          pages: pages.slice(0, PAGE_ROWS).map(presentRow),
          next: pages.length > PAGE_ROWS ? from + PAGE_ROWS : null,
        };
      }),
    )
    .get(
      "/console/api/jobs/:id/skipped",
      describe({ ...VIEW, summary: "List examples of the URLs that a crawl left out", access: "ownJob" }),
      viewData(z.object({}), async (c) => {
        const job = await findJob(jobs, c);
        const { examples } = await jobs.skipped(job, { reasons: SKIP_REASONS, limit: EXAMPLES_PER_REASON });
        return { job: presentConsoleJob(job), examples };
      }),
    )
    .get(
      "/console/api/jobs/:id/page",
      describe({ ...VIEW, summary: "Read one page of a job", access: "ownJob" }),
      viewData(PageQuery, async (c, { position }) => {
        const job = await findJob(jobs, c);
        const range = { by: "position", from: position, to: position + 1, limit: 1, maxBytes: 0 } as const;
        const [result] = await store.results.readResults(job.id, range);
        if (!result) throw new LonglineError("not_found", `The job has no page at position ${position}.`);
        return presentPage(result);
      }),
    );
}
