import { hasEnded, type Job, LonglineError, needsEnriching } from "@longline/core";
import type { StoredJob } from "@longline/store";
import { createNotifier } from "../runtime/notifier.ts";
import type { Runtime } from "../runtime/runtime.ts";
import { jobChannel, stopJob, wakeWorkers } from "../runtime/wake.ts";
import type { Caller } from "./types.ts";
import { withinTimeout } from "./within-timeout.ts";

// Only a lost signal makes anyone wait this long.
const POLL_MS = 500;
const SHARE_KEPT_FOR_HTTP = 0.4;

/** Stores a job's drafts without the model's formats, when their caller's time is up. */
export type SettleDrafts = (job: StoredJob) => Promise<void>;

interface WaitOptions {
  /** On the clock of `performance.now()`. */
  deadline: number;
  timeoutMessage: string;
  /** How long after the deadline the caller is answered, whatever Postgres does. */
  graceMs?: number;
  /** Called whenever the job is found still running. */
  whileRunning?(): Promise<void>;
  settleDrafts?: SettleDrafts;
}

/** Waits for a job to end, and ends it if its deadline passes or its caller hangs up. */
export const awaitEnd: typeof pollUntilEnded = (runtime, jobId, caller, wait) =>
  withinTimeout(pollUntilEnded(runtime, jobId, caller, wait), wait.deadline - performance.now(), wait.graceMs);

async function pollUntilEnded(
  runtime: Runtime<"jobs" | "scrapes">,
  jobId: string,
  caller: Caller,
  wait: WaitOptions,
): Promise<StoredJob> {
  caller.onWait?.(jobId);
  // A caller who sent an idempotency key may be back for the result.
  const hangUp = caller.idempotency ? undefined : caller.signal;
  let takeBackAtMs = (wait.deadline - performance.now()) * SHARE_KEPT_FOR_HTTP;
  const notifier = createNotifier();
  const stopListening = runtime.queue.signals.listen(jobChannel(jobId), notifier.notify);
  hangUp?.addEventListener("abort", notifier.notify);
  try {
    for (;;) {
      const job = await runtime.store.scrapes.readJob(jobId);
      if (!job) throw new LonglineError("not_found", "The job that this idempotency key started has expired.");
      if (hasEnded(job)) return job;

      const leftMs = wait.deadline - performance.now();
      if (hangUp?.aborted) await stopJob(runtime, jobId);
      else if (leftMs <= 0) {
        if (needsEnriching(job.spec.scrape)) await wait.settleDrafts?.(job);
        await stopJob(runtime, jobId, { code: "timeout", message: wait.timeoutMessage });
      } else {
        await wait.whileRunning?.();
        // A renderer that is busy or has just died must not cost the caller a page that plain HTTP can give.
        if (leftMs < takeBackAtMs && (job.kind === "scrape" || job.kind === "map")) {
          takeBackAtMs = 0;
          await wakeWorkers(runtime, await runtime.store.jobs.takeBackFromBrowser(jobId, { triesOnly: true }));
        }
        await notifier.wait(Math.min(leftMs, POLL_MS));
      }
    }
  } finally {
    stopListening();
    hangUp?.removeEventListener("abort", notifier.notify);
  }
}

/** Why a job that a caller waited for has nothing to show, if anything went wrong. */
export async function errorOf({ store }: Runtime<"results">, job: Job): Promise<LonglineError | undefined> {
  if (job.status === "cancelled") return new LonglineError("conflict", `The ${job.kind} was cancelled.`);
  const [first] = await store.results.readFailures(job.id, { which: "all", afterPosition: -1, limit: 1 });
  const failure = first ?? job.failure;
  return failure ? new LonglineError(failure.code, failure.message) : undefined;
}
