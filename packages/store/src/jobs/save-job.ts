import { hasEnded } from "@longline/core";
import { sql } from "drizzle-orm";
import { toSnakeCase } from "drizzle-orm/casing";
import { mostItCanCost, usageUpsert } from "../credits/charge.ts";
import { jobs } from "../schema.ts";
import type { Sql } from "../sql.ts";
import type { JobRow } from "./job-row.ts";

const PROGRESS = [
  ...(["status", "failure", "documents", "errors", "creditsUsed", "creditsReserved", "openPages"] as const),
  ...(["retryingPages", "openSitemaps", "knownPages", "knownSitemaps", "nextOrdinal", "nextPosition"] as const),
  ...([
    "nextSequence",
    "reopenings",
    "hasHooks",
    "landedUrl",
    "followsLinks",
    "markedForErasureAt",
    "purging",
  ] as const),
  ...(["tokensUsed", "modelKey", "outcomes", "fetchedBytes", "cacheHits", "browserMs"] as const),
  ...(["openCopies", "hasEntries", "hasSitemap", "seriesRun", "report", "trapState"] as const),
].map((name) => [name, toSnakeCase(jobs[name].name)] as const);
const PROGRESS_COLUMNS = sql.raw(PROGRESS.map(([, column]) => column).join(", "));

/** Writes the job's row. New charges go to the team's usage, and credits that the job cannot use are released. */
export async function saveJob(tx: Sql, job: JobRow): Promise<void> {
  job.creditsReserved = Math.min(job.creditsReserved, mostItCanCost(job));
  const progress = JSON.stringify(Object.fromEntries(PROGRESS.map(([name, column]) => [column, job[name]])));
  await tx.execute(sql`
    ${job.creditsUnsaved > 0 ? sql`with charged as (${usageUpsert(job, { credits: job.creditsUnsaved, tokens: 0 })})` : sql``}
    update jobs set
      (${PROGRESS_COLUMNS}) = (select ${PROGRESS_COLUMNS} from json_populate_record(null::jobs, ${progress})),
      started_at = case when ${job.status !== "queued"} then coalesce(started_at, now()) end,
      paused_at = case when ${!hasEnded(job)} then paused_at end,
      ended_at = case when ${hasEnded(job)} then now() end
    where id = ${job.id}`);
  job.creditsUnsaved = 0;
}
