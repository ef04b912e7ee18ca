import { type BaselineWrite, saveBaselines } from "../changes/baselines.ts";
import { openHeldPages } from "../commit/advance-crawl.ts";
import { type Committed, isFinished } from "../commit/commit-outcomes.ts";
import type { PageVerdict } from "../commit/outcome.ts";
import { endRetries } from "../commit/replace-results.ts";
import { storeResults } from "../commit/store-results.ts";
import type { Context } from "../context.ts";
import { countTokens } from "../credits/charge.ts";
import { readyWork } from "../frontier/lanes.ts";
import { endJob } from "../jobs/end-job.ts";
import { saveJob } from "../jobs/save-job.ts";
import { withRunningJob } from "../jobs/with-running-job.ts";
import { announce } from "../outbox/hooks.ts";
import type { PackedDocument } from "../results/packing.ts";
import { isHeld, type LeasedTask } from "./leases.ts";
import { tasks } from "./schema.ts";

export interface FinishedDraft {
  task: LeasedTask;
  document: PackedDocument;
  tokens: number;
  /** It moves on in the transaction that stores the change, so no crash can swallow one. */
  baseline?: BaselineWrite | undefined;
}

export type TaskCommitted = Pick<Committed, "ready" | "hasHooks" | "freesTasks">;

/** Makes results of one job's drafts. One whose lease has passed to another worker changes nothing. Undefined once the job has ended. */
export function commitDrafts(
  context: Context,
  jobId: string,
  drafts: FinishedDraft[],
): Promise<TaskCommitted | undefined> {
  return withRunningJob<TaskCommitted>(context, jobId, async (tx, job) => {
    const rows = await tx
      .delete(tasks)
      .where(isHeld(drafts.map(({ task }) => task)))
      .returning({ lease: tasks.lease });
    const leases = new Set(rows.map((row) => row.lease));
    const held = drafts.filter(({ task }) => leases.has(task.lease));
    const outcomes = held.map(
      ({ task, document }): PageVerdict => ({
        page: { key: task.key, url: task.url ?? "" },
        verdict: { kind: "document", document },
      }),
    );
    job.openPages -= held.length;
    for (const { tokens } of drafts) countTokens(job, tokens);
    const results = await storeResults(tx, job, outcomes, await endRetries(tx, job, outcomes));
    await saveBaselines(
      tx,
      held.flatMap(({ baseline }) => baseline ?? []),
    );
    await announce(tx, job, "page", results);

    // A retry that replaces an error page leaves room under the limit, and no fetch may be left to notice.
    const opened = job.spec.crawl && job.reopenings > 0 ? await openHeldPages(tx, job, job.spec.crawl) : [];

    const ended = isFinished(job);
    await (ended ? endJob(tx, job, "completed") : saveJob(tx, job));
    return { ready: readyWork(job, opened), hasHooks: job.hasHooks, freesTasks: ended && job.parentId !== null };
  });
}
