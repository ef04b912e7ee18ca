import type { Engine, ReadyWork } from "@longline/core";
import type { WakeUp, WorkerReport } from "@longline/queue";
import type { VisitRecord } from "@longline/store";
import type { Owner } from "../runtime/shares.ts";
import { createActiveJobs } from "./active-jobs.ts";
import type { Budgets } from "./budgets.ts";
import { createChoices } from "./choices.ts";
import { createHousekeeping, startableRequests, wakeUpFor } from "./housekeeping.ts";
import { createLanePermits } from "./lane-permits.ts";
import { createRequests } from "./requests.ts";
import type { ActiveJob, SchedulerIo } from "./types.ts";

interface Options {
  engine: Engine;
  budgets: Budgets;
  laneWindow: number;
}

/** What a commit did with some of a job's pages. */
interface CommitEffect {
  /** Their leases are over, whether or not their records were stored. */
  pages: number;
  stored: VisitRecord[];
  ready: ReadyWork[];
  ended: boolean;
}

// A page with a longer back-off is found by the next scan of the job's lanes, or by upkeep.
const LONGEST_TIMED_BACKOFF_MS = 10_000;
const HOUSEKEEPING_MS = 250;

/** Serves the jobs that it is woken for, and starts their pages as room and limits allow. */
export function createScheduler(io: SchedulerIo, { engine, budgets, laneWindow }: Options) {
  const choices = createChoices({ budgets, laneWindow, onChange: dispatchSoon });
  const jobs = createActiveJobs(io, choices, onPaused);
  const permits = createLanePermits(io, choices);
  const request = createRequests({ io, budgets, choices, permits, onFailure: jobs.fail });
  const housekeeping = createHousekeeping({ io, choices, jobs, onReady: addReadyWork });
  /** The scans and requests in progress, each with its job. */
  const underWay = new Map<Promise<void>, ActiveJob>();
  /** Paused jobs that still have pages in flight, which a cancel must reach. */
  const pausing = new Map<string, Set<ActiveJob>>();
  let isDispatchDue = false;
  let isStopping = false;
  let timer: NodeJS.Timeout | undefined;

  function dispatchSoon(): void {
    if (isDispatchDue) return;
    isDispatchDue = true;
    process.nextTick(dispatch);
  }

  /** Starts all that may start, in one tick, so that their calls to Redis and then to Postgres are batched. */
  function dispatch(): void {
    for (let choice = choices.next(); choice; choice = choices.next()) {
      if (choice.kind === "start") track(choice.lane.job, request(choice.lane, choice.hasTurn));
      else track(choice.job, scan(choice.job));
    }
    isDispatchDue = false;
  }

  async function scan(job: ActiveJob): Promise<void> {
    budgets.starting.add(job.owner, 1);
    await jobs.scan(job);
    budgets.starting.add(job.owner, -1);
    dispatchSoon();
  }

  function track(job: ActiveJob, work: Promise<void>): void {
    const done = work.then(() => {
      underWay.delete(done);
      jobs.dropIfDone(job);
      forgetIfIdle(job);
    });
    underWay.set(done, job);
  }

  function addReadyWork(ready: ReadyWork[]): Promise<void> | undefined {
    const forOthers = ready.filter((work) => {
      const job = work.engine === engine ? jobs.byId.get(work.jobId) : undefined;
      if (job) jobs.addPages(job, work.lanes);
      return !job;
    });
    return forOthers.length > 0 ? io.wakeWorkers(forOthers) : undefined;
  }

  function awaitBackOff(job: ActiveJob, { page, verdict }: VisitRecord): void {
    if (verdict.kind !== "again" || verdict.delayMs === 0 || verdict.delayMs > LONGEST_TIMED_BACKOFF_MS) return;
    job.backOffs++;
    setTimeout(() => {
      job.backOffs--;
      jobs.addPages(job, [{ domain: (verdict.move ?? page).domain, pages: 1 }]);
    }, Math.ceil(verdict.delayMs) + 1).unref();
  }

  function abortPages(isMeant: (job: ActiveJob) => boolean, which: "all" | "waiting" = "all"): void {
    for (const job of new Set(underWay.values())) {
      if (!isMeant(job)) continue;
      for (const { controller, isWaiting } of job.pages) if (which === "all" || isWaiting) controller.abort();
    }
  }

  function stopJob(jobId: string): void {
    const job = jobs.byId.get(jobId);
    if (job) jobs.drop(job);
    for (const { pages } of [...(job ? [job] : []), ...(pausing.get(jobId) ?? [])]) {
      for (const { controller } of pages) controller.abort();
    }
    if (job && job.lanes.size > 0) permits.releaseUnused();
  }

  /** Hands back all that the job holds, apart from the pages whose requests have been sent. */
  function onPaused(job: ActiveJob): void {
    if (job.pause.signal.aborted) return;
    const { owner, wakeUp, isOver } = job;
    job.pause.abort();
    jobs.drop(job);
    if (job.pages.size > 0) pausing.set(owner.jobId, (pausing.get(owner.jobId) ?? new Set<ActiveJob>()).add(job));
    for (const { controller, isWaiting } of job.pages) if (isWaiting) controller.abort();
    permits.releaseUnused();
    // The news may be older than a resume, whose wake-up this job has then had. Reading the job again settles that.
    if (!isOver) jobs.take(owner, wakeUp);
  }

  function forgetIfIdle(job: ActiveJob): void {
    const ofJob = pausing.get(job.owner.jobId);
    if (job.pages.size === 0 && ofJob?.delete(job) && ofJob.size === 0) pausing.delete(job.owner.jobId);
  }

  function runHousekeeping(): void {
    permits.releaseUnused();
    housekeeping.run();
    if (jobs.byId.size + underWay.size > 0) return;
    clearInterval(timer);
    timer = undefined;
  }

  return {
    stopJob,
    renewPermits: permits.renew,
    /** Call it when a budget has gained room. */
    onRoom: dispatchSoon,

    /** False leaves the wake-up to another worker. */
    take(owner: Owner, wakeUp: WakeUp): boolean {
      if (isStopping) return false;
      if (wakeUp.tier !== "bulk") jobs.take(owner, wakeUp);
      else if (!housekeeping.canHelp(owner) || !budgets.mayStart(owner) || !jobs.take(owner, wakeUp)) return false;
      timer ??= setInterval(runHousekeeping, HOUSEKEEPING_MS).unref();
      return true;
    },

    async onCommitted({ jobId }: Owner, { pages, stored, ready, ended }: CommitEffect): Promise<void> {
      const job = jobs.byId.get(jobId);
      const woken = addReadyWork(ready);
      if (job) {
        for (const record of stored) awaitBackOff(job, record);
        // Some of the pages may be from an earlier time that this worker served the job.
        job.leases = Math.max(0, job.leases - pages);
        if (!ended) jobs.dropIfDone(job);
      }
      if (ended) stopJob(jobId);
      dispatchSoon();
      await woken;
    },

    report(): WorkerReport {
      const served = [...jobs.byId.values()].filter((job) => !job.isFailing);
      const startable = (job: ActiveJob) => (choices.isWaitingForRoom(job) ? startableRequests(job) : 0);
      return {
        engine,
        jobs: Object.fromEntries(served.map((job) => [job.owner.jobId, startable(job)])),
        load: Math.ceil(budgets.requests.total() * budgets.weightOfRequest) + budgets.converting.total(),
        waitingLanes: choices.waitQueues.size() + served.filter((job) => job.owner.isScrape && isWaiting(job)).length,
      };
    },

    /** Leaves its jobs to other workers at once, and lets its running pages go on until `timeIsUp`. */
    async stop(timeIsUp: AbortSignal): Promise<void> {
      isStopping = true;
      const left = [...jobs.byId.values()];
      const wakeUps = left.map((job) => wakeUpFor(job, job.owner.isScrape ? "scrape" : "express"));
      for (const job of left) jobs.drop(job);
      permits.releaseUnused();
      abortPages(() => true, "waiting");
      timeIsUp.addEventListener("abort", () => abortPages(() => true));
      await io.sendWakeUps(wakeUps);
      while (underWay.size > 0) await Promise.all(underWay.keys());
      await permits.allClosed();
      clearInterval(timer);
    },
  };
}

const isWaiting = ({ pages }: ActiveJob) => pages.values().some((page) => page.isWaiting);
