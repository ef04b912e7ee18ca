import type { Stoppable } from "../runtime/leases.ts";
import type { Runtime } from "../runtime/runtime.ts";
import { answerQuestion } from "./ask/answer.ts";
import { createDraftFinisher } from "./enrich/drafts.ts";
import { concludeExtract } from "./extract/conclude.ts";
import { createCheckRunner } from "./monitors/run-check.ts";
import { startTaskWorker } from "./tasks/task-worker.ts";

/** Starts the task loop, and hands each task to the feature that it belongs to. */
export function startTasks(
  runtime: Runtime<"jobs" | "results" | "tasks" | "pauses" | "baselines" | "checks">,
): Stoppable {
  const finishDraft = createDraftFinisher(runtime);
  const checks = createCheckRunner(runtime);
  const worker = startTaskWorker(runtime, (context) => {
    if (context.task.url !== null) return finishDraft(context);
    if (context.job.kind === "check") return checks.step(context);
    return (context.job.kind === "extract" ? concludeExtract : answerQuestion)(runtime, context);
  });
  return { stop: () => worker.stop().then(checks.close) };
}
