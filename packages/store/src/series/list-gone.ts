import type { CrawlOptions, SeriesRun } from "@longline/core";
import { and, isNull, sql } from "drizzle-orm";
import type { Context } from "../context.ts";
import { endJob } from "../jobs/end-job.ts";
import type { JobRow } from "../jobs/job-row.ts";
import { saveJob } from "../jobs/save-job.ts";
import { withRunningJob } from "../jobs/with-running-job.ts";
import { jobs } from "../schema.ts";
import { rowsOf, type Sql } from "../sql.ts";
import { spareLeftOut } from "./left-out.ts";
import { countSeriesPages, lockSeries } from "./move-series.ts";
import { scopeKeyOf } from "./names.ts";
import { whyNotWhole } from "./whole-crawl.ts";

const SERIES_PAGES_PER_STEP = 5_000;
const NIL = "00000000-0000-0000-0000-000000000000";

type End = NonNullable<SeriesRun["end"]>;

/**
 * For a job with no work left: whether it may end. A crawl of a series first lists the pages that are gone. This takes
 * one step of that, and leaves the others of a large series to a courier.
 */
export async function listGonePages(tx: Sql, job: JobRow): Promise<boolean> {
  const { seriesRun: run } = job;
  const { crawl } = job.spec;
  if (!run || !crawl) return true;
  const begun = run.end?.after && run.end;
  const notWhole = begun ? undefined : await whyNotWhole(tx, job, crawl, run);
  run.end = notWhole ? { gone: 0, notWhole } : await listSome(tx, job, crawl, begun ?? { gone: 0 });
  return run.end.after === undefined;
}

/**
 * A page is missed if the crawl's scope had it, and no run has seen it since the crawl began. If a batch or a crawl of
 * another scope saw it last, it may still be theirs. It is then gone only when this scope misses it once more.
 */
async function listSome(tx: Sql, job: JobRow, crawl: CrawlOptions, { gone, after = [NIL, NIL] }: End): Promise<End> {
  const { id, now } = await lockSeries(tx, job);
  const scope = sql`${scopeKeyOf(job.spec, crawl)}::uuid`;
  const inStep = sql`series_id = ${id} and (url_key, key) > (${after[0]}::uuid, ${after[1]}::uuid)
    order by url_key, key limit ${SERIES_PAGES_PER_STEP}`;
  const missed = sql`
    select place::text, url from (select ctid as place, url, is_delivered, scopes, seen_at from series_pages where ${inStep}) as step
    where is_delivered and ${scope} = any(scopes) and seen_at < ${job.createdAt} and url is not null`;
  await spareLeftOut(tx, job, crawl, missed, now);
  const [step] = await rowsOf<{ read: number; dropped: number; listed: number; last: [string, string] | null }>(
    tx,
    sql`
      with step as materialized (
        select ctid as place, url_key, key, url, gone_by = ${job.id} as was_listed, ${scope} = any(sure_scopes) as is_sure,
          is_delivered and ${scope} = any(scopes) and coalesce(seen_at < ${job.createdAt}, true) as is_missed
        from series_pages where ${inStep}
      ), dropped as (
        update series_pages set is_delivered = false, digest = null, validators = null, links = null,
          version = version + 1, scopes = '{}', sure_scopes = '{}', gone_at = ${now}, gone_by = ${job.id}
        where ctid = any(array(select place from step where is_missed and is_sure))
        returning 1
      ), put_off as (
        update series_pages set sure_scopes = sure_scopes || ${scope}, seen_at = ${now}
        where ctid = any(array(select place from step where is_missed and not is_sure))
      ), listed as (
        -- After a retry the list is written anew, without the pages that have come back.
        insert into gone_pages (job_id, position, url)
        select ${job.id}::uuid, ${gone}::int + row_number() over (order by url) - 1, url
        from step where (is_missed and is_sure) or was_listed
        on conflict (job_id, position) do update set url = excluded.url
        returning 1
      )
      select (select count(*)::int from step) as read, (select count(*)::int from dropped) as dropped,
        (select count(*)::int from listed) as listed,
        (select json_build_array(url_key, key) from step order by url_key desc, key desc limit 1) as last`,
  );
  const { read, dropped, listed, last } = step as NonNullable<typeof step>;
  await countSeriesPages(tx, id, -dropped);
  return { gone: gone + listed, ...(last && read === SERIES_PAGES_PER_STEP && { after: last }) };
}

/** The crawls that wait only for the rest of their list. */
export async function crawlsListingGone({ database }: Context): Promise<string[]> {
  const rows = await database.use((db) =>
    db
      .select({ id: jobs.id })
      .from(jobs)
      .where(and(isNull(jobs.endedAt), sql`${jobs.seriesRun} -> 'end' -> 'after' is not null`)),
  );
  return rows.map(({ id }) => id);
}

/** One more step for such a crawl, which ends with the last. Any number of couriers may take steps at once. */
export function continueListingGone(context: Context, jobId: string) {
  return withRunningJob(context, jobId, async (tx, job) => {
    if (!job.seriesRun?.end?.after) return undefined;
    const ended = await listGonePages(tx, job);
    await (ended ? endJob(tx, job, "completed") : saveJob(tx, job));
    return { ended, hasHooks: job.hasHooks };
  });
}
