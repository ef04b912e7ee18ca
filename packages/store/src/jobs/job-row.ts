import { type Failure, hasEnded, type JobStatus } from "@longline/core";
import { and, eq, isNotNull, sql } from "drizzle-orm";
import type { Sql } from "../database.ts";
import { addHooks, announce } from "../outbox/hooks.ts";
import { jobs, lanes } from "../schema.ts";

/** While a transaction holds a job's row, its steps change this copy and `saveJob` writes it once. */
export type JobRow = typeof jobs.$inferSelect;

export async function lockJob(tx: Sql, id: string): Promise<JobRow | undefined> {
  const [job] = await tx.select().from(jobs).where(eq(jobs.id, id)).for("no key update");
  return job;
}

export async function saveJob(tx: Sql, job: JobRow): Promise<void> {
  const { id, teamId, keyId, kind, dialect, spec, secrets, deadlineAt, createdAt, startedAt, endedAt, ...progress } =
    job;
  await tx
    .update(jobs)
    .set({
      ...progress,
      startedAt: job.status === "queued" ? null : sql`coalesce(started_at, now())`,
      endedAt: hasEnded(job) ? sql`now()` : null,
    })
    .where(eq(jobs.id, id));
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
  job.retryingPages = 0;
  if (job.openPages + job.openSitemaps > 0) {
    await tx.delete(lanes).where(and(eq(lanes.jobId, job.id), isNotNull(lanes.tier)));
  }
  const { documents, errors } = job;
  await announce(tx, job, status, [{ detail: { end: { status, documents, errors, failure } } }]);
  await saveJob(tx, job);
}

/** Sets a completed job running again. Its new events come after those of its last run. */
export async function reopenJob(tx: Sql, job: JobRow): Promise<void> {
  job.status = "running";
  job.reopenings++;
  await addHooks(tx, job);
}
