import { type BucketKeys, type Location, LonglineError, splitBucketUrl } from "@longline/core";
import { eq } from "drizzle-orm";
import { hashKey } from "../hash-key.ts";
import type { JobRow } from "../jobs/job-row.ts";
import type { EventDetail } from "../outbox/schema.ts";
import { jobs } from "../schema.ts";
import type { Sql } from "../sql.ts";
import type { Vault } from "../vault.ts";
import { lockDestination, saveDestination, statusOf, unfinish } from "./row.ts";
import { destinations } from "./schema.ts";

// What creating, ending and reopening a job do to its destination, in their own transactions.

/** Its URL is the job's own: it has no placeholder. */
export interface NewDestination extends Location {
  /** Set for an operator's destination, which stores no keys. */
  name: string | null;
  keys: BucketKeys | null;
}

export function prefixInUse(cause: string): LonglineError {
  const fix = "Choose another prefix, or put {jobId} in it, as in s3://bucket/prefix/{jobId}.";
  return new LonglineError("conflict", `destination: ${cause}. ${fix}`);
}

export async function addDestination(tx: Sql, vault: Vault, job: JobRow, destination: NewDestination): Promise<void> {
  const { url, endpoint, keys } = destination;
  // Both of a server's schemes lead to the same files.
  const server = endpoint?.replace(/^https?:/, "") ?? "";
  const [prefixKey, bucketKey] = [hashKey(`${server} ${url}`), hashKey(`${server} ${splitBucketUrl(url).bucket}`)];
  const { rowCount } = await tx
    .insert(destinations)
    .values({ ...destination, jobId: job.id, prefixKey, bucketKey, keys: keys && vault.seal(keys) })
    .onConflictDoNothing();
  if (rowCount === 1) return;

  const [other] = await tx
    .select({ id: jobs.id, teamId: jobs.teamId })
    .from(destinations)
    .innerJoin(jobs, eq(jobs.id, destinations.jobId))
    .where(eq(destinations.prefixKey, prefixKey));
  throw prefixInUse(`${url} is already used by ${other?.teamId === job.teamId ? `job ${other.id}` : "another job"}`);
}

/** Keeps a job's final event until its manifest is written. If none will be, gives back the event to send now. */
export async function holdFinalEvent(tx: Sql, job: JobRow, detail: EventDetail): Promise<EventDetail | undefined> {
  const row = await lockDestination(tx, job.id);
  if (!row) return detail;
  if (row.isAbandoned) return { ...detail, destination: await statusOf(tx, row, job) };
  await saveDestination(tx, { ...row, heldEvent: detail });
  return undefined;
}

/** An event that is still held is dropped, as the manifest that it would name will never be written. */
export async function reopenDestination(tx: Sql, job: JobRow): Promise<void> {
  const row = await lockDestination(tx, job.id);
  if (!row || row.isAbandoned) return;
  if (!row.keys && !row.name) {
    const fix = `Give them again first, with PATCH /v1/jobs/${job.id}/destination.`;
    throw new LonglineError("conflict", `The keys to the job's destination were erased. ${fix}`);
  }
  unfinish(row);
  await saveDestination(tx, { ...row, heldEvent: null });
}
