import { FEW_PAGES, pagesFoundBy, storedSkips } from "@longline/core";
import { and, eq, inArray, isNotNull, sql } from "drizzle-orm";
import { pages } from "../frontier/schema.ts";
import type { JobRow } from "../jobs/job-row.ts";
import type { Sql } from "../sql.ts";
import { reportOf } from "./note-visits.ts";
import { skippedUrls } from "./schema.ts";

/** Completes the report of a crawl or a map that has completed. */
export async function noteEnd(tx: Sql, job: JobRow): Promise<void> {
  const report = reportOf(job);
  if (job.openSitemaps > 0) report.hasUnreadSitemaps = true;
  const held = job.kind === "crawl" ? await tx.$count(pages, and(eq(pages.jobId, job.id), sql`state = 'held'`)) : 0;
  report.end = { held };
  if (pagesFoundBy(job) > FEW_PAGES || storedSkips(report, "scope") === 0 || !job.landedUrl) return;

  const { rule, url, jobId } = skippedUrls;
  const rows = await tx
    .select({ rule, url })
    .from(skippedUrls)
    .where(and(eq(jobId, job.id), isNotNull(url), inArray(rule, ["path", "site"])))
    .orderBy(url);
  const linksBy = (wanted: string) => rows.flatMap((row) => (row.rule === wanted && URL.parse(row.url ?? "")) || []);
  report.end.widerStart = widerStartOf(new URL(job.landedUrl), linksBy("path"));
  const bySite = [...Map.groupBy(linksBy("site"), ({ origin }) => origin)];
  report.end.linkedSite = bySite.sort(([, a], [, b]) => b.length - a.length)[0]?.[0];
}

/** The nearest folder above the start page that holds at least half of these links. */
function widerStartOf({ origin, pathname }: URL, links: URL[]): string | undefined {
  if (links.length === 0) return undefined;
  const segments = pathname.split("/").filter(Boolean);
  while (segments.length > 1) {
    segments.pop();
    const folder = `/${segments.join("/")}/`;
    if (links.filter((link) => link.pathname.startsWith(folder)).length * 2 >= links.length) return origin + folder;
  }
  return `${origin}/`;
}
