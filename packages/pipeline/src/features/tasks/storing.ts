import { setTimeout as sleep } from "node:timers/promises";
import { isOutage } from "@longline/core";
import type { Conclusion } from "@longline/store";
import type { Runtime } from "../../runtime/runtime.ts";
import { signalCommit } from "../../runtime/wake.ts";
import { reportable } from "./session.ts";
import { type Assignment, TooLate } from "./task.ts";

const OUTAGE_RETRY_MS = 500;

/** Waits out an outage, as a model's answer has been paid for. Repeating a commit that did go through is harmless. */
export async function patiently<Result>(signal: AbortSignal, commit: () => Promise<Result>): Promise<Result> {
  for (;;) {
    try {
      return await commit();
    } catch (error) {
      if (!isOutage(error)) throw error;
      await sleep(OUTAGE_RETRY_MS, undefined, { signal });
    }
  }
}

/** Ends a job with what `work` makes, or with the error that it meets. */
export async function conclude(
  runtime: Runtime<"tasks">,
  { job, task, session, signal, givenUp }: Assignment,
  work: () => Promise<Omit<Conclusion, "tokens">>,
): Promise<void> {
  const made = givenUp
    ? { failure: givenUp }
    : await work().catch((error: unknown) => ({ failure: reportable(error) }));
  const conclusion = { ...made, tokens: session.usage()?.totalTokens ?? 0 };
  if (!(await patiently(signal, () => runtime.store.tasks.concludeJob(task, conclusion)))) throw new TooLate();
  signalCommit(runtime, job.id, { hasHooks: true, freesTasks: job.parentId !== null });
}
