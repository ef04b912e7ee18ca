import { type CrawlOptions, pagesTowardsLimit, type SeriesRun } from "@longline/core";
import { and, eq, type SQL, sql } from "drizzle-orm";
import { MOST_SITEMAPS } from "../commit/add-found.ts";
import { pages } from "../frontier/schema.ts";
import type { JobRow } from "../jobs/job-row.ts";
import type { Sql } from "../sql.ts";
import { crawlGaps } from "./schema.ts";

/** Why a crawl that has no work left may not have reached every page in its scope. Undefined if it has. */
export async function whyNotWhole(tx: Sql, job: JobRow, crawl: CrawlOptions, run: SeriesRun) {
  async function hasPage(where: SQL): Promise<boolean> {
    const some = tx.select({ key: pages.key }).from(pages);
    return (await some.where(and(eq(pages.jobId, job.id), where)).limit(1)).length > 0;
  }

  if (pagesTowardsLimit(job) >= crawl.limit) return `it reached its limit of ${crawl.limit}`;
  if (run.flaw) return run.flaw;
  const [gap] = await tx
    .select({ url: crawlGaps.url, reason: crawlGaps.reason, count: sql<number>`(count(*) over ())::int` })
    .from(crawlGaps)
    .where(eq(crawlGaps.jobId, job.id))
    .limit(1);
  if (gap) {
    const others = gap.count > 1 ? ` and ${gap.count - 1} more` : "";
    return `it could not read ${gap.url} (${gap.reason})${others}, which may lead to other pages`;
  }
  if (run.sitemapsRead < job.knownSitemaps || job.knownSitemaps >= MOST_SITEMAPS) return "it left sitemaps unread";
  if (await hasPage(sql`state = 'held'`)) return "its credits did not cover all the links that it found";
  // What only a stuck page leads to may have been given too great a depth.
  if (crawl.maxHops !== null && (await hasPage(sql`stuck`))) {
    return "it went on without a slow page, so its limit on depth may have cut off other pages";
  }
  return undefined;
}
