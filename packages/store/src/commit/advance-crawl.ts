import { type CrawlOptions, domainOf, type Engine, pagesTowardsLimit } from "@longline/core";
import { and, eq, sql } from "drizzle-orm";
import type { PagePlace } from "../frontier/lanes.ts";
import { FIRST_DEPTH, LAST_DEPTH } from "../frontier/page.ts";
import { IS_OPEN, pages } from "../frontier/schema.ts";
import type { JobRow } from "../jobs/job-row.ts";
import { reportOf } from "../skips/note-visits.ts";
import type { Sql } from "../sql.ts";
import { rowsOf } from "../sql.ts";
import { openSuspects } from "../traps/suspects.ts";

/**
 * Opens held pages, as many as the limit leaves room for, and returns their places.
 *
 * Depth n opens only when the site's pages of depth n - 2 are settled. By then every shorter way
 * to a page is known, so depths are exact and the limit goes to the shallowest pages, while the
 * level in between keeps the workers busy. A stuck page is not waited for.
 */
export async function openHeldPages(tx: Sql, job: JobRow, crawl: CrawlOptions): Promise<PagePlace[]> {
  // On a first run, the limit was already lowered to the reserved credits. A retry may have been granted fewer.
  const affordable = job.reopenings > 0 ? job.creditsReserved : Infinity;
  const room = Math.min(crawl.limit - pagesTowardsLimit(job), affordable) - job.openPages;
  if (room <= 0 || !job.landedUrl) return [];

  // A sitemap's entries have depth 0, so when depth is limited the sitemaps are a level too.
  const lowestLevel = crawl.maxHops === null ? 0 : FIRST_DEPTH;
  const domain = domainOf(new URL(job.landedUrl));
  const shallowestOpen = (engine: Engine) => sql`(
    select depth from pages
    where job_id = ${job.id} and domain = ${domain} and engine = ${engine}
      and state = 'open' and not stuck and depth >= ${lowestLevel} and depth < ${LAST_DEPTH}
    order by depth, ordinal limit 1)`;
  // With a limit on depth, a suspect link is put off only to the end of its own level.
  const { suspects = 0, shallowest = LAST_DEPTH } = job.trapState ?? {};
  const deepest = crawl.maxHops !== null && suspects > 0 ? shallowest : LAST_DEPTH;
  const opened = await rowsOf<PagePlace>(
    tx,
    sql`
      update pages set state = 'open'
      where job_id = ${job.id} and key = any(array(
        select key from pages
        where job_id = ${job.id} and state = 'held' and depth <= ${deepest} and depth <= 1 + coalesce(
          least(${shallowestOpen("http")}, ${shallowestOpen("browser")}),
          (select depth from pages where job_id = ${job.id} and state = 'held' order by depth, ordinal limit 1))
        order by depth, ordinal limit ${room}
      ))
      returning domain, engine`,
  );
  job.openPages += opened.length;
  return job.openPages + job.openSitemaps === 0 ? openSuspects(tx, job, crawl, room) : opened;
}

/** For a frontier that is full: further sitemaps could add nothing. */
export async function skipOpenSitemaps(tx: Sql, job: JobRow): Promise<void> {
  if (job.openSitemaps === 0) return;
  job.openSitemaps = 0;
  reportOf(job).hasUnreadSitemaps = true;
  await tx
    .update(pages)
    .set({ state: "skipped", leased: false })
    .where(and(eq(pages.jobId, job.id), IS_OPEN, eq(pages.role, "sitemap")));
}
