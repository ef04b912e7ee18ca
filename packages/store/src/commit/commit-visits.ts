import { type CrawlOptions, pagesFoundBy, type ReadyWork, storedSkips } from "@longline/core";
import { saveBodies } from "../cache/save.ts";
import type { Context } from "../context.ts";
import { type PagePlace, placeOfNew, readyWork } from "../frontier/lanes.ts";
import { noteLinkingPages } from "../frontier/provenance.ts";
import { endJob } from "../jobs/end-job.ts";
import type { JobRow } from "../jobs/job-row.ts";
import { saveJob } from "../jobs/save-job.ts";
import { withRunningJob } from "../jobs/with-running-job.ts";
import { addEvents } from "../outbox/hooks.ts";
import { insertAssets } from "../results/assets.ts";
import { sealPages } from "../secrets/job-secrets.ts";
import { commitSeries } from "../series/commit-series.ts";
import { listGonePages } from "../series/list-gone.ts";
import { noteVisits } from "../skips/note-visits.ts";
import type { Sql } from "../sql.ts";
import { insertDrafts } from "../tasks/insert-tasks.ts";
import { endWaits } from "../traps/copies.ts";
import { leaveOutPages } from "../traps/leave-out.ts";
import { skipPutOff } from "../traps/suspects.ts";
import { addFound, addGuessedSitemaps, placesLeftInFrontier } from "./add-found.ts";
import { openHeldPages, skipOpenSitemaps } from "./advance-crawl.ts";
import { mergeRedirects } from "./merge-redirects.ts";
import { bodiesReplacedBy, endRetries } from "./replace-results.ts";
import { saveCookies } from "./save-cookies.ts";
import { settlePages } from "./settle-pages.ts";
import { markDeadDestinations, passOverDeadSpellings } from "./spellings.ts";
import { storeResults } from "./store-results.ts";
import type { SkippedUrl, VisitRecord } from "./visit-record.ts";

export interface Committed {
  /** The records that took effect. */
  stored: VisitRecord[];
  /** Pages that it opened, and those that went back with no delay. */
  ready: ReadyWork[];
  ended: boolean;
  hasHooks: boolean;
  /** A task may now be due: the commit made drafts, or ended a part that a job was waiting for. */
  makesTasksDue: boolean;
}

/** Stores some records of one job, and all that follows from them, in one transaction. */
export async function commitVisits(context: Context, jobId: string, records: VisitRecord[]): Promise<Committed> {
  const committed = await withRunningJob<Committed>(context, jobId, async (tx, job) => {
    job.status = "running";
    const firstSequence = job.nextSequence;

    const settled = await settlePages(tx, job, await passOverDeadSpellings(tx, job, records));
    countUsage(job, settled);
    const resultsToReplace = await endRetries(tx, job, settled);
    const skips: SkippedUrl[] = [];
    const leftOut = await leaveOutPages(tx, job, settled, skips);
    const kept = settled.filter((record) => !leftOut.has(record));
    const stored = await mergeRedirects(tx, job, kept, resultsToReplace, skips);
    await markDeadDestinations(tx, job, stored);
    const drafted = await insertDrafts(tx, job, stored, resultsToReplace);
    const final = stored.filter((record) => !drafted.has(record));
    const results = await storeResults(tx, job, final, resultsToReplace);
    await saveBodies(tx, job.teamId, stored, drafted, bodiesReplacedBy(final, resultsToReplace));
    await insertAssets(tx, jobId, stored);
    await saveCookies(tx, context, job, settled);
    await addEvents(tx, job, "page", results);
    const { hasHooks } = job;
    const hasDrafts = drafted.size > 0;

    const { crawl } = job.spec;
    // In a series, a page that redirects to a wall brings its own old links, even if another has stored that wall.
    const linking = job.spec.onlyChanged === undefined ? [...stored, ...leftOut] : settled;
    const opened = crawl ? await growFrontier(tx, context, job, crawl, linking, skips) : [];
    await commitSeries(tx, job, { settled, stored, drafted, firstSequence });

    if (isFinished(job) && (await listGonePages(tx, job))) {
      await endJob(tx, job, "completed");
      return { stored, ready: [], ended: true, hasHooks, makesTasksDue: job.parentId !== null };
    }
    await saveJob(tx, job);
    const ready = readyWork(job, [...stored.flatMap(placeIfReadyAgain), ...opened]);
    return { stored, ready, ended: false, hasHooks, makesTasksDue: hasDrafts };
  });
  return committed ?? { stored: [], ready: [], ended: true, hasHooks: false, makesTasksDue: false };
}

function countUsage(job: JobRow, records: VisitRecord[]): void {
  for (const { verdict, fetchedBytes = 0, browserMs = 0 } of records) {
    job.fetchedBytes += fetchedBytes;
    job.browserMs += browserMs;
    if (verdict.kind === "document" && verdict.cache?.isHit) job.cacheHits++;
  }
}

/** Adds the links that the pages of a crawl or a map found. Returns the places of the pages that this opens. */
async function growFrontier(
  tx: Sql,
  context: Context,
  job: JobRow,
  crawl: CrawlOptions,
  records: VisitRecord[],
  skips: SkippedUrl[],
): Promise<PagePlace[]> {
  job.landedUrl ??= records.find((record) => record.landedUrl)?.landedUrl ?? null;
  await noteLinkingPages(tx, job.id, records);
  const found = records.flatMap((record) => record.found ?? []);
  const added = await addFound(tx, job, crawl, await sealPages(tx, context, job, found), skips);
  job.hasSitemap ||= records.some(({ isList }) => isList);
  if (!isAtLimit(job)) added.push(...(await addGuessedSitemaps(tx, job, crawl, records)));
  await endWaits(tx, job, skips);
  await skipPutOff(tx, job, crawl, skips);
  await noteVisits(tx, job, crawl, { stored: records, added, skips });
  if (placesLeftInFrontier(job, crawl) <= 0 && hasSpareLinks(job)) await skipOpenSitemaps(tx, job);
  const sitemaps = job.openSitemaps > 0 ? added.filter((page) => page.role === "sitemap") : [];
  return [...sitemaps.map(placeOfNew), ...(await openHeldPages(tx, job, crawl))];
}

function placeIfReadyAgain({ page, verdict }: VisitRecord): PagePlace[] {
  if (verdict.kind !== "again" || verdict.delayMs > 0) return [];
  return [{ domain: (verdict.move ?? page).domain, engine: verdict.engine ?? page.engine }];
}

/** Whether it knows of more pages than its limit takes. */
const hasSpareLinks = (job: JobRow) =>
  job.knownPages > (job.spec.crawl?.limit ?? Infinity) || storedSkips(job.report, "limit") > 0;

function isAtLimit(job: JobRow): boolean {
  const found = pagesFoundBy(job);
  return job.landedUrl !== null && job.retryingPages === 0 && found >= (job.spec.crawl?.limit ?? Infinity);
}

const FEW_SITEMAPS = 2;

const hasCostlySitemaps = (job: JobRow) =>
  job.openSitemaps > 0 && (job.report?.hasSlowSitemap || (job.hasSitemap && job.openSitemaps > FEW_SITEMAPS));

/** A job with just as many pages as its limit reads on to learn whether it is whole, as long as that costs little. */
export function isFinished(job: JobRow): boolean {
  if (job.openPages + job.openSitemaps === 0) return true;
  return isAtLimit(job) && Boolean(hasSpareLinks(job) || hasCostlySitemaps(job));
}
