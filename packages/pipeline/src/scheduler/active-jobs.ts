import type { Lane } from "@longline/core";
import type { WakeUp } from "@longline/queue";
import type { LeasedPage } from "@longline/store";
import { jobOnDomain, limitNames } from "../politeness/limits.ts";
import { gather } from "../runtime/gather.ts";
import { createShares, type Owner, teamKeyOf } from "../runtime/shares.ts";
import { type Choices, holdsNothing, isLargeJob, startableLanes } from "./choices.ts";
import { createLaneFinder } from "./lane-finder.ts";
import { createLeaseBuffer } from "./lease-buffer.ts";
import type { ActiveJob, ActiveLane, JobFacts, Outside } from "./types.ts";

export type ActiveJobs = ReturnType<typeof createActiveJobs>;

// A team may have one and a half times as many. Its others wait in Postgres, where upkeep finds them.
const MOST_JOBS = 4_000;
// A search for an idle job reads every job, so a flood of wake-ups does not repeat one that has just found none.
const SEARCH_AGAIN_MS = 100;
const REST_AFTER_FAILURE_MS = 1_000;
// A small job's requests share few pages, so each leases one at first. A large job's lanes have plenty.
const FIRST_LEASE_OF_LARGE_JOB = 8;
// With this many lanes at work, a job loses nothing by leasing less often and for more of them at once.
const BUSY_JOB = { lanes: 48, restMs: 20 };
const LANES_TO_TELL_A_RACE = 4;

