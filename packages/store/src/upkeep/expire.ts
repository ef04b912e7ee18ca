import { and, lt, not, type SQL, sql } from "drizzle-orm";
import type { PgTable } from "drizzle-orm/pg-core";
import { countHolders } from "../cache/bodies.ts";
import type { Context } from "../context.ts";
import { destinationParts, destinations } from "../destinations/schema.ts";
import { cookieJars, entries, lanes, pages, passes, robotsFiles } from "../frontier/schema.ts";
import { IDEMPOTENCY_MS } from "../jobs/idempotency.ts";
import { deliveries, hooks, replacedDocuments } from "../outbox/schema.ts";
import { assets, results } from "../results/schema.ts";
import { idempotencyKeys, jobs } from "../schema.ts";
import { crawlGaps, gonePages } from "../series/schema.ts";
import { skippedUrls } from "../skips/schema.ts";
import type { Sql } from "../sql.ts";
import { arrayOf, inMs, rowsOf } from "../sql.ts";
import { outputs, tasks } from "../tasks/schema.ts";
import { crawlMarks, suspectLinks, waitingCopies } from "../traps/schema.ts";

export const JOBS_PER_STEP = 200;
const ROWS_PER_STEP = 2_000;

const TABLES_OF_A_JOB = [
  destinations,
  destinationParts,
  deliveries,
  replacedDocuments,
  hooks,
  tasks,
  outputs,
  assets,
  cookieJars,
  crawlGaps,
  crawlMarks,
  suspectLinks,
  waitingCopies,
  gonePages,
  skippedUrls,
  results,
  entries,
  pages,
  lanes,
  robotsFiles,
  passes,
];

/** For a statement on `jobs`: its destination is not finished, or was only after `since`. */
export const destinationIsWanted = (since: SQL): SQL => sql`exists (
  select from destinations where job_id = jobs.id
    and (finished_at is null or finished_at > ${since} or (run <> reopenings and not is_abandoned)))`;

/** Deletes a step's worth of rows, and says whether more may be left. */
export async function deleteSome(tx: Sql, table: PgTable, where: SQL): Promise<boolean> {
  const { rowCount } = await tx.execute(
    sql`delete from ${table} where ctid = any(array(select ctid from ${table} where ${where} limit ${ROWS_PER_STEP}))`,
  );
  return rowCount === ROWS_PER_STEP;
}

/** Like `deleteSome`, for results. Also releases their bodies. */
async function deleteSomeResults(tx: Sql, where: SQL): Promise<boolean> {
  const rows = await rowsOf<{ body_id: string | null }>(
    tx,
    sql`delete from results where ctid = any(array(select ctid from results where ${where} limit ${ROWS_PER_STEP}))
      returning body_id`,
  );
  await countHolders(
    tx,
    [],
    rows.flatMap((row) => row.body_id ?? []),
  );
  return rows.length === ROWS_PER_STEP;
}

/** Deletes a step's worth of the jobs in the array `ids`, whose rows are held. True once they are gone. */
export async function purgeSome(tx: Sql, ids: SQL): Promise<boolean> {
  const isInIds = sql`${jobs.id} = any(${ids})`;
  for (const table of TABLES_OF_A_JOB) {
    const ofJobs = sql`job_id = any(${ids})`;
    if (!(await (table === results ? deleteSomeResults(tx, ofJobs) : deleteSome(tx, table, ofJobs)))) continue;
    await tx
      .update(jobs)
      .set({ purging: true })
      .where(and(isInIds, not(jobs.purging)));
    return false;
  }
  await tx.delete(jobs).where(isInIds);
  return true;
}

/**
 * One small step in deleting jobs that ended over `retentionMs` ago and that no delivery, destination or parent needs. False
 * when there was none.
 */
export function deleteExpiredJobs({ database }: Context, retentionMs: number): Promise<boolean> {
  const isStillNeeded = sql`(
    exists (select from hooks where job_id = jobs.id and (due_at is not null or gave_up_at > ${inMs(-retentionMs)}))
    or ${destinationIsWanted(inMs(-retentionMs))}
    or exists (select from jobs as parent where parent.id = jobs.parent_id and parent.ended_at is null))`;
  return database.transaction(async (tx) => {
    const expired = await tx
      .select({ id: jobs.id })
      .from(jobs)
      .where(and(lt(jobs.endedAt, inMs(-retentionMs)), not(isStillNeeded)))
      .orderBy(jobs.endedAt)
      .limit(JOBS_PER_STEP)
      .for("update", { skipLocked: true });
    if (expired.length === 0) return false;

    // Checked again now that the rows are locked, as a webhook replay may have committed just before.
    const ids = sql`array(select id from jobs where id = any(${arrayOf(expired, "uuid", (job) => job.id)}) and not ${isStillNeeded})`;
    await purgeSome(tx, ids);
    return true;
  });
}

/** One small step in deleting old idempotency keys. True when more may be left. */
export function deleteExpiredKeys({ database }: Context): Promise<boolean> {
  return database.use((db) => deleteSome(db, idempotencyKeys, lt(idempotencyKeys.createdAt, inMs(-IDEMPOTENCY_MS))));
}
