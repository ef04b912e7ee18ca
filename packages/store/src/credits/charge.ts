import { hasEnded } from "@longline/core";
import { type SQL, sql } from "drizzle-orm";
import type { JobRow } from "../jobs/job-row.ts";

export const NO_KEY = "00000000-0000-0000-0000-000000000000";
export const MAP_CREDITS = 1;
const SHARDS = 32;
// What the column holds.
const MOST_RESERVED = 2 ** 31 - 1;

/** What the rest of a job costs if every page succeeds. */
export function mostItCanCost(job: JobRow): number {
  if (hasEnded(job)) return 0;
  if (job.kind === "map") return MAP_CREDITS;
  if (!job.spec.crawl) return job.openPages;
  // An error page counts towards the limit and is free, until a retry replaces it.
  return Math.min(Math.max(0, job.spec.crawl.limit - job.documents) + job.retryingPages, MOST_RESERVED);
}

/** Moves credits from reserved to used. `saveJob` writes them to the team's usage. */
export function charge(job: JobRow, credits: number): void {
  job.creditsUsed += credits;
  job.creditsReserved = Math.max(0, job.creditsReserved - credits);
  job.creditsUnsaved += credits;
}

/** The statement that adds a job's new charges to its team's usage. */
export function usageUpsert({ id, teamId, keyId, creditsUnsaved }: JobRow): SQL {
  const shard = Number.parseInt(id.slice(-2), 16) % SHARDS;
  return sql`
    insert into credit_usage (team_id, day, key_id, shard, credits)
    values (${teamId}, (now() at time zone 'utc')::date, ${keyId ?? NO_KEY}, ${shard}, ${creditsUnsaved})
    on conflict (team_id, day, key_id, shard) do update set credits = credit_usage.credits + excluded.credits`;
}