/** The jobs that a worker serves, and the lanes that it knows of them. */
export function createActiveJobs(outside: Outside, choices: Choices) {
  const byId = new Map<string, ActiveJob>();
  const counts = createShares();
  const teamsWithoutIdleJobs = new Set<string>();

  const leaseTogether = gather<{ job: ActiveJob; lane: Lane }, LeasedPage[]>(
    async (asks) => {
      const { job } = asks[0];
      // A lane that asks twice at once gets its pages in turn.
      const wanted = [...Map.groupBy(asks, ({ lane }) => lane.domain)].map(([domain, some]) => ({
        domain,
        pages: some.reduce((sum, { lane }) => sum + lane.pages, 0),
      }));
      const pages = await outside.lease(job.owner, wanted);
      for (const ask of asks) ask.job.isFailing = false;
      const byDomain = Map.groupBy(pages, (page) => page.domain);
      if (wanted.length >= LANES_TO_TELL_A_RACE && byDomain.size < wanted.length / 2) avoidOtherWorker(job);
      return asks.map(({ job, lane }) => {
        const got = byDomain.get(lane.domain)?.splice(0, lane.pages) ?? [];
        job.leases += got.length;
        return got;
      });
    },
    ({ job }) => (job.inUse.size >= BUSY_JOB.lanes ? BUSY_JOB.restMs : 0),
  );

  /** Another worker has just taken these domains' pages, and is about to take the next ones too. */
  function avoidOtherWorker(job: ActiveJob): void {
    if (!job.finder.hasMore()) return;
    for (const lane of startableLanes(job)) if (holdsNothing(lane)) choices.forget(lane);
    job.finder.startElsewhere();
  }

  function createLane(job: ActiveJob, facts: JobFacts, domain: string): ActiveLane {
    const { owner } = job;
    const firstLease = isLargeJob(facts.job) ? FIRST_LEASE_OF_LARGE_JOB : 1;
    const lease = (pages: number) => leaseTogether(owner.jobId, { job, lane: { domain, pages } });
    const width = outside.widthOf(facts, domain);
    // A crawl of one page at a time keeps its order exactly, whichever workers take turns at it.
    const leasesAhead = width > 1 || !facts.job.spec.crawl;
    const lane: ActiveLane = {
      owner,
      job,
      facts,
      domain,
      // A scrape waits in Redis's own lines, ahead of the worker's.
      limitNames: owner.isScrape ? [jobOnDomain(owner.jobId, domain)] : limitNames(facts.job, domain),
      buffer: createLeaseBuffer({
        lease,
        foresee: (pages) => outside.foresee(owner, facts.job, pages),
        firstLease,
        leasesAhead,
      }),
      width,
      requests: 0,
      asking: 0,
      aside: 0,
      idleSlots: [],
      fullSinceMs: null,
    };
    job.lanes.set(domain, lane);
    return lane;
  }

  function learn(job: ActiveJob, lanes: Lane[], how: "add" | "found"): void {
    const { facts } = job;
    // A job that has not been read yet finds all its lanes in its first pass.
    if (!facts || job.isOver) return;
    for (const { domain, pages } of lanes) {
      const lane = job.lanes.get(domain) ?? createLane(job, facts, domain);
      lane.buffer[how](pages);
      choices.review(lane);
    }
  }

  /** A scrape's one page is where its wake-up says, which spares a statement. */
  function hearOf(job: ActiveJob): void {
    if (!job.owner.isScrape) job.finder.lookAgain();
    else if (job.facts) learn(job, [{ domain: job.wakeUp.domain, pages: 1 }], "found");
    choices.reviewJob(job);
  }

  function createJob(owner: Owner, wakeUp: WakeUp): ActiveJob {
    const job: ActiveJob = {
      owner,
      wakeUp,
      finder: createLaneFinder({
        findLanes: (range, limit) => outside.findLanes(owner, range, limit),
        pickDomain: () => outside.pickDomain(owner),
        openPages: () => job.facts?.job.openPages ?? 0,
      }),
      isLooking: false,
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
    };
    byId.set(owner.jobId, job);
    counts.add(owner, 1);
    return job;
  }

  /** Starts no more of its pages. Those that are running go on. */
  function drop(job: ActiveJob): void {
    if (job.isOver) return;
    job.isOver = true;
    byId.delete(job.owner.jobId);
    counts.add(job.owner, -1);
    for (const lane of job.lanes.values()) choices.review(lane);
    choices.reviewJob(job);
  }

  /** A job that waits for its domains must not keep out one that could run. */
  function makeRoomFor(owner: Owner): boolean {
    if (counts.hasRoom(owner, MOST_JOBS)) return true;
    const team = teamKeyOf(owner);
    if (teamsWithoutIdleJobs.has(team)) return false;
    for (const job of byId.values()) {
      const isIdle =
        job.leases + job.backOffs + job.inUse.size === 0 &&
        job.facts &&
        !job.isLooking &&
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
    outside.report(activity, error);
    job.isFailing = true;
    job.restsUntilMs = performance.now() + REST_AFTER_FAILURE_MS;
    choices.reviewJob(job);
  }

  async function readFacts(job: ActiveJob): Promise<void> {
    const stored = await outside.readJob(job.owner);
    if (!stored) return drop(job);
    job.facts = { job: stored, rules: await outside.rulesOf(stored.teamId) };
    hearOf(job);
  }

  return {
    byId: byId as ReadonlyMap<string, ActiveJob>,
    drop,
    fail,
    addPages: (job: ActiveJob, lanes: Lane[]) => learn(job, lanes, "add"),

    /** False when the worker has as many of the team's jobs as it may. */
    take(owner: Owner, wakeUp: WakeUp): boolean {
      const job = byId.get(owner.jobId) ?? (makeRoomFor(owner) ? createJob(owner, wakeUp) : undefined);
      if (!job) return false;
      job.wakeUp = wakeUp;
      hearOf(job);
      return true;
    },

    /** Reads the job if need be, and its next lanes. It never throws. */
    async look(job: ActiveJob): Promise<void> {
      job.isLooking = true;
      choices.reviewJob(job);
      try {
        if (!job.facts) await readFacts(job);
        if (!job.isOver && job.finder.hasMore()) learn(job, await job.finder.next(), "found");
        job.isFailing = false;
      } catch (error) {
        fail(job, "looking for a job's pages", error);
      }
      job.isLooking = false;
      choices.reviewJob(job);
    },

    dropIfDone(job: ActiveJob): void {
      const mayHaveMore = !job.facts || job.isLooking || job.finder.hasMore();
      if (!mayHaveMore && job.leases + job.backOffs + job.lanes.size + job.pages.size === 0) drop(job);
    },
  };
}
