import { eq } from "drizzle-orm";
import type { JobRow } from "../jobs/job-row.ts";
import { addEvents } from "../outbox/hooks.ts";
import { jobs } from "../schema.ts";
import { NOW, type Sql } from "../sql.ts";
import { type DestinationRow, statusOf } from "./row.ts";

// The two ends of a destination. Both need the job's row to be held, and both send its final event if that is waiting.

async function releaseEvent(tx: Sql, row: DestinationRow, job: JobRow): Promise<void> {
  const { heldEvent } = row;
  row.heldEvent = null;
  if (!heldEvent || job.status === "queued" || job.status === "running") return;
  await addEvents(tx, job, job.status, [{ detail: { ...heldEvent, destination: await statusOf(tx, row, job) } }]);
}

/** The manifest has been written, so the caller has all the results. */
export async function finish(tx: Sql, row: DestinationRow, job: JobRow): Promise<void> {
  row.finishedAt = row.now;
  await releaseEvent(tx, row, job);
  if (job.spec.scrape.zeroDataRetention) {
    await tx.update(jobs).set({ markedForErasureAt: NOW }).where(eq(jobs.id, job.id));
  }
}

export async function abandon(tx: Sql, row: DestinationRow, job: JobRow, error: string): Promise<void> {
  Object.assign(row, { isAbandoned: true, finishedAt: row.now, error, keys: null, lease: null, availableAt: null });
  await releaseEvent(tx, row, job);
}
