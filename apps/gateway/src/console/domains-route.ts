import { FIRST_TEAM_ID, ignoreOutage } from "@longline/core";
import { z } from "zod";
import { readQuery } from "../admin/input.ts";
import type { Deps } from "../deps.ts";
import { UNCACHED } from "../http/calls.ts";
import { listOf, object, string, withData } from "../http/json-schema.ts";
import { createRoutes, describe, type Routes } from "../http/routing.ts";

const MAX_PER_KIND = 200;
const UNTROUBLED = { circuit: "closed", reason: null, pausedMs: 0, slowdown: 1 };
const WITHOUT_REDIS = "Redis is unavailable, so it is not known which domains are paused, slowed or failing.";

/** The domains that are paused, slowed or failing, then the busy ones. They span teams, so only an admin sees them. */
export function domainsRoute({ store, queue, rules, settings }: Deps): Routes {
  return createRoutes().get(
    "/admin/domains",
    describe({
      tag: "Admin",
      summary: "List the busy and troubled domains",
      access: "admin",
      polled: true,
      answers: { 200: withData(listOf(object({ domain: string }))) },
    }),
    async (c) => {
      readQuery(c, z.object({}));
      const [troubled, busy, { limitsOn }] = await Promise.all([
        queue.troubledDomains(MAX_PER_KIND).catch(ignoreOutage),
        store.overview.busyDomains(MAX_PER_KIND),
        // The cluster's policy is the same in every team's rules.
        rules.of(FIRST_TEAM_ID),
      ]);
      const troubles = new Map(troubled?.map((trouble) => [trouble.domain, trouble]));
      const jobs = new Map(busy.map(({ domain, jobs }) => [domain, jobs]));

      const data = [...new Set([...[...troubles.keys()].sort(), ...jobs.keys()])].map((domain) => {
        const trouble = troubles.get(domain) ?? UNTROUBLED;
        const { cluster } = limitsOn(domain);
        return {
          domain,
          ...trouble,
          jobs: jobs.get(domain) ?? 0,
          rps: (cluster?.rps ?? settings.domainRps) / trouble.slowdown,
          concurrency: Math.ceil((cluster?.concurrency ?? settings.domainConcurrency) / trouble.slowdown),
        };
      });
      return c.json({ success: true, data, ...(!troubled && { warning: WITHOUT_REDIS }) }, 200, UNCACHED);
    },
  );
}
