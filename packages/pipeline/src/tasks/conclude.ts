import type { Conclusion } from "@longline/store";
import type { Runtime } from "../runtime/runtime.ts";
import { signalCommit } from "../wake.ts";
import { reportable } from "./session.ts";
import type { Assignment } from "./task.ts";

/** Ends a job with what `work` makes, or with the error that it meets. */
export async function conclude(
  runtime: Runtime,
  { job, task, session, givenUp }: Assignment,
  work: () => Promise<Omit<Conclusion, "tokens">>,
): Promise<void> {
  const made = givenUp
    ? { failure: givenUp }
    : await work().catch((error: unknown) => ({ failure: reportable(error) }));
  await runtime.store.concludeJob(task, { ...made, tokens: session.usage()?.totalTokens ?? 0 });
  signalCommit(runtime, job.id, { ended: true, hasHooks: true, freesTasks: false });
}
