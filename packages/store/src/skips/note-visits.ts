import {
  type CrawlOptions,
  type CrawlReport,
  type Quality,
  type Skip,
  withoutLogin,
  withoutLoginsIn,
} from "@longline/core";
import { and, eq } from "drizzle-orm";
import type { SkippedUrl, VisitRecord } from "../commit/visit-record.ts";
import type { NewPage } from "../frontier/page.ts";
import { pages } from "../frontier/schema.ts";
import type { JobRow } from "../jobs/job-row.ts";
import { isAnyOf, type Sql } from "../sql.ts";
import { forgetSkips, saveSkips, shortened } from "./save-skips.ts";

export const BY_ROBOTS: Skip = { reason: "robots", detail: "The site's robots.txt forbids it." };

const WALLS: Quality[] = ["loginWall", "consentWall", "appShell"];

interface Commit {
  stored: VisitRecord[];
  /** The rows that the frontier has gained. */
  added: NewPage[];
  /** What the commit's own steps have left out. */
  skips: SkippedUrl[];
}

export function reportOf(job: JobRow): CrawlReport {
  job.report ??= { skips: {} };
  return job.report;
}

/** Brings a crawl's or a map's report up to date with a commit. */
export async function noteVisits(tx: Sql, job: JobRow, crawl: CrawlOptions, commit: Commit): Promise<void> {
  const { stored, added, skips } = commit;
  const report = reportOf(job);
  const ended = stored.filter(({ verdict }) => verdict.kind !== "again");
  for (const record of ended) noteAnswer(report, record);
  if (stored.some(({ page, verdict }) => page.role === "sitemap" && verdict.kind === "again" && verdict.failed))
    report.hasSlowSitemap = true;
  if (job.kind === "map") noteMap(report, crawl, ended, added);

  // A link that was too deep on one page, and finds no room when a shallower page has it, is left out by the limit.
  const overflow = report.skips["depth.hops"] ? skips.filter(({ rule }) => rule === "frontier") : [];
  const reached = [...added, ...ended.flatMap(({ destination }) => destination ?? []), ...overflow];
  const keys = reached.flatMap(({ key }) => key ?? []);
  await forgetSkips(tx, job.id, report, keys);
  await saveSkips(tx, job.id, report, [
    ...ended.flatMap(skipOfPage),
    ...skips,
    ...(await linksLeftOut(tx, job, ended)),
  ]);
}

function skipOfPage({ page: { key, url, role }, verdict }: VisitRecord): SkippedUrl[] {
  if (role === "sitemap") return [];
  if (verdict.kind === "skipped" && verdict.skip) return [{ ...verdict.skip, key, url }];
  return verdict.kind === "failed" && verdict.failure.code === "robots_disallowed" ? [{ ...BY_ROBOTS, key, url }] : [];
}

/** The links that the pages did not follow, less those that the frontier has from elsewhere. */
async function linksLeftOut(tx: Sql, job: JobRow, records: VisitRecord[]): Promise<SkippedUrl[]> {
  const links = records.flatMap(({ skips }) => skips ?? []);
  const keys = [...new Set(links.flatMap(({ key }) => key ?? []))];
  if (keys.length === 0) return links;
  const rows = await tx
    .select({ key: pages.key })
    .from(pages)
    .where(and(eq(pages.jobId, job.id), isAnyOf(pages.key, keys)));
  const known = new Set<string | undefined>(rows.map(({ key }) => key));
  return links.filter(({ key }) => !known.has(key));
}

function noteAnswer(report: CrawlReport, { page, verdict, answer, sitemapFault }: VisitRecord): void {
  if (sitemapFault) {
    report.badSitemaps ??= { count: 0, url: shortened(withoutLogin(page.url).replace(/#.*/, "")), why: sitemapFault };
    report.badSitemaps.count++;
  }
  if (answer && WALLS.includes(answer.quality) && !page.isRetry) report.walls = (report.walls ?? 0) + 1;
  if (page.role !== "start") return;
  const failure = verdict.kind === "failed" ? withoutLoginsIn(verdict.failure) : undefined;
  report.start = {
    ...answer,
    failure: failure && { code: failure.code, message: shortened(failure.message) },
    hasResult: verdict.kind !== "failed" && verdict.kind !== "skipped",
  };
}

function noteMap(report: CrawlReport, { maxHops }: CrawlOptions, ended: VisitRecord[], added: NewPage[]): void {
  report.map ??= { visited: 0, unreadable: 0, unopened: 0 };
  for (const { verdict, answer } of ended) {
    if (verdict.kind !== "visited") continue;
    report.map.visited++;
    if (!answer || answer.statusCode >= 400 || answer.quality === "blocked") report.map.unreadable++;
  }
  if (maxHops) report.map.unopened += added.filter(({ role, depth }) => role === "page" && depth === maxHops).length;
}
