import type { Runtime } from "../../runtime/runtime.ts";
import { OUTBOX_CHANNEL } from "../../runtime/wake.ts";
import { createSearchProvider } from "../search/provider.ts";
import { reportable } from "../tasks/session.ts";
import type { TaskContext } from "../tasks/task.ts";
import { type CheckRun, endOf, resumeCheck, waitingFor } from "./check-run.ts";
import { closeTarget } from "./close-target.ts";
import { startTarget } from "./start-target.ts";

export function createCheckRunner(runtime: Runtime<"jobs" | "results" | "baselines" | "checks">) {
  const { store, queue, metrics } = runtime;
  const provider = createSearchProvider(runtime);

  /** Passes over targets that cannot start, and notes why. False when none is left. */
  async function openNextTarget(run: CheckRun): Promise<boolean> {
    const { monitorId, targetIds: waiting } = run.state();
    const { targets = [], goal = null } = (await store.checks.readMonitorPlan(monitorId)) ?? {};
    for (const target of targets.filter(({ id }) => waiting.includes(id))) {
      const { results } = run.state();
      const targetIds = run.state().targetIds.filter((id) => id !== target.id);
      try {
        const { result, part, hits } = await startTarget(runtime, provider, { ...run, monitorId, goal }, target);
        await run.advance(
          { targetIds, results: [...results, result], current: { ...waitingFor(part.id), hits } },
          { part },
        );
        return true;
      } catch (error) {
        const { code: errorCode, message } = reportable(error);
        await run.advance({
          targetIds,
          results: [...results, { targetId: target.id, type: target.type, error: message, errorCode }],
        });
      }
    }
    return false;
  }

  return {
    close: provider.close,

    /** Goes on until a part has to be waited for, or the check is over. */
    async step(context: TaskContext): Promise<void> {
      const { task, givenUp } = context;
      const run = resumeCheck(runtime, context);
      if (!givenUp) {
        const { current } = run.state();
        if (current && (await closeTarget(runtime, run, current))) return;
        if (await openNextTarget(run)) return;
      }
      const end = endOf(run.state(), givenUp);
      await store.checks.finishCheck(task, end);
      metrics.checks.inc({ status: end.status });
      queue.signals.send(OUTBOX_CHANNEL);
    },
  };
}
