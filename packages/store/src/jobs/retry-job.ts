import {
  LonglineError,
  outcomesOf,
  pagesTowardsLimit,
  type ReadyWork,
  type RetriableOutcome,
  TRANSIENT_STATUSES,
} from "@longline/core";
import { and, eq, sql } from "drizzle-orm";
import { skipOpenSitemaps } from "../commit/advance-crawl.ts";
import type { Context } from "../context.ts";
import { reserveCredits } from "../credits/reserve.ts";
import { readyWork } from "../frontier/lanes.ts";
import { IS_OPEN, pages } from "../frontier/schema.ts";
import { arrayOf, rowsOf, type Sql } from "../sql.ts";
import { reopenJob } from "./end-job.ts";
import { type JobRow, lockJob } from "./job-row.ts";
import { saveJob } from "./save-job.ts";

// A worker finds the job's other lanes by itself.
const MOST_LANES_NAMED = 1_000;

/**
 * Opens the pages with these outcomes again. Without `outcomes`, those that failed or got a temporary error. Each keeps
 * its result until a new one replaces it. `urls` counts a page once for each of its ids.
 */
export function retryJob(
  { database }: Context,
  id: string,
  outcomes?: RetriableOutcome[],
): Promise<{ urls: number; ready: ReadyWork[] }> {
  return database.transaction(async (tx) => {
    const job = await lockJob(tx, id);
    if (!job || job.purging) throw new LonglineError("not_found", "The job has expired.");
    checkRetriable(job, outcomes);
    const { untried } = outcomesOf(job);
    // A cancel may also have cut an earlier retry short.
    const unfinished = job.status === "completed" ? 0 : untried + job.retryingPages;
    const opened = await openAgain(tx, job, outcomes);
    if (opened.urls + unfinished === 0) throw nothingToRetry(job, outcomes);

    if (job.status === "completed") await skipOpenSitemaps(tx, job);
    await reopenJob(tx, job);
    job.openPages += opened.pages;
    job.retryingPages += opened.pages;
    job.knownPages += opened.errors;
    await reserveCredits(tx, job, "reopened");
    await saveJob(tx, job);
    return { urls: opened.urls + unfinished, ready: readyWork(job, await openLanes(tx, id)) };
  });
}

function checkRetriable(job: JobRow, outcomes: RetriableOutcome[] | undefined): void {
  if (job.status === "completed") return;
  if (!job.endedAt)
    throw new LonglineError("conflict", "Only a job that has ended can be retried, and this one is still running.");
  if (outcomes?.includes("untried")) return;
  const message = `The job was ${job.status}, and a retry would also fetch its untried URLs. To do that, name "untried" in outcomes.`;
  throw new LonglineError("conflict", message);
}

function nothingToRetry(job: JobRow, outcomes: RetriableOutcome[] | undefined): LonglineError {
  const which = outcomes ? `URLs with the outcome ${outcomes.join(" or ")}` : "failed URLs";
  const hasOthers = job.errors > 0 && (!outcomes || outcomes.includes("failed"));
  const why = hasOthers
    ? " URLs that robots.txt forbids, or that a crawl's limit has no room for, are not retried."
    : "";
  return new LonglineError("invalid_request", `The job has no ${which} to retry.${why}`);
}

/** A page that has tried several spellings of its URL begins again with the first. */
async function openAgain(tx: Sql, job: JobRow, outcomes: RetriableOutcome[] | undefined) {
  // A crawl that filled its limit with other pages has no room for those that gave an error.
  const { crawl } = job.spec;
  const room = crawl ? Math.max(0, crawl.limit - pagesTowardsLimit(job) - job.openPages) : null;
  const errorsWanted = !outcomes || outcomes.includes("failed") ? room : 0;
  const isWanted = outcomes
    ? sql`outcome <> 'ok' and outcome = any(${arrayOf(outcomes, "text", (outcome) => outcome)})`
    : sql`status_code = any(${arrayOf(TRANSIENT_STATUSES, "int", (status) => status)})`;
  const [opened] = await rowsOf<{ pages: number; errors: number; urls: number }>(
    tx,
    sql`
      with wanted as (
        (select page_key, position, true as is_error from results
          where job_id = ${job.id} and error_code <> 'robots_disallowed' order by position limit ${errorsWanted})
        union all
        select page_key, position, false from results where job_id = ${job.id} and error_code is null and ${isWanted}
      ), by_page as (
        select page_key, min(position) as position, bool_or(is_error) as is_error, count(*) as urls from wanted group by page_key
      ), opened as (
        update pages set state = 'open', failures = 0, crashes = 0, stuck = false, available_at = now(), replaces = by_page.position,
          browser_reason = case when engine = 'browser' then browser_reason end,
          url = coalesce(spellings[1], url), moved_to = case when spellings is null then moved_to end
        from by_page where job_id = ${job.id} and key = page_key and state in ('failed', 'done')
          and key not in (select key from tasks where job_id = ${job.id})
        returning is_error, urls
      )
      select count(*)::int as pages, count(*) filter (where is_error)::int as errors, coalesce(sum(urls), 0)::int as urls
      from opened`,
  );
  return opened ?? { pages: 0, errors: 0, urls: 0 };
}

function openLanes(tx: Sql, jobId: string) {
  return tx
    .select({ domain: pages.domain, engine: pages.engine, pages: sql<number>`count(*)::int` })
    .from(pages)
    .where(and(eq(pages.jobId, jobId), IS_OPEN))
    .groupBy(pages.engine, pages.domain)
    .limit(MOST_LANES_NAMED);
}
