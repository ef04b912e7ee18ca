import type { ReadyWork } from "@longline/core";
import type { Tier, WakeUp } from "@longline/queue";
import { STUCK_MS } from "../page/retry.ts";
import { type Owner, teamKeyOf } from "../runtime/shares.ts";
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
const MOST_IN_A_ROUND = { offersOfTeam: 25, passes: 8 };
// On a site that is slow throughout, no page is stuck merely for being as slow as the others.
const STUCK = { timesUsual: 4, longestMs: 20_000 };

// A team with more jobs than this that want help has only its largest offered ahead of other teams'.
const FEW_OFFERS = { jobs: 8, largest: 2, requestsOfLarge: 8 };

/** About how many of the job's requests could start at once, given room. */
export function startableRequests(job: ActiveJob): number {
  const { wakeUp, facts, finder } = job;
  if (!facts) return wakeUp.requests;
  const known = startableLanes(job).reduce(
    (sum, { buffer, asking, width, requests }) => sum + Math.min(buffer.available() - asking, width - requests),
    0,
  );
  const unread = finder.isUnderWay() && known > 0 ? Math.max(facts.job.openPages, wakeUp.requests) : 0;
  return Math.min(Math.max(known, unread), facts.job.spec.maxConcurrency ?? Infinity, MOST_REQUESTS_ANNOUNCED);
}

export function wakeUpFor(job: ActiveJob, tier: Tier): WakeUp {
  const { wakeUp, owner, lanes } = job;
  const domain = startableLanes(job).at(-1)?.domain ?? lanes.keys().next().value ?? wakeUp.domain;
  return { ...wakeUp, teamId: owner.teamId, tier, domain, requests: startableRequests(job) };
}

/** What a worker does for its jobs a few times a second. */
export function createRounds({ outside, choices, jobs, onReady }: Deps) {
  let isBusy = false;

  /** Only this worker's room or pace holds the job back, and no limit. */
  function wantsHelp(job: ActiveJob): boolean {
    if (choices.isWaitingForRoom(job)) return true;
    if (!isBusy || job.owner.isScrape) return false;
    return job.inUse
      .values()
      .some((lane) => lane.width > 1 && lane.buffer.available() > lane.width && !choices.lines.lineOf(lane));
  }

  function offerToOthers(all: ActiveJob[], now: number): void {
    const offers: WakeUp[] = [];
    for (const ofTeam of Map.groupBy(all.filter(wantsHelp), ({ owner }) => teamKeyOf(owner)).values()) {
      const isFlood = ofTeam.length > FEW_OFFERS.jobs;
      const isLarge = (job: ActiveJob) => startableRequests(job) > FEW_OFFERS.requestsOfLarge;
      const first = isFlood ? ofTeam.filter(isLarge).slice(0, FEW_OFFERS.largest) : ofTeam;
      // The newest are the last that this worker would get to.
      const rest = isFlood ? ofTeam.toReversed().filter((job) => !first.includes(job)) : [];
      const due = [...first, ...rest].filter((job) => now - job.offeredAtMs >= OFFER_EVERY_MS);
      for (const job of due.slice(0, MOST_IN_A_ROUND.offersOfTeam)) {
        job.offeredAtMs = now;
        offers.push({ ...wakeUpFor(job, "bulk"), isOneOfMany: !first.includes(job) });
      }
    }
    if (offers.length > 0) void outside.sendWakeUps(offers);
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
      ({ page, loadingSinceMs, isStuck }) =>
        page.role === "page" && !isStuck && now - (loadingSinceMs ?? now) > limitMs,
    );
    if (stuck.length === 0) return;
    for (const running of stuck) running.isStuck = true;
    const pages = stuck.map(({ page }) => page);
    outside.markStuck(job.owner, pages).then(onReady, (error: unknown) => {
      // The next round tries again, or the crawl's deeper levels would wait for these pages.
      for (const running of stuck) running.isStuck = false;
      outside.report("marking stuck pages", error);
    });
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
