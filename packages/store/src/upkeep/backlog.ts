import type { JobKind } from "@longline/core";
import { count, isNull, type SQL, sql } from "drizzle-orm";
import type { Context } from "../context.ts";
import { jobs } from "../schema.ts";
import { rowsOf } from "../sql.ts";

interface Backlog {
  kind: JobKind;
  /** Only `pausedJobs` counts those that are paused. */
  jobs: number;
  pausedJobs: number;
  openPages: number;
  oldestSeconds: number;
}

interface OutboxBacklog {
  pending: number;
  oldestSeconds: number;
  /** Leaves out receivers that are failing, so it measures the couriers. */
  lagSeconds: number;
}

const MOST_EVENTS_COUNTED = 100_000;

const UNLESS_PAUSED = sql`filter (where ${jobs.pausedAt} is null)`;

const secondsSince = (moment: SQL) => sql<number>`greatest(0, extract(epoch from now() - ${moment}))::float8`;

/** For each kind that has a running job. It reads the jobs' own counters, and no page. */
export function readBacklog({ database }: Context): Promise<Backlog[]> {
  return database.use((db) =>
    db
      .select({
        kind: jobs.kind,
        jobs: sql<number>`count(*) ${UNLESS_PAUSED}::int`,
        pausedJobs: count(jobs.pausedAt),
        openPages: sql<number>`coalesce(sum(${jobs.openPages}) ${UNLESS_PAUSED}, 0)::float8`,
        oldestSeconds: secondsSince(sql`min(${jobs.createdAt}) ${UNLESS_PAUSED}`),
      })
      .from(jobs)
      .where(isNull(jobs.endedAt))
      .groupBy(jobs.kind),
  );
}

/** Each `order by` makes the planner use the index of pending events, and keeps the oldest among those counted. */
export async function readOutboxBacklog({ database }: Context): Promise<OutboxBacklog> {
  const mostOverdue = sql`(
    select min(due_at) from hooks left join endpoints on key = endpoint_key
    where due_at <= now() and coalesce(failures, 0) = 0)`;
  const [backlog] = await database.use((db) =>
    rowsOf<OutboxBacklog>(
      db,
      sql`
        select count(*)::int as pending, ${secondsSince(sql`min(queued_at)`)} as "oldestSeconds",
          ${secondsSince(mostOverdue)} as "lagSeconds"
        from (
          select queued_at from (select id from hooks where due_at is not null order by due_at) as hook, lateral (
            select queued_at from deliveries where hook_id = hook.id and status = 'pending'
            order by stage, next_attempt_at limit ${MOST_EVENTS_COUNTED}
          ) as of_hook limit ${MOST_EVENTS_COUNTED}
        ) as counted`,
    ),
  );
  return backlog as OutboxBacklog;
}
