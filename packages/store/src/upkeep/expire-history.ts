import { sql } from "drizzle-orm";
import { baselines } from "../changes/schema.ts";
import type { Context } from "../context.ts";
import { checkPages } from "../monitors/schema.ts";
import { arrayOf, inMs, rowsOf } from "../sql.ts";
import { deleteSome, JOBS_PER_STEP } from "./expire.ts";

// Each is one small step, and true when more may be left.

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
    const ids = arrayOf(expired, "uuid", (check) => check.id);
    if (!(await deleteSome(tx, checkPages, sql`check_id = any(${ids})`))) {
      await tx.execute(sql`delete from checks where id = any(${ids})`);
    }
    return true;
  });
}

/** Baselines that nothing has compared with for `lifeMs`, and then deleted monitors with theirs. */
export function deleteExpiredBaselines({ database }: Context, lifeMs: number): Promise<boolean> {
  return database.use(async (db) => {
    if (await deleteSome(db, baselines, sql`scraped_at < ${inMs(-lifeMs)}`)) return true;
    if (await deleteSome(db, baselines, sql`monitor_id = any(${DELETED_MONITORS})`)) return true;
    await db.execute(sql`
      delete from monitors where status = 'deleted'
        and not exists (select from checks where monitor_id = monitors.id)
        and not exists (select from baselines where monitor_id = monitors.id)`);
    return false;
  });
}
