import type { Job } from "@longline/core";
import { and, eq, getTableColumns, isNull, sql } from "drizzle-orm";
import type { Context } from "../context.ts";
import { IS_BATCH_OR_CRAWL, jobs } from "../schema.ts";
import { rowsOf } from "../sql.ts";

export interface EndedJob extends Job {
  endedAtMs: number;
  /** `ended_at` to the microsecond, which a Date would round. */
  exactEnd: string;
}

interface EndedQuery {
  sinceMs: number;
  /** The last job of the page before. */
  after?: EndedJob | undefined;
  limit: number;
}

const ofTeam = (teamId: string) => and(eq(jobs.teamId, teamId), IS_BATCH_OR_CRAWL, isNull(jobs.parentId));

/** The clock that stamps `ended_at`. Gateways' own clocks may disagree with it and with each other. */
export async function readClockMs({ database }: Context): Promise<number> {
  const [row] = await database.use((db) =>
    rowsOf<{ ms: number }>(db, sql`select floor(extract(epoch from now()) * 1000)::float8 as ms`),
  );
  return Number(row?.ms);
}

/** A team's batches and crawls that have not ended, oldest first. */
export function runningJobs({ database }: Context, teamId: string): Promise<Job[]> {
  return database.use((db) =>
    db
      .select()
      .from(jobs)
      .where(and(ofTeam(teamId), isNull(jobs.endedAt)))
      .orderBy(jobs.createdAt),
  );
}

/** A team's batches and crawls that ended at or after `sinceMs`, in that order. */
export function endedJobs({ database }: Context, teamId: string, query: EndedQuery): Promise<EndedJob[]> {
  const { sinceMs, after, limit } = query;
  const from = after?.exactEnd ?? new Date(sinceMs).toISOString();
  return database.use((db) =>
    db
      .select({
        ...getTableColumns(jobs),
        endedAtMs: sql<number>`floor(extract(epoch from ended_at) * 1000)::float8`,
        exactEnd: sql<string>`ended_at::text`,
      })
      .from(jobs)
      .where(
        and(
          ofTeam(teamId),
          sql`ended_at >= ${from}::timestamptz`,
          after && sql`(ended_at > ${from}::timestamptz or id > ${after.id}::uuid)`,
        ),
      )
      .orderBy(jobs.endedAt, jobs.id)
      .limit(limit),
  );
}
