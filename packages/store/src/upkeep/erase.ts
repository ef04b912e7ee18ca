import type { Job } from "@longline/core";
import { sql } from "drizzle-orm";
import type { Context } from "../context.ts";
import { arrayOf, inMs, rowsOf } from "../sql.ts";
import { JOBS_PER_STEP, purgeSome } from "./expire.ts";

// For jobs with `zeroDataRetention`.

const RETAINS_NOTHING = sql`spec -> 'scrape' ->> 'zeroDataRetention' = 'true'`;
// A job that was reopened has new results, so an earlier hand-over no longer counts.
const IS_UNREAD = sql`ended_at is not null and (handed_over_at is null or handed_over_at < ended_at)`;
// A gateway that lives has answered and erased its job by then.
const ABANDONED_MS = 5_000;

/** Starts the grace, unless the job has been reopened since it was read as `job`. */
export async function markForErasure(
  { database }: Context,
  { id, endedAt }: Pick<Job, "id" | "endedAt">,
): Promise<void> {
  await database.use((db) =>
    db.execute(sql`
      update jobs set handed_over_at = now()
      where id = ${id} and ${IS_UNREAD} and ended_at < ${endedAt}::timestamptz + interval '1 millisecond'`),
  );
}

/** Starts the grace of jobs whose own webhook has taken every page, and of awaited ones whose gateway is gone. */
export async function markDeliveredForErasure({ database }: Context): Promise<void> {
  const isAbandoned = sql`kind in ('scrape', 'map', 'search', 'ask') and ended_at < ${inMs(-ABANDONED_MS)}`;
  const isDelivered = sql`has_hooks and kind in ('batch', 'crawl') and exists (
    select from hooks
    where job_id = jobs.id and subscription_id is null and 'page' = any(events) and due_at is null and not exists (
      select from deliveries where job_id = jobs.id and hook_id = hooks.id and event = 'page' and status <> 'delivered'))`;
  await database.use((db) =>
    db.execute(sql`
      update jobs set handed_over_at = now() where id = any(array(
        select id from jobs where ${IS_UNREAD} and ${RETAINS_NOTHING} and (${isAbandoned} or ${isDelivered})
        for no key update skip locked))`),
  );
}

/** One small step in erasing jobs handed over more than `graceMs` ago with no delivery pending. False when there was none. */
export function eraseMarkedJobs({ database }: Context, graceMs: number): Promise<boolean> {
  const isDue = sql`handed_over_at < ${inMs(-graceMs)} and handed_over_at >= ended_at
    and not exists (select from hooks where job_id = jobs.id and due_at is not null)`;
  return database.transaction(async (tx) => {
    const due = await rowsOf<{ id: string }>(
      tx,
      sql`select id from jobs where ${isDue} order by handed_over_at limit ${JOBS_PER_STEP} for update skip locked`,
    );
    if (due.length === 0) return false;

    // Asked again now that the rows are held, as a replay may have come just before.
    const ids = sql`array(select id from jobs where id = any(${arrayOf(due, "uuid", (job) => job.id)}) and ${isDue})`;
    await tx.execute(sql`delete from idempotency_keys where job_id = any(${ids})`);
    await purgeSome(tx, ids);
    return true;
  });
}

/** Erases an awaited job that has ended. */
export async function eraseJob({ database }: Context, id: string): Promise<void> {
  for (let isGone = false; !isGone; ) {
    isGone = await database.transaction(async (tx) => {
      const [job] = await rowsOf<{ has_key: boolean }>(
        tx,
        sql`select (${RETAINS_NOTHING}) is not true as has_key from jobs where id = ${id} and ended_at is not null for update`,
      );
      // The key goes too, so that a repeat of the request is a new try.
      const ofTeam = sql`team_id = (select team_id from jobs where id = ${id})`;
      if (job?.has_key) await tx.execute(sql`delete from idempotency_keys where ${ofTeam} and job_id = ${id}`);
      return !job || purgeSome(tx, sql`array[${id}::uuid]`);
    });
  }
}

/** A worker saves robots.txt without holding its job, so a file can arrive after the job was erased. */
export async function deleteStrayRobotsFiles({ database }: Context): Promise<void> {
  await database.use((db) =>
    db.execute(sql`delete from robots_files where not exists (select from jobs where id = job_id)`),
  );
}
