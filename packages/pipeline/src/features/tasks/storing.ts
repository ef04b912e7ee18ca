import type { Conclusion } from "@longline/store";
import { LeaseLost } from "../../runtime/leased-work.ts";
import { retryDuringOutage } from "../../runtime/outages.ts";
import type { Runtime } from "../../runtime/runtime.ts";
import { signalCommit } from "../../runtime/wake.ts";
import { reportable } from "./session.ts";
import type { TaskContext } from "./task.ts";

const OUTAGE_RETRY_MS = 500;

/** Waits out an outage, as a model's answer has been paid for. Repeating a commit that did go through is harmless. */
export async function commitTask(signal: AbortSignal, commit: () => Promise<boolean>): Promise<void> {
  if (!(await retryDuringOutage(commit, { signal, retryMs: OUTAGE_RETRY_MS }))) throw new LeaseLost();
}

/** Ends a job with what `work` makes, or with the error that it meets. */
export async function conclude(
  runtime: Runtime<"tasks">,
  { job, task, session, signal, givenUp }: TaskContext,
  work: () => Promise<Omit<Conclusion, "tokens">>,
): Promise<void> {
  const made = givenUp
    ? { failure: givenUp }
    : await work().catch((error: unknown) => ({ failure: reportable(error) }));
  const conclusion = { ...made, tokens: session.usage()?.totalTokens ?? 0 };
  await commitTask(signal, () => runtime.store.tasks.finishTaskJob(task, conclusion));
  signalCommit(runtime, job.id, { hasHooks: true, makesTasksDue: job.parentId !== null });
}
