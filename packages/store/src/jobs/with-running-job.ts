import { isOutage } from "@longline/core";
import type { Context } from "../context.ts";
import { announceLowCredits } from "../credits/low.ts";
import type { Sql } from "../sql.ts";
import type { JobRow } from "./job-row.ts";
import { lockJob } from "./job-row.ts";

/**
 * Runs `work` in a transaction that has locked the job, and afterwards warns the team if its credits have run low.
 * Returns undefined when the job has ended or does not exist.
 */
export async function withRunningJob<Result>(
  context: Context,
  jobId: string,
  work: (tx: Sql, job: JobRow) => Promise<Result>,
): Promise<Result | undefined> {
  const done = await context.database.transaction(async (tx) => {
    const job = await lockJob(tx, jobId);
    if (!job || job.endedAt) return undefined;
    const usedBefore = job.creditsUsed;
    return { job, result: await work(tx, job), charged: job.creditsUsed > usedBefore };
  });
  if (done?.charged && done.job.teamMayRunLow) {
    await announceLowCredits(context, done.job.teamId).catch((error: unknown) => {
      // The work is committed, and upkeep checks every team's credits again later.
      if (!isOutage(error)) throw error;
    });
  }
  return done?.result;
}
