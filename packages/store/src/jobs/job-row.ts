import { type Failure, hasEnded, type JobStatus } from "@longline/core";
import { and, eq, getTableColumns, isNotNull, type SQL, sql } from "drizzle-orm";
import { MAY_RUN_LOW } from "../credits/balance.ts";
import { charge, MAP_CREDITS, mostItCanCost, usageUpsert } from "../credits/charge.ts";
import type { Sql } from "../database.ts";
import { addHooks, announce } from "../outbox/hooks.ts";
import { jobs, lanes } from "../schema.ts";

/** While a transaction holds a job's row, its steps change this copy and `saveJob` writes it once. */
export type JobRow = typeof jobs.$inferSelect & {
  /** Its team has a budget, or a cap on running jobs. */
  teamIsLimited: boolean;
  /** Its team has a budget, and has not been told in this period that it runs low. */
  teamMayRunLow: boolean;
  /** Charged in this transaction, and not yet in the team's usage. */
  creditsUnsaved: number;
};

const ofTeam = (condition: SQL) => sql<boolean>`(select ${condition} from teams where teams.id = jobs.team_id)`;

/** The team's facts come along with the row, so that a team with no limits pays no statement for them. */
export const JOB_ROW = {
  ...getTableColumns(jobs),
  teamIsLimited: ofTeam(sql`credit_limit is not null or max_running_jobs is not null`),
  teamMayRunLow: ofTeam(MAY_RUN_LOW),
  creditsUnsaved: sql<number>`0`,
};

export async function lockJob(tx: Sql, id: string): Promise<JobRow | undefined> {
  const [job] = await tx.select(JOB_ROW).from(jobs).where(eq(jobs.id, id)).for("no key update");
  return job;
}

/** Also settles its credits: what was charged goes to the team's usage, and what it can no longer use is released. */
export async function saveJob(tx: Sql, job: JobRow): Promise<void> {
  job.creditsReserved = Math.min(job.creditsReserved, mostItCanCost(job));
  const { teamIsLimited, teamMayRunLow, creditsUnsaved, ...row } = job;
  const { id, teamId, keyId, kind, dialect, spec, secrets, deadlineAt, createdAt, startedAt, endedAt, ...progress } =
    row;
  const update = tx
    .update(jobs)
    .set({
      ...progress,
      startedAt: job.status === "queued" ? null : sql`coalesce(started_at, now())`,
      endedAt: hasEnded(job) ? sql`now()` : null,
    })
    .where(eq(jobs.id, id));
  await (creditsUnsaved > 0 ? tx.execute(sql`with charged as (${usageUpsert(job)}) ${update.getSQL()}`) : update);
  job.creditsUnsaved = 0;
}

/** Until its start page has answered, a map's one open page is no link. */
const hasLinks = (map: JobRow) => map.knownPages > (map.landedUrl === null ? map.openPages : 0);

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
  if (job.openPages + job.openSitemaps > 0) {
    await tx.delete(lanes).where(and(eq(lanes.jobId, job.id), isNotNull(lanes.tier)));
  }
  if (job.kind === "map" && status !== "cancelled" && hasLinks(job)) charge(job, MAP_CREDITS);
  const { documents, errors, creditsUsed } = job;
  await announce(tx, job, status, [{ detail: { end: { status, documents, errors, creditsUsed, failure } } }]);
  await saveJob(tx, job);
}

/** Sets a completed job running again. Its new events come after those of its last run. */
export async function reopenJob(tx: Sql, job: JobRow): Promise<void> {
  job.status = "running";
  job.reopenings++;
  await addHooks(tx, job);
}
