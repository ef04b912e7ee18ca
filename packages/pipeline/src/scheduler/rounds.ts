import type { ReadyWork } from "@longline/core";
import type { Tier, WakeUp } from "@longline/queue";
import { STUCK_MS } from "../page/retry.ts";
import type { Owner } from "../runtime/shares.ts";
import { MOST_REQUESTS_ANNOUNCED } from "../runtime/wake.ts";
import type { ActiveJobs } from "./active-jobs.ts";
import { type Choices, startableLanes } from "./choices.ts";
import type { ActiveJob, Outside } from "./types.ts";

interface Deps {
  outside: Outside;
  choices: Choices;
  jobs: ActiveJobs;
  onReady(ready: ReadyWork[]): unknown;
}

const OFFER_EVERY_MS = 1_000;
// These bound what thousands of jobs can cost the stores.
const MOST_IN_A_ROUND = { offers: 25, passes: 8 };
// On a site that is slow throughout, no page is stuck merely for being as slow as the others.
const STUCK = { timesUsual: 4, longestMs: 20_000 };

/** Says what the job has that another worker could start. */
export function wakeUpFor(job: ActiveJob, tier: Tier): WakeUp {
  const { wakeUp, facts, finder, owner } = job;
  const lanes = startableLanes(job);
  const known = lanes.reduce((sum, lane) => sum + Math.min(lane.buffer.available(), lane.width - lane.requests), 0);
  const unread = !facts ? wakeUp.requests : finder.hasMore() && lanes.length > 1 ? facts.job.openPages : 0;
  const cap = facts?.job.spec.maxConcurrency ?? MOST_REQUESTS_ANNOUNCED;
  const requests = Math.min(Math.max(known, unread), cap, MOST_REQUESTS_ANNOUNCED);
  const domain = lanes.at(-1)?.domain ?? job.lanes.keys().next().value ?? wakeUp.domain;
  return { ...wakeUp, teamId: owner.teamId, tier, domain, requests };
}

/** What a worker does for its jobs a few times a second. */
export function createRounds({ outside, choices, jobs, onReady }: Deps) {
  let isBusy = false;

  /** Only this worker's room or pace holds the job back, and no limit. */
  function wantsHelp(job: ActiveJob): boolean {
    if (choices.isWaitingForRoom(job)) return true;
    if (!isBusy || job.owner.urgent) return false;
    return job.inUse
      .values()
      .some((lane) => lane.width > 1 && lane.buffer.available() > lane.width && !choices.lines.lineOf(lane));
  }

  function offerToOthers(all: ActiveJob[], now: number): void {
    const due = all.filter((job) => now - job.offeredAtMs >= OFFER_EVERY_MS && wantsHelp(job));
    const chosen = due.sort((a, b) => a.offeredAtMs - b.offeredAtMs || 0).slice(0, MOST_IN_A_ROUND.offers);
    for (const job of chosen) job.offeredAtMs = now;
    if (chosen.length > 0) void outside.sendWakeUps(chosen.map((job) => wakeUpFor(job, "bulk")));
  }

  /** Finds pages whose long back-off has ended, or whose worker has died. */
  function lookAgain(all: ActiveJob[], now: number): void {
    const stale = all.filter(
      ({ facts, finder, isLooking }) => facts && !isLooking && !finder.hasMore() && finder.staleAtMs() < now,
    );
    const longestAgo = stale.sort((a, b) => a.finder.staleAtMs() - b.finder.staleAtMs());
    for (const job of longestAgo.slice(0, MOST_IN_A_ROUND.passes)) {
      job.finder.lookAgain();
      choices.reviewJob(job);
    }
  }

  function markStuckPages(job: ActiveJob, now: number): void {
    const limitMs = Math.max(STUCK_MS, Math.min(STUCK.timesUsual * job.usualLoadMs, STUCK.longestMs));
    const stuck = [...job.pages].filter(
      ({ page, loadingSinceMs }) => page.role === "page" && now - (loadingSinceMs ?? now) > limitMs,
    );
    if (stuck.length === 0) return;
    for (const running of stuck) running.loadingSinceMs = null;
    const pages = stuck.map(({ page }) => page);
    outside.markStuck(job.owner, pages).then(onReady, (error: unknown) => outside.report("marking stuck pages", error));
  }

  return {
    /** Whether this worker should take a job that another has offered. Its own offers are for the others. */
    canHelp({ jobId }: Owner): boolean {
      const offeredAtMs = jobs.byId.get(jobId)?.offeredAtMs ?? Number.NEGATIVE_INFINITY;
      return !(isBusy && jobs.byId.size > 0) && performance.now() - offeredAtMs > 2 * OFFER_EVERY_MS;
    },

    run(): void {
      const now = performance.now();
      const all = [...jobs.byId.values()];
      isBusy = outside.isBusy();
      for (const job of all) {
        if (job.facts?.job.spec.crawl) markStuckPages(job, now);
        if (job.restsUntilMs === 0 || job.restsUntilMs > now) continue;
        job.restsUntilMs = 0;
        choices.reviewJob(job);
      }
      offerToOthers(all, now);
      lookAgain(all, now);
    },
  };
}
