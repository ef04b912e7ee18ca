import { type DestinationStatus, type Job, MANIFEST_NAME } from "@longline/core";
import { and, eq, getTableColumns, sql } from "drizzle-orm";
import type { Sql } from "../sql.ts";
import { destinationParts, destinations } from "./schema.ts";

/** While a transaction holds the row, its steps change this copy and `saveDestination` writes it once. */
export type DestinationRow = typeof destinations.$inferSelect & {
  /** Postgres's clock. */
  now: Date;
};

const ROW = { ...getTableColumns(destinations), now: sql`now()`.mapWith(destinations.lookAt) };

const select = (db: Sql, jobId: string) => db.select(ROW).from(destinations).where(eq(destinations.jobId, jobId));

export const readRow = async (db: Sql, jobId: string): Promise<DestinationRow | undefined> =>
  (await select(db, jobId))[0];

export const lockDestination = async (tx: Sql, jobId: string): Promise<DestinationRow | undefined> =>
  (await select(tx, jobId).for("no key update"))[0];

export async function saveDestination(tx: Sql, { jobId, now: _, ...row }: DestinationRow): Promise<void> {
  await tx.update(destinations).set(row).where(eq(destinations.jobId, jobId));
}

export const after = ({ now }: DestinationRow, ms: number) => new Date(now.getTime() + ms);

/** There is more to write, so a courier is to come back. One that has been abandoned stays so. */
export function unfinish(row: DestinationRow): void {
  if (row.isAbandoned || !row.finishedAt) return;
  row.finishedAt = null;
  if (!row.lease) row.availableAt = row.now;
}

export const isDone = (row: DestinationRow, job: Pick<Job, "reopenings">): boolean =>
  row.finishedAt !== null && !row.isAbandoned && row.run === job.reopenings;

export const isWrittenPartOf = (jobId: string) =>
  and(eq(destinationParts.jobId, jobId), eq(destinationParts.state, "written"));

export async function statusOf(db: Sql, row: DestinationRow, job: Pick<Job, "reopenings">): Promise<DestinationStatus> {
  const [written = { parts: 0, rows: 0 }] = await db
    .select({ parts: sql<number>`count(*)::int`, rows: sql<number>`coalesce(sum(${destinationParts.rows}), 0)::int` })
    .from(destinationParts)
    .where(isWrittenPartOf(row.jobId));
  const { url, format, error } = row;
  if (isDone(row, job)) return { url, format, status: "done", ...written, manifest: `${url}/${MANIFEST_NAME}` };
  if (error === null) return { url, format, status: "writing", ...written };
  return { url, format, status: row.isAbandoned ? "abandoned" : "failing", ...written, error };
}
