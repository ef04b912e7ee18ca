import type { Job } from "@longline/core";
import { and, eq, isNotNull, lt, or, sql } from "drizzle-orm";
import type { Context } from "../context.ts";
import { passes, robotsFiles } from "../frontier/schema.ts";
import { idempotencyKeys, jobs } from "../schema.ts";
import { skippedUrls } from "../skips/schema.ts";
import { arrayOf, inMs, isAmong, NOW } from "../sql.ts";
import { crawlMarks, suspectLinks, waitingCopies } from "../traps/schema.ts";
import { destinationIsWanted, JOBS_PER_STEP, purgeSome } from "./expire.ts";

// A job with `zeroDataRetention` is marked for erasure once its caller has the results, and erased after a grace
// period.

const RETAINS_NOTHING = sql`spec -> 'scrape' ->> 'zeroDataRetention' = 'true'`;
// A job that was reopened has new results, so a mark from before its last end does not count.
const IS_ENDED_AND_UNMARKED = sql`ended_at is not null and (handed_over_at is null or handed_over_at < ended_at)`;
// This long after a job ends, a gateway that is still running has answered its caller and erased the job.
const ABANDONED_MS = 5_000;

/** Marks a job for erasure, unless it has been reopened since the caller read `endedAt`. */
export async function markForErasure(
  { database }: Context,
  { id, endedAt }: Pick<Job, "id" | "endedAt">,
): Promise<void> {
  // `ended_at` has microseconds, which the Date has lost.
  const isSameEnd = lt(jobs.endedAt, sql`${endedAt}::timestamptz + interval '1 millisecond'`);
  await database.use((db) =>
    db
      .update(jobs)
      .set({ markedForErasureAt: NOW })
      .where(and(eq(jobs.id, id), IS_ENDED_AND_UNMARKED, isSameEnd)),
  );
}

/** Marks for erasure the jobs whose own webhook has accepted every page, and those whose waiting gateway is gone. */
export async function markDeliveredForErasure({ database }: Context): Promise<void> {
  const isAbandoned = sql`kind in ('scrape', 'map', 'search', 'ask') and ended_at < ${inMs(-ABANDONED_MS)}`;
  const isDelivered = sql`has_hooks and kind in ('batch', 'crawl') and exists (
    select from hooks
    where job_id = jobs.id and subscription_id is null and active and 'page' = any(events) and due_at is null and not exists (
      select from deliveries where job_id = jobs.id and hook_id = hooks.id and event = 'page' and status <> 'delivered'))`;
  await database.use((db) => {
    const finished = db
      .select({ id: jobs.id })
      .from(jobs)
      .where(and(IS_ENDED_AND_UNMARKED, RETAINS_NOTHING, or(isAbandoned, isDelivered)))
      .for("no key update", { skipLocked: true });
    return db.update(jobs).set({ markedForErasureAt: NOW }).where(isAmong(jobs.id, finished));
  });
}

/**
 * One small step in erasing jobs that were marked over `graceMs` ago and have no delivery or file to write.
 * False when there was none.
 */
export function eraseMarkedJobs({ database }: Context, graceMs: number): Promise<boolean> {
  const isDue = sql`handed_over_at < ${inMs(-graceMs)} and handed_over_at >= ended_at
    and not exists (select from hooks where job_id = jobs.id and due_at is not null)
    and not ${destinationIsWanted(inMs(-graceMs))}`;
  return database.transaction(async (tx) => {
    const due = await tx
      .select({ id: jobs.id })
      .from(jobs)
      .where(isDue)
      .orderBy(jobs.markedForErasureAt)
      .limit(JOBS_PER_STEP)
      .for("update", { skipLocked: true });
    if (due.length === 0) return false;

    // Checked again now that the rows are locked, as a webhook replay may have committed just before.
    const ids = sql`array(select id from jobs where id = any(${arrayOf(due, "uuid", (job) => job.id)}) and ${isDue})`;
    await tx.delete(idempotencyKeys).where(sql`${idempotencyKeys.jobId} = any(${ids})`);
    await purgeSome(tx, ids);
    return true;
  });
}

/** Erases an ended job at once, after the gateway has answered the caller who waited for it. */
export async function eraseJob({ database }: Context, id: string): Promise<void> {
  for (let isGone = false; !isGone; ) {
    isGone = await database.transaction(async (tx) => {
      const [job] = await tx
        .select({ teamId: jobs.teamId, mayHaveKey: sql<boolean>`(${RETAINS_NOTHING}) is not true` })
        .from(jobs)
        .where(and(eq(jobs.id, id), isNotNull(jobs.endedAt)))
        .for("update");
      // Its idempotency key is deleted too, so that a repeat of the request runs again.
      if (job?.mayHaveKey) {
        await tx
          .delete(idempotencyKeys)
          .where(and(eq(idempotencyKeys.teamId, job.teamId), eq(idempotencyKeys.jobId, id)));
      }
      return !job || purgeSome(tx, sql`array[${id}::uuid]`);
    });
  }
}

/**
 * Deletes the rows of jobs that are gone. A worker saves robots.txt and a site's pass without holding its job, so they
 * can arrive late. The other tables are unknown to a courier of the first release, which may have deleted the job.
 */
export async function deleteStrayRows({ database }: Context): Promise<void> {
  for (const table of [robotsFiles, passes, skippedUrls, suspectLinks, waitingCopies, crawlMarks]) {
    // Steps from job to job through the primary key, so the cost does not grow with a job's rows.
    await database.use((db) =>
      db.execute(sql`
        with recursive owners (id) as (
          (select job_id from ${table} order by job_id limit 1)
          union all
          select (select job_id from ${table} where job_id > owners.id order by job_id limit 1)
          from owners where id is not null
        )
        delete from ${table} where job_id = any(array(
          select id from owners where not exists (select from jobs where jobs.id = owners.id)))`),
    );
  }
}
