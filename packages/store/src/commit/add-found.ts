import type { CrawlOptions, JobKind, Skip } from "@longline/core";
import { and, eq, sql } from "drizzle-orm";
import { insertPages } from "../frontier/insert-pages.ts";
import type { NewPage, PageState } from "../frontier/page.ts";
import { pages } from "../frontier/schema.ts";
import type { JobRow } from "../jobs/job-row.ts";
import { BY_ROBOTS } from "../skips/note-visits.ts";
import { duplicatesAmong } from "../skips/spellings.ts";
import type { Sql } from "../sql.ts";
import { arrayOf, isAnyOf } from "../sql.ts";
import { insertResults } from "./insert-results.ts";
import { MOST_FURTHER_ROWS, noteSpellings, SPELLING_COLUMNS } from "./spellings.ts";
import type { SkippedUrl, Verdict, VisitRecord } from "./visit-record.ts";

export const MOST_SITEMAPS = 5_000;
const SPARE_PAGES = 1_000;

const FORBIDDEN: Verdict = {
  kind: "failed",
  failure: { code: "robots_disallowed", message: "The site's robots.txt forbids this URL." },
};

const NO_ROOM: Skip = { reason: "limit", rule: "frontier", detail: "There was no room for it under the limit." };

/** The most pages that a frontier holds. A crawl keeps spares beyond its limit, to replace pages that fail. */
export function frontierSize(kind: JobKind, { limit }: CrawlOptions): number {
  return kind === "map" ? limit : 2 * limit + SPARE_PAGES;
}

export const placesLeftInFrontier = (job: JobRow, crawl: CrawlOptions) =>
  frontierSize(job.kind, crawl) - job.knownPages;

const isBetter = (page: NewPage, than: { state: PageState; depth: number }) =>
  page.state === "held" && (than.state === "listed" || (than.state === "held" && page.depth < than.depth));

/** Adds the links and sitemaps that are new, as far as there is room. Returns those added, and adds to `skips`. */
export async function addFound(
  tx: Sql,
  job: JobRow,
  crawl: CrawlOptions,
  found: NewPage[],
  skips: SkippedUrl[],
  furtherRows = MOST_FURTHER_ROWS,
): Promise<NewPage[]> {
  const candidates = new Map<string, NewPage>();
  for (const each of found) {
    const page: NewPage = each.state === "held" && !job.followsLinks ? { ...each, state: "listed" } : each;
    const rival = candidates.get(page.key);
    if (!rival || isBetter(page, rival)) candidates.set(page.key, page);
  }
  if (candidates.size === 0) return [];

  const known = await tx
    .select({
      key: pages.key,
      url: pages.url,
      role: pages.role,
      state: pages.state,
      depth: pages.depth,
      ...SPELLING_COLUMNS,
    })
    .from(pages)
    .where(and(eq(pages.jobId, job.id), isAnyOf(pages.key, [...candidates.keys()])));
  const improved: NewPage[] = [];
  for (const row of known) {
    const page = candidates.get(row.key);
    if (page && isBetter(page, row)) improved.push(page);
    candidates.delete(row.key);
  }
  await holdAtDepth(tx, job.id, improved);

  let pageRoom = placesLeftInFrontier(job, crawl);
  let sitemapRoom = MOST_SITEMAPS - job.knownSitemaps;
  const fitting: NewPage[] = [];
  for (const page of candidates.values()) {
    if (page.state === "failed" || (page.role === "sitemap" ? sitemapRoom-- : pageRoom--) > 0) fitting.push(page);
    else if (page.role !== "sitemap") skips.push({ ...page, ...NO_ROOM });
  }
  const added = await insertPages(tx, job, fitting);
  const kept = new Map([...known, ...added].map((row) => [row.key, row]));
  const further = furtherRows > 0 ? await noteSpellings(tx, job, crawl, { found, rows: kept }) : new Map();
  const others = further.size > 0 ? found.filter((page) => !further.has(page)) : found;
  for (const duplicate of duplicatesAmong(others, kept, job.landedUrl)) skips.push(duplicate);
  const forbidden = added.filter((page) => page.state === "failed").map((page) => ({ page, verdict: FORBIDDEN }));
  for (const { page } of forbidden) skips.push({ ...page, ...BY_ROBOTS });
  await insertResults(tx, job, forbidden);
  if (further.size === 0) return added;
  return [...added, ...(await addFound(tx, job, crawl, [...further.values()], skips, furtherRows - 1))];
}

/** Each guess costs the site a request, so they are made only once every other place has turned out to be empty. */
export async function addGuessedSitemaps(tx: Sql, job: JobRow, crawl: CrawlOptions, records: VisitRecord[]) {
  if (job.hasSitemap || job.openSitemaps > 0) return [];
  return addFound(tx, job, crawl, records.find(({ guesses }) => guesses)?.guesses ?? [], []);
}

/** For pages reached by a shorter way, and a map's listed pages that a link now leads to. */
async function holdAtDepth(tx: Sql, jobId: string, improved: NewPage[]): Promise<void> {
  if (improved.length === 0) return;
  const keys = arrayOf(improved, "uuid", (page) => page.key);
  await tx.execute(sql`
    update pages set state = 'held', depth = better.depth, linked_from = better.linked_from
    from unnest(${keys}, ${arrayOf(improved, "int", (page) => page.depth)},
      ${arrayOf(improved, "uuid", (page) => page.linkedFrom)}) as better (key, depth, linked_from)
    where pages.job_id = ${jobId} and pages.key = any(${keys}) and pages.key = better.key`);
}
