import type { Lane } from "@longline/core";
import type { WakeUp } from "@longline/queue";
import type { LeasedPage } from "@longline/store";
import { jobOnDomain, limitNames } from "../politeness/limits.ts";
import { batchCalls } from "../runtime/batch-calls.ts";
import { createShares, type Owner, teamKeyOf } from "../runtime/shares.ts";
import { type Choices, holdsNothing, isLargeJob, startableLanes } from "./choices.ts";
import { createLaneFinder } from "./lane-finder.ts";
import { createLeaseBuffer } from "./lease-buffer.ts";
import type { ActiveJob, ActiveLane, JobFacts, SchedulerIo } from "./types.ts";

export type ActiveJobs = ReturnType<typeof createActiveJobs>;

// One team may have one and a half times as many. Jobs beyond that stay in Postgres, where upkeep finds them.
const MOST_JOBS = 4_000;
// A search for an idle job reads every job, so a flood of wake-ups does not repeat one that has just found none.
const SEARCH_AGAIN_MS = 100;
const REST_AFTER_FAILURE_MS = 1_000;
// A small job's lanes lease one page at first, which leaves its few pages for other requests. A large job has plenty.
const FIRST_LEASE_OF_LARGE_JOB = 8;
// With this many lanes at work, a job loses nothing by leasing less often and for more of them at once.
const BUSY_JOB = { lanes: 48, pauseMs: 20 };
const LANES_TO_TELL_A_RACE = 4;

