import { cleanText } from "@longline/core";
import { and, eq } from "drizzle-orm";
import type { JobRow } from "../jobs/job-row.ts";
import type { EventSubject } from "../outbox/hooks.ts";
import { pages, results } from "../schema.ts";
import type { Sql } from "../sql.ts";
import { isAnyOf, NOW } from "../sql.ts";
import { subjectOf } from "./insert-results.ts";
import type { PageVerdict } from "./visit-record.ts";

/** The results that retried pages have from an earlier run, by page key. */
export type EarlierResults = Map<string, { position: number; documentPosition: number | null }>;

/** Finds the earlier results of the pages whose retry is now over, and subtracts them from `job.retryingPages`. */
export async function endRetries(tx: Sql, job: JobRow, records: PageVerdict[]): Promise<EarlierResults> {
  const keys = records.filter(({ verdict }) => verdict.kind !== "again").map(({ page }) => page.key);
  if (job.retryingPages === 0 || keys.length === 0) return new Map();
  const rows = await tx
    .select({ key: pages.key, position: results.position, documentPosition: results.documentPosition })
    .from(pages)
    .innerJoin(results, and(eq(results.jobId, pages.jobId), eq(results.position, pages.replaces)))
    .where(and(eq(pages.jobId, job.id), isAnyOf(pages.key, keys)));
  job.retryingPages -= rows.length;
  return new Map(rows.map((row) => [row.key, row]));
}

/** Puts new results in the places of the earlier ones. A document is never replaced by an error. */
export async function replaceResults(
  tx: Sql,
  job: JobRow,
  records: PageVerdict[],
  earlier: EarlierResults,
): Promise<EventSubject[]> {
  const subjects: EventSubject[] = [];
  for (const { page, verdict } of records) {
    const old = earlier.get(page.key);
    if (!old || (verdict.kind !== "document" && verdict.kind !== "failed")) continue;
    const wasError = old.documentPosition === null;
    const change: Partial<typeof results.$inferInsert> = { sequence: job.nextSequence++ };
    if (verdict.kind === "document") {
      const { id, statusCode, bytes, data: document, body } = verdict.document;
      const documentPosition = old.documentPosition ?? job.documents++;
      Object.assign(change, { id, statusCode, bytes, document, documentPosition, errorCode: null, errorMessage: null });
      // The old result was an error or an error page, and neither has a body to release.
      change.bodyId = body?.id ?? null;
      if (wasError) job.errors--;
    } else if (wasError) {
      Object.assign(change, { errorCode: verdict.failure.code, errorMessage: cleanText(verdict.failure.message) });
    }
    await tx
      .update(results)
      .set({ ...change, createdAt: NOW })
      .where(and(eq(results.jobId, job.id), eq(results.position, old.position)));
    subjects.push(subjectOf(old.position, verdict));
  }
  return subjects;
}
