import { and, eq, isNull, lt, not, sql } from "drizzle-orm";
import type { Context } from "../context.ts";
import { lockJob } from "../jobs/job-row.ts";
import { IS_BATCH_OR_CRAWL, jobs } from "../schema.ts";
import { arrayOf, rowsOf } from "../sql.ts";
import { countOutcome } from "./append-results.ts";
import { RESULT_COLUMNS, type ResultRow, resultOf } from "./result-row.ts";

// Results that a release without outcomes stored, before an upgrade or during one, get theirs here. A migration could
// not do it, as a page's quality is inside its compressed document.

const PER_STEP = { results: 500, bytes: 32 * 2 ** 20 };

/** Classifies and counts some of a job's results. True when more may be left. */
export function classifyResults({ database }: Context, jobId: string): Promise<boolean> {
  return database.transaction(async (tx) => {
    const job = await lockJob(tx, jobId);
    if (!job || job.classifiedBefore >= job.nextPosition) return false;
    const rows = await rowsOf<ResultRow>(
      tx,
      sql`
        select ${RESULT_COLUMNS} from (
          select *, sum(coalesce(bytes, 0)) over (order by position) - coalesce(bytes, 0) as bytes_before from results
          where job_id = ${jobId} and position >= ${job.classifiedBefore} and outcome is null
          order by position limit ${PER_STEP.results}
        ) as results
        where bytes_before < ${PER_STEP.bytes} order by position`,
    );
    const classified = rows.map(resultOf);
    for (const { outcome } of classified) countOutcome(job, outcome);
    const positions = arrayOf(classified, "int", ({ position }) => position);
    await tx.execute(sql`
      update results set outcome = found.outcome
      from unnest(${positions}, ${arrayOf(classified, "text", ({ outcome }) => outcome)}) as found (position, outcome)
      where job_id = ${jobId} and results.position = any(${positions}) and results.position = found.position`);
    const classifiedBefore = (classified.at(-1)?.position ?? job.nextPosition - 1) + 1;
    await tx.update(jobs).set({ outcomes: job.outcomes, classifiedBefore }).where(eq(jobs.id, jobId));
    return classifiedBefore < job.nextPosition;
  });
}

/** One step of `classifyResults` for a job that needs it. False when none does. */
export async function classifyOldResults(context: Context): Promise<boolean> {
  const counted = sql`(select coalesce(sum(value::int), 0) from json_each_text(${jobs.outcomes}) where key <> 'unchanged')`;
  const isUnclassified = and(lt(jobs.classifiedBefore, jobs.nextPosition), sql`${counted} < ${jobs.nextPosition}`);
  const [job] = await context.database.use((db) =>
    db
      .select({ id: jobs.id })
      .from(jobs)
      .where(and(IS_BATCH_OR_CRAWL, isNull(jobs.parentId), not(jobs.purging), isUnclassified))
      .limit(1),
  );
  if (job) await classifyResults(context, job.id);
  return job !== undefined;
}
