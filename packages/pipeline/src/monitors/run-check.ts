import { type Failure, joinWarnings, type TargetResult } from "@longline/core";
import type { CheckAdvance, CheckEnd, CheckOrder, StoredJob } from "@longline/store";
import { resultsOf } from "../jobs/results.ts";
import { batchOrder, partOf, targetOf } from "../jobs/submit.ts";
import type { Runtime } from "../runtime/runtime.ts";
import { createSearchProvider } from "../search/provider.ts";
import { reportable } from "../tasks/session.ts";
import type { Assignment } from "../tasks/task.ts";
import { OUTBOX_CHANNEL, wakeLanes } from "../wake.ts";
import { checkPage, findingsOf } from "./findings.ts";
import { ownerOf, startTarget } from "./start-target.ts";

/** A check takes its targets one after another. `targetIds` are those that it has yet to start. */
interface CheckState extends CheckOrder {
  results?: TargetResult[];
  /** The part of the last of `results`, and how many of its results have been recorded. */
  current?: { partId: string; recorded: number; errors: number; living: number } | undefined;
  /** Pages that were checked, and those that could not be. */
  fine?: number;
  failed?: number;
}

const REMOVALS_PER_STEP = 500;

class LeaseLost extends Error {}

export function createCheckRunner(runtime: Runtime) {
  const { store, queue, metrics } = runtime;
  const provider = createSearchProvider(runtime);

  /** Goes on until a part has to be waited for, or the check is over. */
  async function step({ job, task, signal, givenUp }: Assignment): Promise<void> {
    let state = { results: [], fine: 0, failed: 0, ...(JSON.parse(task.json) as CheckState) };
    type State = typeof state;

    async function advance(changes: Partial<State>, more: Omit<CheckAdvance, "state"> = {}): Promise<void> {
      signal.throwIfAborted();
      const errors = more.findings?.filter(({ page }) => page.status === "error").length ?? 0;
      const tally = { fine: state.fine + (more.findings?.length ?? 0) - errors, failed: state.failed + errors };
      const next = { ...state, ...changes, ...tally };
      const advanced = await store.advanceCheck(task, { ...more, state: next });
      if (!advanced) throw new LeaseLost();
      state = next;
      queue.signals.send(OUTBOX_CHANNEL);
      await wakeLanes(runtime, advanced.calls);
    }

    const waitingFor = (partId: string) => ({ partId, recorded: 0, errors: 0, living: 0 });
    const noting = (notes: Partial<TargetResult>) =>
      state.results.with(-1, { ...(state.results.at(-1) as TargetResult), ...notes });

    async function record(part: StoredJob, progress: NonNullable<CheckState["current"]>) {
      let current = progress;
      for await (const some of resultsOf(runtime, part.id, { by: "position", from: progress.recorded })) {
        const findings = await findingsOf(store, part, some);
        const count = (isCounted: (page: (typeof findings)[number]["page"]) => boolean) =>
          findings.filter(({ page }) => isCounted(page)).length;
        current = {
          ...current,
          recorded: current.recorded + some.length,
          errors: current.errors + count(({ status }) => status === "error"),
          living: current.living + count(({ status, statusCode }) => status !== "error" && (statusCode ?? 0) < 400),
        };
        await advance({ current }, { findings });
      }
      return current;
    }

    /**
     * A known page that a whole and faultless crawl did not come across is removed. After any other crawl it may only
     * have been missed, so it is fetched to find out. True when that has begun.
     */
    async function lookForUnseen(
      crawl: StoredJob,
      { errors, living }: { errors: number; living: number },
    ): Promise<boolean> {
      const { targetId, warning } = state.results.at(-1) as TargetResult;
      const unseen = (limit: number) =>
        store.unseenPages({ checkId: job.id, monitorId: state.monitorId, targetId }, limit);
      const limit = crawl.spec.crawl?.limit ?? 0;
      const isWhole =
        errors === 0 && living > 0 && crawl.documents < limit && !(await store.hadSitemapTrouble(crawl.id));
      if (isWhole) {
        for (let some = await unseen(REMOVALS_PER_STEP); some.length > 0; some = await unseen(REMOVALS_PER_STEP)) {
          const findings = some.map(({ key, url, scrapeId: previousScrapeId }) => ({
            key,
            page: checkPage({ targetId, url, status: "removed", previousScrapeId }),
          }));
          await advance({}, { findings });
        }
        return false;
      }
      const targets = (await unseen(limit)).map(({ url }) => targetOf(url));
      if (targets.length === 0) return false;
      const part = partOf(ownerOf(job), batchOrder(targets, store.withSecrets(crawl).spec.scrape));
      try {
        await advance({ current: waitingFor(part.id) }, { part });
        return true;
      } catch (error) {
        const skipped = `${targets.length} known pages that the crawl missed were not fetched: ${reportable(error).message}`;
        state.results = noting({ warning: joinWarnings([warning, skipped]) });
        return false;
      }
    }

    /** True when the target has more to wait for. */
    async function closeTarget(progress: NonNullable<CheckState["current"]>): Promise<boolean> {
      const part = await store.readJob(progress.partId);
      const recorded = part && (await record(part, progress));
      if (part?.status !== "completed" || !recorded) {
        state.results = noting({
          error: `Its ${part?.kind ?? "job"} was ${part?.status ?? "deleted"}.`,
          errorCode: "conflict",
        });
      } else if (part.kind === "crawl" && (await lookForUnseen(part, recorded))) return true;
      state.current = undefined;
      return false;
    }

    /** True when one has begun. */
    async function openNextTarget(): Promise<boolean> {
      const { monitorId } = state;
      const plan = await store.readMonitorPlan(monitorId);
      for (const target of plan?.targets.filter(({ id }) => state.targetIds.includes(id)) ?? []) {
        const targetIds = state.targetIds.filter((id) => id !== target.id);
        try {
          const run = { job, monitorId, goal: plan?.goal ?? null, signal };
          const { result, ...start } = await startTarget(runtime, provider, run, target);
          await advance({ targetIds, results: [...state.results, result], current: waitingFor(start.part.id) }, start);
          return true;
        } catch (error) {
          const { code: errorCode, message } = reportable(error);
          const result = { targetId: target.id, type: target.type, error: message, errorCode };
          state = { ...state, targetIds, results: [...state.results, result] };
        }
      }
      return false;
    }

    if (!givenUp && ((state.current && (await closeTarget(state.current))) || (await openNextTarget()))) return;
    const end = endOf(state, givenUp);
    await store.finishCheck(task, end);
    metrics.checks.inc({ status: end.status });
    queue.signals.send(OUTBOX_CHANNEL);
  }

  return {
    close: provider.close,
    step: (assignment: Assignment) =>
      step(assignment).catch((error: unknown) => {
        if (!(error instanceof LeaseLost)) throw error;
      }),
  };
}

function endOf(
  { results: targetResults = [], fine = 0, failed = 0 }: CheckState,
  givenUp: Failure | undefined,
): CheckEnd {
  const broken = targetResults.filter(({ error }) => error !== undefined);
  const reasons = [givenUp?.message, ...broken.map(({ error }) => error)];
  if (failed > 0) reasons.push(`${failed} of ${fine + failed} pages could not be checked.`);
  const message = joinWarnings(reasons);
  if (!message) return { status: "completed", targetResults, failure: undefined };

  const failure = { code: givenUp?.code ?? broken[0]?.errorCode ?? "no_content", message };
  const isUnpaid =
    targetResults.length > 0 && targetResults.every(({ errorCode }) => errorCode === "insufficient_credits");
  const nothingWorked = fine === 0 && (failed > 0 || broken.length === targetResults.length);
  return { status: isUnpaid ? "skipped_no_credits" : nothingWorked ? "failed" : "partial", targetResults, failure };
}
