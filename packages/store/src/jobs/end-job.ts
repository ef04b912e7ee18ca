import { explanationOf, type Failure, goneOf, type JobStatus, LonglineError, outcomesOf } from "@longline/core";
import { and, eq, isNull, sql } from "drizzle-orm";
import { charge, feeOf } from "../credits/charge.ts";
import { holdFinalEvent, reopenDestination } from "../destinations/job-steps.ts";
import { endLeases } from "../frontier/leases.ts";
import { passes, robotsFiles } from "../frontier/schema.ts";
import { addEvents, addSubscribedHooks } from "../outbox/hooks.ts";
import { jobs } from "../schema.ts";
import { noteEnd } from "../skips/note-end.ts";
import type { Sql } from "../sql.ts";
import type { JobRow } from "./job-row.ts";
import { lockJob } from "./job-row.ts";
import { noteRequeued } from "./requeue.ts";
import { saveJob } from "./save-job.ts";

/** A map's start page does not count as a link until it has answered. */
const hasLinks = (map: JobRow) => map.knownPages > (map.landedUrl === null ? map.openPages : 0);

function hasEarnedFee(job: JobRow): boolean {
  if (job.status === "cancelled") return false;
  // A search has its hits even when their pages run out of time.
  return job.kind === "map" ? hasLinks(job) : job.kind === "search" || job.status === "completed";
}

/** Cancels the parts that still run. With zero data retention, also marks every part for erasure. */
async function endParts(tx: Sql, job: JobRow): Promise<void> {
  const running = await tx
    .select({ id: jobs.id })
    .from(jobs)
    .where(and(eq(jobs.parentId, job.id), isNull(jobs.endedAt)));
  for (const { id } of running) {
    const part = await lockJob(tx, id);
    if (part && !part.endedAt) await endJob(tx, part, "cancelled");
  }
  if (!job.spec.scrape.zeroDataRetention) return;
  await tx
    .update(jobs)
    .set({ markedForErasureAt: sql`greatest(now(), ${jobs.endedAt})` })
    .where(eq(jobs.parentId, job.id));
}

/** Ends the job. Pages still open stay as they are, so this costs the same for a million as for one. */
export async function endJob(
  tx: Sql,
  job: JobRow,
  status: Exclude<JobStatus, "queued" | "running">,
  failure: Failure | null = null,
): Promise<void> {
  job.status = status;
  job.failure = failure;
  job.modelKey = null;
  if (job.kind === "extract" || job.kind === "check") await endParts(tx, job);
  if (hasEarnedFee(job)) charge(job, feeOf(job));
  if (status === "completed" && job.spec.crawl) await noteEnd(tx, job);
  const { documents, errors, creditsUsed } = job;
  const end = {
    status,
    documents,
    errors,
    creditsUsed,
    failure,
    counts: outcomesOf(job),
    ...goneOf(job),
    ...explanationOf(job),
  };
  const detail = job.spec.hasDestination ? await holdFinalEvent(tx, job, { end }) : { end };
  if (detail) await addEvents(tx, job, status, [{ detail }]);
  await saveJob(tx, job);
}

/** Sets an ended job running again. Its new events come after those of its last run. */
export async function reopenJob(tx: Sql, job: JobRow): Promise<void> {
  if (job.parentId)
    throw new LonglineError("conflict", `The job is a part of ${job.parentId}, and cannot be reopened.`);
  if (job.spec.scrape.llm?.own?.hasKey && !job.modelKey) {
    const message = "The job's llmApiKey was erased when it ended. Send the URLs again, together with the key.";
    throw new LonglineError("conflict", message);
  }
  if (job.spec.hasDestination) await reopenDestination(tx, job);
  if (job.status !== "completed") await endLeases(tx, job.id);
  job.status = "running";
  job.failure = null;
  job.reopenings++;
  delete job.seriesRun?.end;
  delete job.report?.end;
  job.pausedAt = null;
  await noteRequeued(tx, job);
  // The last run may have met a site that was broken, or that blocked the browser.
  await tx.delete(robotsFiles).where(eq(robotsFiles.jobId, job.id));
  await tx.delete(passes).where(eq(passes.jobId, job.id));
  await addSubscribedHooks(tx, job);
}
