import { type Document, type Job, type JobStatus, LonglineError } from "@longline/core";
import { z } from "zod";
import type { Deps } from "../deps.ts";
import { findJob } from "../http/calls.ts";
import { createRoutes, describe, type Routes } from "../http/routing.ts";
import { wholeText } from "../input/fields.ts";
import { presentJob } from "../reader/present.ts";
import { VIEW, viewData } from "./view-data.ts";

const JOBS_PER_PAGE = 20;
const PAGE_ROWS = 50;
const MAX_POSITION = 2 ** 31 - 1;
const STATUSES = {
  running: ["queued", "running"],
  completed: ["completed"],
  stopped: ["failed", "cancelled"],
} satisfies Record<string, JobStatus[]>;

const positionField = wholeText(0)
  .refine((position) => position <= MAX_POSITION, `must be at most ${MAX_POSITION}`)
  .default(0);
const ListQuery = z.object({ show: z.enum(["running", "completed", "stopped"]).optional(), from: positionField });
const JobQuery = z.object({ show: z.enum(["errors"]).optional(), from: positionField });
const PageQuery = z.object({ position: positionField });

function present(job: Job) {
  const { spec, documents, errors, createdAt, endedAt } = job;
  const retainsNothing = spec.scrape.zeroDataRetention === true;
  return {
    ...presentJob(job),
    target: spec.url === null || retainsNothing ? null : withoutLogin(spec.url),
    documents,
    errors,
    retainsNothing,
    // Worked out here, as a browser's clock may be wrong.
    durationMs: Math.max(0, (endedAt?.getTime() ?? Date.now()) - createdAt.getTime()),
  };
}

const withoutLogin = (url: string) => url.replace(/^([a-z]+:\/\/)?[^/?#]*@/i, "$1");

/** Unlike the API's own, these routes list pages without their content, and never mark a job for erasure. */
export function consoleJobRoutes({ store, jobs }: Deps): Routes {
  return createRoutes()
    .get(
      "/console/api/jobs",
      describe({ ...VIEW, summary: "List the team's jobs", access: "teamOverview" }),
      viewData(ListQuery, async (c, { show, from }) => {
        const filter = show && { statuses: STATUSES[show] };
        const found = await jobs.list(c.var.teamId, { ...filter, skip: from, limit: JOBS_PER_PAGE });
        return {
          jobs: found.jobs.map(present),
          next: from + JOBS_PER_PAGE < found.total ? from + JOBS_PER_PAGE : null,
        };
      }),
    )
    .get(
      "/console/api/jobs/:id",
      describe({ ...VIEW, summary: "Read a job and list its pages", access: "ownJob" }),
      viewData(JobQuery, async (c, { show, from }) => {
        const job = await findJob(jobs, c);
        const pages = await store.overview.listPages(job.id, {
          from,
          limit: PAGE_ROWS + 1,
          onlyErrors: show === "errors",
        });
        return {
          job: present(job),
          pages: pages.slice(0, PAGE_ROWS).map((page) => ({ ...page, url: withoutLogin(page.url) })),
          next: pages[PAGE_ROWS]?.position ?? null,
        };
      }),
    )
    .get(
      "/console/api/jobs/:id/page",
      describe({ ...VIEW, summary: "Read one page of a job", access: "ownJob" }),
      viewData(PageQuery, async (c, { position }) => {
        const job = await findJob(jobs, c);
        const [result] = await store.results.readResults(job.id, {
          by: "position",
          from: position,
          limit: 1,
          maxBytes: 0,
        });
        if (!result) throw new LonglineError("not_found", `The job has no page at position ${position}.`);
        const document = result.json === null ? null : (JSON.parse(result.json) as Document);
        return { url: withoutLogin(result.url), document, failure: result.failure };
      }),
    );
}
