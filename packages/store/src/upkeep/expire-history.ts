import { and, eq, lt, notExists, sql } from "drizzle-orm";
import { baselines } from "../changes/schema.ts";
import type { Context } from "../context.ts";
import { checkPages, checks, monitors } from "../monitors/schema.ts";
import { inMs, isAnyOf, rowsOf } from "../sql.ts";
import { deleteSome, JOBS_PER_STEP } from "./expire.ts";

// Each function here deletes a little at a time, and returns true when more may be left.

const DELETED_MONITORS = sql`array(select id from monitors where status = 'deleted')`;

/** Checks that are older than their monitor's retention, and all those of a deleted one once their jobs have ended. */
export function deleteExpiredChecks({ database }: Context): Promise<boolean> {
  return database.transaction(async (tx) => {
    const expired = await rowsOf<{ id: string }>(
      tx,
      sql`
        select old.id from monitors, lateral (
          select id from checks where monitor_id = monitors.id
            and created_at < case when monitors.status = 'deleted' then 'infinity' else now() - retention_days * interval '1 day' end
            and not exists (select from jobs where jobs.id = checks.id and ended_at is null)
          order by created_at limit ${JOBS_PER_STEP} for update skip locked
        ) as old limit ${JOBS_PER_STEP}`,
    );
    if (expired.length === 0) return false;
    const ids = expired.map(({ id }) => id);
    const hasMorePages = await deleteSome(tx, checkPages, isAnyOf(checkPages.checkId, ids));
    if (!hasMorePages) await tx.delete(checks).where(isAnyOf(checks.id, ids));
    return true;
  });
}

/** Baselines that nothing has compared with for `lifeMs`, and then deleted monitors with theirs. */
export function deleteExpiredBaselines({ database }: Context, lifeMs: number): Promise<boolean> {
  return database.use(async (db) => {
    if (await deleteSome(db, baselines, lt(baselines.scrapedAt, inMs(-lifeMs)))) return true;
    if (await deleteSome(db, baselines, sql`monitor_id = any(${DELETED_MONITORS})`)) return true;
    const itsChecks = db.select({ id: checks.id }).from(checks).where(eq(checks.monitorId, monitors.id));
    const itsBaselines = db.select({ key: baselines.key }).from(baselines).where(eq(baselines.monitorId, monitors.id));
    await db.delete(monitors).where(and(eq(monitors.status, "deleted"), notExists(itsChecks), notExists(itsBaselines)));
    return false;
  });
}
