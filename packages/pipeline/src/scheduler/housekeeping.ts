import type { ReadyWork } from "@longline/core";
import type { Tier, WakeUp } from "@longline/queue";
import { STUCK_MS } from "../page/retry.ts";
import { type Owner, teamKeyOf } from "../runtime/shares.ts";
import { MOST_REQUESTS_REPORTED } from "../runtime/wake.ts";
import type { ActiveJobs } from "./active-jobs.ts";
import { type Choices, startableLanes } from "./choices.ts";
import type { ActiveJob, SchedulerIo } from "./types.ts";

interface Deps {
  io: SchedulerIo;
  choices: Choices;
  jobs: ActiveJobs;
  onReady(ready: ReadyWork[]): unknown;
}

const OFFER_EVERY_MS = 1_000;
// These bound what thousands of jobs can cost the stores.
const MOST_IN_A_RUN = { offersOfTeam: 25, scans: 8 };
// On a site that is slow throughout, no page is stuck merely for being as slow as the others.
const STUCK = { timesUsual: 4, longestMs: 20_000 };

// A team with more than `jobs` to offer gets normal priority only for its `largest`. Its other offers go behind all
// teams'.
const FEW_OFFERS = { jobs: 8, largest: 2, requestsOfLarge: 8 };

/** About how many of the job's requests could start at once, given room. */
export function startableRequests(job: ActiveJob): number {
  const { wakeUp, facts, finder } = job;
  if (!facts) return wakeUp.requests;
  const known = startableLanes(job).reduce(
    (sum, { buffer, acquiring, maxRequests, requests }) =>
      sum + Math.min(buffer.available() - acquiring, maxRequests - requests),
    0,
  );
  const unread = finder.isUnderWay() && known > 0 ? Math.max(facts.job.openPages, wakeUp.requests) : 0;
  return Math.min(Math.max(known, unread), facts.job.spec.maxConcurrency ?? Infinity, MOST_REQUESTS_REPORTED);
}

export function wakeUpFor(job: ActiveJob, tier: Tier): WakeUp {
  const { wakeUp, owner, lanes } = job;
  const domain = startableLanes(job).at(-1)?.domain ?? lanes.keys().next().value ?? wakeUp.domain;
  return { ...wakeUp, teamId: owner.teamId, tier, domain, requests: startableRequests(job) };
}

/** What a worker does a few times a second: mark stuck pages, offer jobs to other workers, and scan for pages again. */
export function createHousekeeping({ io, choices, jobs, onReady }: Deps) {
  let isBusy = false;

  /** Whether another worker could speed the job up: it lacks room or CPU here, and no rate limit holds it back. */
  function wantsHelp(job: ActiveJob): boolean {
    if (choices.isWaitingForRoom(job)) return true;
    if (!isBusy || job.owner.isScrape) return false;
    return job.inUse
      .values()
      .some(
        (lane) =>
          lane.maxRequests > 1 && lane.buffer.available() > lane.maxRequests && !choices.waitQueues.queueOf(lane),
      );
  }

  function offerToOthers(all: ActiveJob[], now: number): void {
    const offers: WakeUp[] = [];
    for (const ofTeam of Map.groupBy(all.filter(wantsHelp), ({ owner }) => teamKeyOf(owner)).values()) {
      const isFlood = ofTeam.length > FEW_OFFERS.jobs;
      const isLarge = (job: ActiveJob) => startableRequests(job) > FEW_OFFERS.requestsOfLarge;
      const first = isFlood ? ofTeam.filter(isLarge).slice(0, FEW_OFFERS.largest) : ofTeam;
      // Offer the newest first, as this worker would get to them last.
      const rest = isFlood ? ofTeam.toReversed().filter((job) => !first.includes(job)) : [];
      const due = [...first, ...rest].filter((job) => now - job.offeredAtMs >= OFFER_EVERY_MS);
      for (const job of due.slice(0, MOST_IN_A_RUN.offersOfTeam)) {
        job.offeredAtMs = now;
        offers.push({ ...wakeUpFor(job, "bulk"), isLowPriority: !first.includes(job) });
      }
    }
    if (offers.length > 0) void io.sendWakeUps(offers);
  }

  /** Finds pages whose long back-off has ended, or whose worker has died. */
  function scanAgain(all: ActiveJob[], now: number): void {
    const stale = all.filter(
      ({ facts, finder, isScanning }) => facts && !isScanning && !finder.hasMore() && finder.staleAtMs() < now,
    );
    const longestAgo = stale.sort((a, b) => a.finder.staleAtMs() - b.finder.staleAtMs());
    for (const job of longestAgo.slice(0, MOST_IN_A_RUN.scans)) {
      job.finder.scanAgain();
      choices.updateJob(job);
    }
  }

  function markStuckPages(job: ActiveJob, now: number): void {
    const limitMs = Math.max(STUCK_MS, Math.min(STUCK.timesUsual * job.usualLoadMs, STUCK.longestMs));
    const stuck = [...job.pages].filter(
      ({ page, loadingSinceMs, isStuck }) =>
        page.role !== "start" && !isStuck && now - (loadingSinceMs ?? now) > limitMs,
    );
    if (stuck.length === 0) return;
    for (const running of stuck) running.isStuck = true;
    const pages = stuck.map(({ page }) => page);
    io.markStuck(job.owner, pages).then(onReady, (error: unknown) => {
      // The next run tries again. Otherwise the crawl's deeper levels would wait for these pages.
      for (const running of stuck) running.isStuck = false;
      io.logFailure("marking stuck pages", error);
    });
  }

  return {
    /**
     * Whether this worker should take an offered job. It declines when it is busy, or has just made the offer itself.
     */
    canHelp({ jobId }: Owner): boolean {
      const offeredAtMs = jobs.byId.get(jobId)?.offeredAtMs ?? Number.NEGATIVE_INFINITY;
      return !(isBusy && jobs.byId.size > 0) && performance.now() - offeredAtMs > 2 * OFFER_EVERY_MS;
    },

    run(): void {
      const now = performance.now();
      const all = [...jobs.byId.values()];
      isBusy = io.isBusy();
      for (const job of all) {
        if (job.facts?.job.spec.crawl) markStuckPages(job, now);
        if (job.restsUntilMs === 0 || job.restsUntilMs > now) continue;
        job.restsUntilMs = 0;
        choices.updateJob(job);
      }
      offerToOthers(all, now);
      scanAgain(all, now);
    },
  };
}
