import { DELIVERY_STATUSES } from "@longline/core";
import type { Jobs, Runtime } from "@longline/pipeline";
import { z } from "zod";
import type { Route } from "../http/api.ts";
import { wholeText } from "../input/fields.ts";
import { presentDelivery } from "../reader/webhooks/present.ts";
import { domainsRoute } from "./domains-route.ts";
import { fileRoutes } from "./files.ts";
import { jobRoutes } from "./job-routes.ts";
import { polledRoute } from "./polled-route.ts";

const STEPS = 60;
const STEP_SECONDS = { "5m": 5, "1h": 60 };
const MOST_READ_PER_JOB = 5_000;
const DELIVERIES_A_PAGE = 50;

const ThroughputQuery = z.object({ period: z.enum(["5m", "1h"]).default("5m") });
const DeliveriesQuery = z.object({ show: z.enum(DELIVERY_STATUSES), job: z.guid(), from: wholeText(0) }).partial();

/** The console, and the data that it needs beyond the public API. */
export function consoleRoutes(runtime: Runtime, jobs: Jobs): Route[] {
  const { store, rules, settings } = runtime;
  return [
    ...fileRoutes(),
    ...jobRoutes(runtime, jobs),
    domainsRoute(runtime),

    polledRoute("/console/api/session", z.object({}), async (c) => {
      const { team } = await rules.of(c.var.teamId);
      const { admin } = c.var.caller;
      return { teamName: team.name, admin, keyless: settings.apiKey === undefined };
    }),

    polledRoute("/console/api/throughput", ThroughputQuery, async (c, { period }) => {
      const shape = { stepSeconds: STEP_SECONDS[period], steps: STEPS };
      const points = await store.readThroughput(c.var.teamId, { ...shape, mostReadPerJob: MOST_READ_PER_JOB });
      return { ...shape, points };
    }),

    polledRoute("/console/api/deliveries", DeliveriesQuery, async (c, { show, job, from }) => {
      const query = { status: show, jobId: job, before: from, limit: DELIVERIES_A_PAGE + 1 };
      const found = await store.latestDeliveries(c.var.teamId, query);
      const shown = found.slice(0, DELIVERIES_A_PAGE);
      return {
        deliveries: shown.map(presentDelivery),
        next: found.length > shown.length ? shown.at(-1)?.sequence : null,
      };
    }),
  ];
}
