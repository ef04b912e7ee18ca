import { type BucketKeys, type DestinationStatus, type Job, LonglineError } from "@longline/core";
import { isNotNull, sql } from "drizzle-orm";
import type { Context } from "../context.ts";
import { type JobRow, lockJob } from "../jobs/job-row.ts";
import type { Sql } from "../sql.ts";
import { abandon } from "./finish.ts";
import type { NewDestination } from "./job-steps.ts";
import { type DestinationRow, isDone, lockDestination, readRow, saveDestination, statusOf, unfinish } from "./row.ts";
import { destinations } from "./schema.ts";

// What callers and operators ask of destinations.

export function readDestinationStatus({ database }: Context, job: Job): Promise<DestinationStatus | undefined> {
  return database.use(async (db) => {
    const row = await readRow(db, job.id);
    return row && statusOf(db, row, job);
  });
}

/** Where a job writes to. Its stored keys are never read back for a caller. */
export async function readLocation(
  { database }: Context,
  jobId: string,
): Promise<Omit<NewDestination, "keys"> | undefined> {
  const row = await database.use((db) => readRow(db, jobId));
  return row && { name: row.name, url: row.url, format: row.format, endpoint: row.endpoint, region: row.region };
}

function change(
  { database }: Context,
  jobId: string,
  work: (tx: Sql, row: DestinationRow, job: JobRow) => Promise<void> | void,
): Promise<DestinationStatus> {
  return database.transaction(async (tx) => {
    const job = await lockJob(tx, jobId);
    const row = await lockDestination(tx, jobId);
    if (!job || job.purging || !row) throw new LonglineError("not_found", "The job has expired.");
    await work(tx, row, job);
    await saveDestination(tx, row);
    return statusOf(tx, row, job);
  });
}

/** Has a destination tried again now, even one that was abandoned. `keys` are null for an operator's. */
export function resumeDestination(context: Context, jobId: string, keys: BucketKeys | null) {
  return change(context, jobId, (_tx, row) => {
    const wasAbandoned = row.isAbandoned;
    Object.assign(row, { isAbandoned: false, failures: 0, failingSince: null, error: null });
    row.keys = keys && context.vault.seal(keys);
    // A courier that holds it has the old keys.
    if (!row.finishedAt) Object.assign(row, { lease: null, availableAt: row.now, lookAt: row.now });
    if (wasAbandoned) unfinish(row);
  });
}

/** Erases the keys, and gives up whatever is still to be written. */
export function abandonDestination(context: Context, jobId: string) {
  return change(context, jobId, async (tx, row, job) => {
    if (isDone(row, job)) row.keys = null;
    else if (!row.isAbandoned) await abandon(tx, row, job, ["It was given up on request.", row.error].join(" ").trim());
  });
}

/** The destinations that are not finished, and for how long the one that has failed longest has done so. */
export async function readDestinationBacklog({ database }: Context) {
  const { failures, failingSince, finishedAt, availableAt } = destinations;
  const [backlog = { writing: 0, failing: 0, failingSeconds: 0 }] = await database.use((db) =>
    db
      .select({
        writing: sql<number>`count(*) filter (where ${failures} = 0 and ${finishedAt} is null)::int`,
        failing: sql<number>`count(*) filter (where ${failures} > 0)::int`,
        failingSeconds: sql<number>`coalesce(extract(epoch from now() - min(${failingSince})), 0)::float8`,
      })
      .from(destinations)
      .where(isNotNull(availableAt)),
  );
  return backlog;
}