/** The jobs that a worker serves, and the lanes that it knows of them. */
export function createActiveJobs(io: SchedulerIo, choices: Choices, onPaused: (job: ActiveJob) => void) {
  const byId = new Map<string, ActiveJob>();
  const counts = createShares();
  const teamsWithoutIdleJobs = new Set<string>();

  const leaseTogether = batchCalls<{ job: ActiveJob; lane: Lane }, LeasedPage[]>(
    async (asks) => {
      const { job } = asks[0];
      // Requests of the same lane are summed, and share the pages in order.
      const wanted = [...Map.groupBy(asks, ({ lane }) => lane.domain)].map(([domain, some]) => ({
        domain,
        pages: some.reduce((sum, { lane }) => sum + lane.pages, 0),
      }));
      const pages = await io.lease(job.owner, wanted);
      for (const ask of asks) ask.job.isFailing = false;
      const byDomain = Map.groupBy(pages, (page) => page.domain);
      if (wanted.length >= LANES_TO_TELL_A_RACE && byDomain.size < wanted.length / 2) avoidOtherWorker(job);
      return asks.map(({ job, lane }) => {
        const got = byDomain.get(lane.domain)?.splice(0, lane.pages) ?? [];
        job.leases += got.length;
        return got;
      });
    },
    ({ job }) => (job.inUse.size >= BUSY_JOB.lanes ? BUSY_JOB.pauseMs : 0),
  );

  /**
   * Another worker has just leased these domains' pages and will lease the next ones too, so scan from somewhere else.
   */
  function avoidOtherWorker(job: ActiveJob): void {
    if (!job.finder.hasMore()) return;
    for (const lane of startableLanes(job)) if (holdsNothing(lane)) choices.forget(lane);
    job.finder.startElsewhere();
  }

  function createLane(job: ActiveJob, facts: JobFacts, domain: string): ActiveLane {
    const { owner } = job;
    const firstLease = isLargeJob(facts.job) ? FIRST_LEASE_OF_LARGE_JOB : 1;
    const lease = (pages: number) => leaseTogether(owner.jobId, { job, lane: { domain, pages } });
    const maxRequests = io.maxRequestsOn(facts, domain);
    // A crawl that fetches one page at a time leases none ahead, so that it keeps its order whichever worker serves it.
    const leasesAhead = maxRequests > 1 || !facts.job.spec.crawl;
    const lane: ActiveLane = {
      owner,
      job,
      facts,
      domain,
      // A scrape waits for tokens in Redis, ahead of the lanes in this worker's wait queues.
      limitNames: owner.isScrape ? [jobOnDomain(owner.jobId, domain)] : limitNames(facts.job, domain),
      buffer: createLeaseBuffer({
        lease,
        prefetch: (pages) => io.prefetch(owner, facts.job, pages),
        firstLease,
        leasesAhead,
      }),
      maxRequests,
      requests: 0,
      acquiring: 0,
      waitingPages: 0,
      idlePermits: [],
      fullSinceMs: null,
    };
    job.lanes.set(domain, lane);
    return lane;
  }

  function addLanes(job: ActiveJob, lanes: Lane[], how: "add" | "found"): void {
    const { facts } = job;
    // A job that has not been read yet will find all its lanes in its first scan.
    if (!facts || job.isOver) return;
    for (const { domain, pages } of lanes) {
      const lane = job.lanes.get(domain) ?? createLane(job, facts, domain);
      lane.buffer[how](pages);
      choices.updateLane(lane);
    }
  }

  /** A scrape's wake-up names the domain of its one page, so it needs no scan. */
  function onWakeUp(job: ActiveJob): void {
    if (!job.owner.isScrape) job.finder.scanAgain();
    else if (job.facts) addLanes(job, [{ domain: job.wakeUp.domain, pages: 1 }], "found");
    choices.updateJob(job);
  }

  function createJob(owner: Owner, wakeUp: WakeUp): ActiveJob {
    const job: ActiveJob = {
      owner,
      wakeUp,
      finder: createLaneFinder({
        findLanes: (range, limit) => io.findLanes(owner, range, limit),
        pickDomain: () => io.pickDomain(owner),
        openPages: () => job.facts?.job.openPages ?? 0,
      }),
      isScanning: false,
      lanes: new Map(),
      startable: [new Set(), new Set(), new Set()],
      capped: new Set(),
      inUse: new Set(),
      pages: new Set(),
      leases: 0,
      backOffs: 0,
      usualLoadMs: 0,
      offeredAtMs: Number.NEGATIVE_INFINITY,
      restsUntilMs: 0,
      isFailing: false,
      isOver: false,
      pause: new AbortController(),
    };
    byId.set(owner.jobId, job);
    counts.add(owner, 1);
    return job;
  }

  /** Starts no more of its pages. Those that are running go on. */
  function drop(job: ActiveJob): void {
    // A page that is still running must hear of a pause.
    if (job.pages.size === 0) job.stopWatchingPause?.();
    if (job.isOver) return;
    job.isOver = true;
    byId.delete(job.owner.jobId);
    counts.add(job.owner, -1);
    for (const lane of job.lanes.values()) choices.updateLane(lane);
    choices.updateJob(job);
  }

  /**
   * At the limit, drops one of the team's jobs that only waits for its domains, in favour of one that may be able to
   * run.
   */
  function makeRoomFor(owner: Owner): boolean {
    if (counts.hasRoom(owner, MOST_JOBS)) return true;
    const team = teamKeyOf(owner);
    if (teamsWithoutIdleJobs.has(team)) return false;
    for (const job of byId.values()) {
      const isIdle =
        job.leases + job.backOffs + job.inUse.size === 0 &&
        job.facts &&
        !job.isScanning &&
        !choices.isWaitingForRoom(job);
      if (!isIdle || teamKeyOf(job.owner) !== team) continue;
      drop(job);
      return true;
    }
    teamsWithoutIdleJobs.add(team);
    setTimeout(() => teamsWithoutIdleJobs.delete(team), SEARCH_AGAIN_MS).unref();
    return false;
  }

  function fail(job: ActiveJob, activity: string, error: unknown): void {
    io.logFailure(activity, error);
    job.isFailing = true;
    job.restsUntilMs = performance.now() + REST_AFTER_FAILURE_MS;
    choices.updateJob(job);
  }

  async function readFacts(job: ActiveJob): Promise<void> {
    const { wakeUp } = job;
    const stored = await io.readJob(job.owner);
    // A wake-up that came during the read may be that of a resume or a retry, which the read has missed.
    if (!stored) return job.wakeUp === wakeUp ? drop(job) : readFacts(job);
    job.facts = { job: stored, rules: await io.rulesOf(stored.teamId) };
    if (!job.isOver) job.stopWatchingPause = io.watchPause(stored, () => onPaused(job));
    onWakeUp(job);
  }

  return {
    byId: byId as ReadonlyMap<string, ActiveJob>,
    drop,
    fail,
    addPages: (job: ActiveJob, lanes: Lane[]) => addLanes(job, lanes, "add"),

    /** False when the worker already serves as many of the team's jobs as it may. */
    take(owner: Owner, wakeUp: WakeUp): boolean {
      const job = byId.get(owner.jobId) ?? (makeRoomFor(owner) ? createJob(owner, wakeUp) : undefined);
      if (!job) return false;
      job.wakeUp = wakeUp;
      onWakeUp(job);
      return true;
    },

    /** Reads the job if need be, and its next lanes. It never throws. */
    async scan(job: ActiveJob): Promise<void> {
      job.isScanning = true;
      choices.updateJob(job);
      try {
        if (!job.facts) await readFacts(job);
        if (!job.isOver && job.finder.hasMore()) addLanes(job, await job.finder.next(), "found");
        job.isFailing = false;
      } catch (error) {
        fail(job, "looking for a job's pages", error);
      }
      job.isScanning = false;
      choices.updateJob(job);
    },

    dropIfDone(job: ActiveJob): void {
      const mayHaveMore = !job.facts || job.isScanning || job.finder.hasMore();
      if (job.isOver || (!mayHaveMore && job.leases + job.backOffs + job.lanes.size + job.pages.size === 0)) drop(job);
    },
  };
}
