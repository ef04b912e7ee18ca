import { type Engine, hasEnded, isPaused, messageOf } from "@longline/core";
import type { StoredJob } from "@longline/store";
import { maxRequestsOn } from "../politeness/limits.ts";
import { createPermit } from "../politeness/permit.ts";
import type { Runtime } from "../runtime/runtime.ts";
import type { Owner } from "../runtime/shares.ts";
import { stopJob, wakeWorkers } from "../runtime/wake.ts";
import type { SchedulerIo } from "./types.ts";

type PageWork = Pick<SchedulerIo, "lease" | "prefetch" | "visit" | "queueCommit" | "flushCommit" | "watchPause">;

const BUSY_SHARE = 0.85;

/** Connects a scheduler to the real stores. */
export function createSchedulerIo(
  runtime: Runtime<"jobs" | "frontier" | "pagesOf">,
  worker: { id: string; engine: Engine },
  pages: PageWork,
): SchedulerIo {
  const { store, queue, metrics, logFailure } = runtime;
  let loopUse = performance.eventLoopUtilization();

  async function readJob(owner: Owner): Promise<StoredJob | undefined> {
    const { jobId } = owner;
    const stored = await store.pagesOf(owner).readJob(jobId);
    if (!stored || hasEnded(stored) || isPaused(stored)) return undefined;
    try {
      // A fetch has no use for a model's key.
      return store.jobs.withSecrets({ ...stored, modelKey: null });
    } catch (error) {
      // This worker lacks the secret key. A batch or a crawl waits for one that has it, and a waiting caller gets the
      // error.
      logFailure("reading a job", error);
      if (stored.deadlineAt) await stopJob(runtime, jobId, { code: "unavailable", message: messageOf(error) });
      return undefined;
    }
  }

  return {
    ...pages,
    readJob,
    logFailure,
    rulesOf: runtime.rules.of,
    findLanes: ({ jobId }, range, limit) => store.frontier.findLanes({ jobId, engine: worker.engine }, range, limit),
    pickDomain: ({ jobId }) => store.frontier.pickDomain(jobId),
    maxRequestsOn: ({ job, rules }, domain) => maxRequestsOn(runtime, rules, job, domain),
    openPermit: (facts, domain) => createPermit(runtime, { ...facts, domain, workerId: worker.id }),
    markStuck: ({ jobId }, stuck) =>
      store.frontier.markStuck(
        jobId,
        stuck.map(({ key }) => key),
      ),
    wakeWorkers: (work) => wakeWorkers(runtime, work),
    sendWakeUps: (wakeUps) => queue.wakeUps.add(wakeUps).catch((error: unknown) => logFailure("waking workers", error)),
    countRefusal: () => metrics.bucketWaits.inc(),

    isBusy() {
      const before = loopUse;
      loopUse = performance.eventLoopUtilization();
      return performance.eventLoopUtilization(loopUse, before).utilization > BUSY_SHARE;
    },
  };
}
