import { type Failure, joinWarnings, type TargetResult } from "@longline/core";
import type { CheckAdvance, CheckEnd, CheckStart, StoredJob } from "@longline/store";
import { LeaseLost } from "../../runtime/leased-work.ts";
import type { Runtime } from "../../runtime/runtime.ts";
import { OUTBOX_CHANNEL, TASKS_CHANNEL, wakeWorkers } from "../../runtime/wake.ts";
import type { TaskContext } from "../tasks/task.ts";
import type { QueryHit } from "./start-target.ts";

/** A part, and how many of its results have been recorded. */
export interface PartProgress {
  partId: string;
  recorded: number;
  /** A page failed or came back blank, so the crawl may have missed the links on it. */
  isDoubtful: boolean;
  /** Hits that are not scraped, and have yet to be recorded. */
  hits?: QueryHit[] | undefined;
}

/** A check takes its targets one after another. `targetIds` are those that it has yet to start. */
interface CheckState extends CheckStart {
  results: TargetResult[];
  /** Belongs to the last of `results`. */
  current?: PartProgress | undefined;
  /** Pages that were checked, and those that could not be. */
  fine: number;
  failed: number;
}

/** A check while one worker holds its task. The state changes only through `advance`, which also stores it. */
export interface CheckRun {
  job: StoredJob;
  signal: AbortSignal;
  state(): CheckState;
  advance(changes: Partial<CheckState>, more?: Omit<CheckAdvance, "state">): Promise<void>;
}

export const waitingFor = (partId: string): PartProgress => ({ partId, recorded: 0, isDoubtful: false });

export function resumeCheck(runtime: Runtime<"checks">, { job, task, signal }: TaskContext): CheckRun {
  let state: CheckState = { results: [], fine: 0, failed: 0, ...(JSON.parse(task.json) as CheckStart) };
  return {
    job,
    signal,
    state: () => state,
    async advance(changes, more = {}) {
      signal.throwIfAborted();
      const { findings = [] } = more;
      const errors = findings.filter(({ page }) => page.status === "error").length;
      const next = { ...state, ...changes, fine: state.fine + findings.length - errors, failed: state.failed + errors };
      const advanced = await runtime.store.checks.advanceCheck(task, { ...more, state: next });
      if (!advanced) throw new LeaseLost();
      state = next;
      if (findings.length > 0) runtime.queue.signals.send(OUTBOX_CHANNEL);
      if (more.part?.task) runtime.queue.signals.send(TASKS_CHANNEL);
      await wakeWorkers(runtime, advanced.ready);
    },
  };
}

export function endOf({ results: targetResults, fine, failed }: CheckState, givenUp: Failure | undefined): CheckEnd {
  const broken = targetResults.filter(({ error }) => error !== undefined);
  const reasons = [givenUp?.message, ...broken.map(({ error }) => error)];
  if (failed > 0) reasons.push(`${failed} of ${fine + failed} pages could not be checked.`);
  const message = joinWarnings(reasons);
  if (!message) return { status: "completed", targetResults, failure: undefined };

  const failure = { code: givenUp?.code ?? broken[0]?.errorCode ?? "no_content", message };
  if (fine > 0 || (failed === 0 && broken.length < targetResults.length))
    return { status: "partial", targetResults, failure };
  const isUnpaid =
    failed === 0 && broken.length > 0 && broken.every(({ errorCode }) => errorCode === "insufficient_credits");
  return { status: isUnpaid ? "skipped_no_credits" : "failed", targetResults, failure };
}
