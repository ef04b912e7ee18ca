import { type BaselineWrite, saveBaselines } from "../changes/baselines.ts";
import { openHeldPages } from "../commit/advance-crawl.ts";
import { type Committed, isFinished } from "../commit/commit-visits.ts";
import { endRetries } from "../commit/replace-results.ts";
import { storeResults } from "../commit/store-results.ts";
import type { PageVerdict } from "../commit/visit-record.ts";
import type { Context } from "../context.ts";
import { readyWork } from "../frontier/lanes.ts";
import { endJob } from "../jobs/end-job.ts";
import { saveJob } from "../jobs/save-job.ts";
import { withRunningJob } from "../jobs/with-running-job.ts";
import { addEvents } from "../outbox/hooks.ts";
import type { PackedDocument } from "../results/packing.ts";
import { noteProgress } from "../series/commit-series.ts";
import { listGonePages } from "../series/list-gone.ts";
import { moveSeries } from "../series/move-series.ts";
import { incomplete } from "../series/sightings.ts";
import { isHeld, type LeasedTask } from "./leases.ts";
import { tasks } from "./schema.ts";

export interface FinishedDraft {
  task: LeasedTask;
  document: PackedDocument;
  tokens: number;
  /** A format failed, so the job's series must deliver the page again next time. */
  isIncomplete: boolean;
  /** The page's new baseline. It is stored together with the result, so a crash cannot lose a detected change. */
  baseline?: BaselineWrite | undefined;
}

export type TaskCommitted = Pick<Committed, "ready" | "hasHooks" | "makesTasksDue">;

/**
 * Stores one job's finished drafts as results. A draft whose lease has passed to another worker changes nothing.
 * Returns undefined once the job has ended.
 */
export function commitDrafts(
  context: Context,
  jobId: string,
  drafts: FinishedDraft[],
): Promise<TaskCommitted | undefined> {
  return withRunningJob<TaskCommitted>(context, jobId, async (tx, job) => {
    const rows = await tx
      .delete(tasks)
      .where(isHeld(drafts.map(({ task }) => task)))
      .returning({ lease: tasks.lease, sightings: tasks.sightings });
    const byLease = new Map(rows.map((row) => [row.lease, row.sightings]));
    const held = drafts.filter(({ task }) => byLease.has(task.lease));
    const firstSequence = job.nextSequence;
    const records = held.map(
      ({ task, document, isIncomplete }): PageVerdict => ({
        page: { key: task.key, url: task.url ?? "" },
        verdict: { kind: "document", document },
        sightings: byLease.get(task.lease)?.map((seen) => (isIncomplete ? incomplete(seen) : seen)),
      }),
    );
    job.openPages -= held.length;
    for (const { tokens } of drafts) job.tokensUsed += tokens;
    const results = await storeResults(tx, job, records, await endRetries(tx, job, records));
    await saveBaselines(
      tx,
      held.flatMap(({ baseline }) => baseline ?? []),
    );
    await addEvents(tx, job, "page", results);

    // A retry that replaces an error page leaves room under the limit, and there may be no later commit to fill it.
    // Suspect links wait until nothing is open, which includes drafts.
    const mayOpen = job.reopenings > 0 || Boolean(job.trapState?.suspects);
    const opened = job.spec.crawl && mayOpen ? await openHeldPages(tx, job, job.spec.crawl) : [];

    await moveSeries(
      tx,
      job,
      records.flatMap(({ sightings = [] }) => sightings),
    );
    noteProgress(job, firstSequence);

    const ended = isFinished(job) && (await listGonePages(tx, job));
    await (ended ? endJob(tx, job, "completed") : saveJob(tx, job));
    return { ready: readyWork(job, opened), hasHooks: job.hasHooks, makesTasksDue: ended && job.parentId !== null };
  });
}
