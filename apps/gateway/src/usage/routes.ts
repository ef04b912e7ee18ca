import { randomUUID } from "node:crypto";
import type { Usage } from "@longline/pipeline";
import { VERSIONS, type Version } from "../firecrawl/versions.ts";
import type { Route } from "../http/api.ts";
import { activityRoute } from "./activity-route.ts";
import { creditRoutes, readerCreditsRoute } from "./credit-routes.ts";

/** What a team can ask about itself, in every dialect. */
export function usageRoutes(usage: Usage): Route[] {
  const firecrawl = VERSIONS.flatMap((version) => [
    ...creditRoutes(usage, version),
    ...loadRoutes(usage, version),
    activityRoute(usage, version),
    ...feedbackRoutes(version),
  ]);
  return [...firecrawl, readerCreditsRoute(usage)];
}

/** What Firecrawl calls a job here is a page. */
function loadRoutes(usage: Usage, { prefix }: Version): Route[] {
  return [
    {
      method: "GET",
      path: `${prefix}/team/queue-status`,
      polled: true,
      async handle(c) {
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
    },
    {
      method: "GET",
      path: `${prefix}/concurrency-check`,
      polled: true,
      async handle(c) {
        const { activePages, maxPages } = await usage.load(c.var.teamId);
        return c.json({ success: true, concurrency: activePages, maxConcurrency: maxPages });
      },
    },
  ];
}

/** Firecrawl's MCP server urges agents to send feedback, and an error would derail them. Nothing is kept. */
function feedbackRoutes({ prefix }: Version): Route[] {
  return ["/feedback", "/search/:id/feedback"].map((path) => ({
    method: "POST",
    path: prefix + path,
    handle: (c) => c.json({ success: true, feedbackId: randomUUID(), creditsRefunded: 0 }),
  }));
}
