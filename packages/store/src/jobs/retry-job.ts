import { LonglineError, type ReadyWork, TRANSIENT_STATUSES } from "@longline/core";
import { sql } from "drizzle-orm";
import { skipOpenSitemaps } from "../commit/advance-crawl.ts";
import type { Context } from "../context.ts";
import { reserveCredits } from "../credits/reserve.ts";
import { type PagePlace, readyWork } from "../frontier/lanes.ts";
import { arrayOf, rowsOf } from "../sql.ts";
import { reopenJob } from "./end-job.ts";
import { lockJob } from "./job-row.ts";
import { saveJob } from "./save-job.ts";

/** Opens a completed job's failed pages again. Each keeps its result until a new one replaces it. */
export function retryJob({ database }: Context, id: string): Promise<{ pages: number; ready: ReadyWork[] }> {
  return database.transaction(async (tx) => {
    const job = await lockJob(tx, id);
    if (!job || job.purging) throw new LonglineError("not_found", "The job has expired.");
    if (job.status !== "completed") {
      const why = job.endedAt ? `was ${job.status}` : "is still running";
      throw new LonglineError("conflict", `Only a completed job can be retried, and this one ${why}.`);
    }
    // A crawl that filled its limit with other pages has no room for those that gave an error.
    const room = job.spec.crawl ? Math.max(0, job.spec.crawl.limit - job.documents) : null;
    const opened = await rowsOf<PagePlace & { pages: number; errors: number }>(
      tx,
      sql`
        with failed as (
          (select page_key, position, true as is_error from results
            where job_id = ${id} and error_code <> 'robots_disallowed' order by position limit ${room})
          union all
          select page_key, position, false from results
          where job_id = ${id} and status_code = any(${arrayOf(TRANSIENT_STATUSES, "int", (status) => status)})
        ), opened as (
          update pages set state = 'open', failures = 0, crashes = 0, stuck = false, available_at = now(), replaces = failed.position
          from failed where job_id = ${id} and key = page_key and state in ('failed', 'done')
          returning domain, engine, is_error
        )
        select domain, engine, count(*)::int as pages, count(*) filter (where is_error)::int as errors
        from opened group by domain, engine`,
    );
    const pages = opened.reduce((sum, lane) => sum + lane.pages, 0);
    if (pages === 0) throw new LonglineError("invalid_request", "The job has no failed URLs to retry.");

    await skipOpenSitemaps(tx, job);
    await reopenJob(tx, job);
    job.openPages += pages;
    job.retryingPages = pages;
    job.knownPages += opened.reduce((sum, lane) => sum + lane.errors, 0);
    await reserveCredits(tx, job, "reopened");
    await saveJob(tx, job);
    return { pages, ready: readyWork(job, opened) };
  });
}
