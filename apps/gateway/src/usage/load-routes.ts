import type { Deps } from "../deps.ts";
import { integer, orNull, success, time } from "../http/json-schema.ts";
import { createRoutes, describe, type Routes } from "../http/routing.ts";

const QUEUE_STATUS = success({
  ...{ jobsInQueue: integer, activeJobsInQueue: integer, waitingJobsInQueue: integer },
  ...{ maxConcurrency: integer, mostRecentSuccess: orNull(time) },
});

/** In these answers, what Firecrawl calls a job is a page. */
export function loadRoutes({ usage }: Deps): Routes {
  return createRoutes()
    .get(
      "/team/queue-status",
      describe({
        tag: "Usage",
        summary: "Count the team's open pages",
        access: "teamOverview",
        polled: true,
        answers: { 200: QUEUE_STATUS },
      }),
      async (c) => {
        const { openPages, activePages, maxPages, lastSuccessAt } = await usage.load(c.var.teamId);
        return c.json({
          success: true,
          jobsInQueue: openPages,
          activeJobsInQueue: activePages,
          waitingJobsInQueue: openPages - activePages,
          maxConcurrency: maxPages,
          mostRecentSuccess: lastSuccessAt,
        });
      },
    )
    .get(
      "/concurrency-check",
      describe({
        tag: "Usage",
        summary: "Count the team's pages in flight",
        access: "teamOverview",
        polled: true,
        answers: { 200: success({ concurrency: integer, maxConcurrency: integer }) },
      }),
      async (c) => {
        const { activePages, maxPages } = await usage.load(c.var.teamId);
        return c.json({ success: true, concurrency: activePages, maxConcurrency: maxPages });
      },
    );
}
