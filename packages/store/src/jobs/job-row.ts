import { type Failure, hasEnded, type JobStatus, LonglineError } from "@longline/core";
import { getTableColumns, type SQL, sql } from "drizzle-orm";
import { toSnakeCase } from "drizzle-orm/casing";
import { MAY_RUN_LOW } from "../credits/balance.ts";
import { charge, feeOf, mostItCanCost, usageUpsert } from "../credits/charge.ts";
import { rowsOf, type Sql } from "../database.ts";
import { addHooks, announce } from "../outbox/hooks.ts";
import { rowReader } from "../row-reader.ts";
import { jobs } from "../schema.ts";

/** While a transaction holds a job's row, its steps change this copy and `saveJob` writes it once. */
export type JobRow = typeof jobs.$inferSelect & {
  /** Its team has a budget, or a cap on running jobs. */
  teamIsLimited: boolean;
  /** Its team has a budget, and has not been told in this period that it runs low. */
  teamMayRunLow: boolean;
  /** Charged in this transaction, and not yet in the team's usage. */
  creditsUnsaved: number;
  tokensUnsaved: number;
};

const ofTeam = (condition: SQL) => sql<boolean>`(select ${condition} from teams where teams.id = jobs.team_id)`;

/** The team's facts come along with the row, so that a team with no limits pays no statement for them. */
export const JOB_ROW = {
  ...getTableColumns(jobs),
  teamIsLimited: ofTeam(sql`credit_limit is not null or max_running_jobs is not null`),
  teamMayRunLow: ofTeam(MAY_RUN_LOW),
  creditsUnsaved: sql<number>`0`,
  tokensUnsaved: sql<number>`0`,
};

export const JOB_READER = rowReader(jobs);

export async function lockJob(tx: Sql, id: string): Promise<JobRow | undefined> {
  const [job] = await rowsOf<JobRow>(
    tx,
    sql`select ${JOB_READER.columns}, ${JOB_ROW.teamIsLimited} as "teamIsLimited",
        ${JOB_ROW.teamMayRunLow} as "teamMayRunLow", 0 as "creditsUnsaved", 0 as "tokensUnsaved"
      from jobs where id = ${id} for no key update`,
  );
  return job && JOB_READER.revive(job);
}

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
  ...(["tokensUsed", "modelKey"] as const),
].map((name) => [name, toSnakeCase(jobs[name].name)] as const);
const PROGRESS_COLUMNS = sql.raw(PROGRESS.map(([, column]) => column).join(", "));

/** Also settles its credits: what was charged goes to the team's usage, and what it can no longer use is released. */
export async function saveJob(tx: Sql, job: JobRow): Promise<void> {
  job.creditsReserved = Math.min(job.creditsReserved, mostItCanCost(job));
  const progress = JSON.stringify(Object.fromEntries(PROGRESS.map(([name, column]) => [column, job[name]])));
  await tx.execute(sql`
    ${job.creditsUnsaved + job.tokensUnsaved > 0 ? sql`with charged as (${usageUpsert(job)})` : sql``}
    update jobs set
      (${PROGRESS_COLUMNS}) = (select ${PROGRESS_COLUMNS} from json_populate_record(null::jobs, ${progress})),
      started_at = case when ${job.status !== "queued"} then coalesce(started_at, now()) end,
      ended_at = case when ${hasEnded(job)} then now() end
    where id = ${job.id}`);
  job.creditsUnsaved = 0;
  job.tokensUnsaved = 0;
}

/** Until its start page has answered, a map's one open page is no link. */
const hasLinks = (map: JobRow) => map.knownPages > (map.landedUrl === null ? map.openPages : 0);

function hasEarnedFee(job: JobRow): boolean {
  if (job.status === "cancelled") return false;
  // A search has its hits even when their pages run out of time.
  return job.kind === "map" ? hasLinks(job) : job.kind === "search" || job.status === "completed";
}

/** Cancels the parts that still run. If nothing is to be retained, nobody needs any of them now. */
async function endParts(tx: Sql, job: JobRow): Promise<void> {
  const running = await rowsOf<{ id: string }>(
    tx,
    sql`select id from jobs where parent_id = ${job.id} and ended_at is null`,
  );
  for (const { id } of running) {
    const part = await lockJob(tx, id);
    if (part && !part.endedAt) await endJob(tx, part, "cancelled");
  }
  if (!job.spec.scrape.zeroDataRetention) return;
  await tx.execute(sql`update jobs set handed_over_at = greatest(now(), ended_at) where parent_id = ${job.id}`);
}

/** Ends the job. Pages still open stay as they are, so this costs the same for a million as for one. */
export async function endJob(
  tx: Sql,
  job: JobRow,
  status: Exclude<JobStatus, "queued" | "running">,
  failure: Failure | null = null,
): Promise<void> {
  job.status = status;
  job.failure = failure;
  job.retryingPages = 0;
  job.modelKey = null;
  if (job.kind === "extract" || job.kind === "check") await endParts(tx, job);
  if (hasEarnedFee(job)) charge(job, feeOf(job));
  const { documents, errors, creditsUsed } = job;
  await announce(tx, job, status, [{ detail: { end: { status, documents, errors, creditsUsed, failure } } }]);
  await saveJob(tx, job);
}

/** Sets a completed job running again. Its new events come after those of its last run. */
export async function reopenJob(tx: Sql, job: JobRow): Promise<void> {
  if (job.parentId)
    throw new LonglineError("conflict", `The job is a part of ${job.parentId}, and cannot be reopened.`);
  if (job.spec.scrape.llm?.own?.hasKey && !job.modelKey) {
    const message = "The job's llmApiKey was erased when it ended. Send the URLs again, together with the key.";
    throw new LonglineError("conflict", message);
  }
  job.status = "running";
  job.reopenings++;
  await addHooks(tx, job);
}
