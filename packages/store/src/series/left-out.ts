import { type CrawlOptions, familiesOf, isActionUrl, normaliseUrl, withoutVisitParts } from "@longline/core";
import { and, eq, type SQL, sql } from "drizzle-orm";
import { pages } from "../frontier/schema.ts";
import { hashKey } from "../hash-key.ts";
import type { JobRow } from "../jobs/job-row.ts";
import { arrayOf, isAnyOf, rowsOf, type Sql } from "../sql.ts";
import { crawlMarks } from "../traps/schema.ts";
import { cutMarkOf } from "../traps/suspects.ts";

/**
 * Of the series' pages that `missed` selects, marks as seen those that the crawl left out by its own rules. A copy, a
 * link that acts or a page of a trap is still on the site, so it is not gone.
 */
export async function spareLeftOut(tx: Sql, job: JobRow, crawl: CrawlOptions, missed: SQL, now: Date): Promise<void> {
  const rows = await rowsOf<{ place: string; url: string }>(tx, missed);
  if (rows.length === 0) return;
  const all = rows.map(({ place, url: href }) => {
    const url = new URL(href);
    const cuts = crawl.avoidTraps ? familiesOf(url).map((family) => cutMarkOf(hashKey(family))) : [];
    return { place, url, key: hashKey(normaliseUrl(url, crawl)), cuts };
  });
  const [keys, marks] = [all.map(({ key }) => key), all.flatMap(({ cuts }) => cuts)];
  const known = await tx
    .select({ key: pages.key, state: pages.state, suspicion: pages.suspicion, digest: pages.digest })
    .from(pages)
    .where(and(eq(pages.jobId, job.id), isAnyOf(pages.key, keys)));
  const found = await tx
    .select({ mark: crawlMarks.mark })
    .from(crawlMarks)
    .where(and(eq(crawlMarks.jobId, job.id), isAnyOf(crawlMarks.mark, marks)));
  const [byKey, cut] = [new Map(known.map((row) => [row.key, row])), new Set(found.map(({ mark }) => mark))];

  const spared = all.filter(({ url, key, cuts }) => {
    const page = byKey.get(key);
    if (!page) return cuts.some((mark) => cut.has(mark)) || (crawl.avoidActionLinks && isActionUrl(url, true));
    if (page.state === "skipped") return page.suspicion !== null;
    return crawl.foldDuplicates && withoutVisitParts(url) !== url && (page.digest !== null || page.state === "covered");
  });
  await tx.execute(sql`
    update series_pages set seen_at = ${now} where ctid = any(${arrayOf(spared, "text", ({ place }) => place)}::tid[])`);
}
