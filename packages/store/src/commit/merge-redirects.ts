import { withoutLogin } from "@longline/core";
import { and, eq } from "drizzle-orm";
import { insertPages } from "../frontier/insert-pages.ts";
import type { NewPage, PageState } from "../frontier/page.ts";
import { pages } from "../frontier/schema.ts";
import type { JobRow } from "../jobs/job-row.ts";
import { coveredLink } from "../skips/spellings.ts";
import type { Sql } from "../sql.ts";
import { isAnyOf } from "../sql.ts";
import type { EarlierResults } from "./replace-results.ts";
import type { SkippedUrl, VisitRecord } from "./visit-record.ts";

/**
 * Keeps one result for each URL that redirects end at. The first page to arrive there marks that URL as `covered`, so
 * that it is not fetched again. A page that arrives there later is skipped, and added to `skips`.
 */
export async function mergeRedirects(
  tx: Sql,
  job: JobRow,
  records: VisitRecord[],
  earlier: EarlierResults,
  skips: SkippedUrl[],
): Promise<VisitRecord[]> {
  const keys = records.flatMap(({ destination }) => destination?.key ?? []);
  if (keys.length === 0) return records;

  const ofJob = (some: string[]) => and(eq(pages.jobId, job.id), isAnyOf(pages.key, some));
  const rows = await tx
    .select({ key: pages.key, state: pages.state, url: pages.url, linkedFrom: pages.linkedFrom })
    .from(pages)
    .where(ofJob(keys));
  const known = new Map(rows.map((row) => [row.key, row]));

  const covered = new Map<string, NewPage>();
  const repeats = new Set<VisitRecord>();
  for (const record of records) {
    const { destination, page } = record;
    // A retried page that had a document covered its destination itself.
    if (!destination || typeof earlier.get(page.key)?.[0]?.documentPosition === "number") continue;
    const state = known.get(destination.key)?.state;
    if (state === "done" || state === "covered" || covered.has(destination.key)) repeats.add(record);
    else covered.set(destination.key, { ...destination, role: "page", depth: page.depth, state: "covered" });
  }

  for (const { page, destination } of repeats) {
    skips.push({
      key: page.key,
      url: page.url,
      reason: "duplicate",
      rule: "redirect",
      detail: `It leads to ${withoutLogin(destination?.url ?? "")}`,
    });
  }

  const setState = async (some: string[], state: PageState) => {
    if (some.length > 0) await tx.update(pages).set({ state, leased: false }).where(ofJob(some));
  };
  const replaced = rows.filter((row) => covered.has(row.key));
  await setState(
    replaced.map((row) => row.key),
    "covered",
  );
  await setState(
    [...repeats].map(({ page }) => page.key),
    "skipped",
  );
  for (const { url, linkedFrom, state } of replaced) {
    if (state === "open" || state === "held" || state === "listed")
      skips.push(coveredLink({ url, linkedFrom: linkedFrom ?? undefined }));
  }
  await insertPages(tx, job, [...covered.values()]);

  job.openPages -= replaced.filter((row) => row.state === "open").length;
  job.knownPages -= repeats.size + replaced.filter(({ state }) => state !== "failed" && state !== "skipped").length;
  return records.filter((record) => !repeats.has(record));
}
