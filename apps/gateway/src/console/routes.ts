import type { Jobs, Runtime } from "@longline/pipeline";
import { z } from "zod";
import type { Route } from "../http/api.ts";
import { deliveriesRoute } from "./deliveries-route.ts";
import { domainsRoute } from "./domains-route.ts";
import { fileRoutes } from "./files.ts";
import { jobRoutes } from "./job-routes.ts";
import { polledRoute } from "./polled-route.ts";

const STEPS = 60;
const STEP_SECONDS = { "5m": 5, "1h": 60 };
const MOST_READ_PER_JOB = 5_000;

const ThroughputQuery = z.object({ period: z.enum(["5m", "1h"]).default("5m") });

/** The console, and the data that it needs beyond the public API. */
export function consoleRoutes(runtime: Runtime<"jobs" | "results" | "monitors" | "overview">, jobs: Jobs): Route[] {
  const { store, rules, settings } = runtime;
  return [
    ...fileRoutes(),
    ...jobRoutes(runtime, jobs),
    domainsRoute(runtime),
    deliveriesRoute(runtime),

    polledRoute("/console/api/session", z.object({}), async (c) => {
      const { team } = await rules.of(c.var.teamId);
      const { admin } = c.var.caller;
      return { teamName: team.name, admin, keyless: settings.apiKey === undefined };
    }),

    polledRoute("/console/api/throughput", ThroughputQuery, async (c, { period }) => {
      const shape = { stepSeconds: STEP_SECONDS[period], steps: STEPS };
      const points = await store.overview.readThroughput(c.var.teamId, { ...shape, mostReadPerJob: MOST_READ_PER_JOB });
      return { ...shape, points };
    }),
  ];
}
