import { and, eq, isNotNull, sql } from "drizzle-orm";
import { pages } from "../frontier/schema.ts";
import type { JobRow } from "../jobs/job-row.ts";
import { keepAnnouncedDocuments } from "../outbox/event-pages.ts";
import type { EventSubject } from "../outbox/hooks.ts";
import { appendResults, type EarlierPlace, type PlacedResult, subjectOf } from "../results/append-results.ts";
import { type EntrySize, LABEL_BYTES } from "../results/entries.ts";
import { results } from "../results/schema.ts";
import type { Sql } from "../sql.ts";
import { arrayOf, isAmong, isAnyOf } from "../sql.ts";
import { placeResultsOf } from "./insert-results.ts";
import type { PageVerdict } from "./visit-record.ts";

type EarlierResult = EarlierPlace & EntrySize & { bodyId: string | null };

/** The results that retried pages have from an earlier run, by page key and in order of position. */
export type EarlierResults = Map<string, EarlierResult[]>;

/** Finds the earlier results of the pages whose retry is now over, and subtracts the pages from `job.retryingPages`. */
export async function endRetries(tx: Sql, job: JobRow, records: PageVerdict[]): Promise<EarlierResults> {
  const keys = records.filter(({ verdict }) => verdict.kind !== "again").map(({ page }) => page.key);
  if (job.retryingPages === 0 || keys.length === 0) return new Map();
  const { pageKey, position, documentPosition, outcome, entryKey, bodyId } = results;
  const columns = { pageKey, position, documentPosition, outcome, entryKey, bodyId, labelBytes: LABEL_BYTES };
  // Not a join: in a job that is newer than the planner's statistics, that may read all its results for each page.
  const replaced = tx
    .select({ position: pages.replaces })
    .from(pages)
    .where(and(eq(pages.jobId, job.id), isAnyOf(pages.key, keys)));
  const named = tx
    .select(columns)
    .from(results)
    .where(and(eq(results.jobId, job.id), isAmong(position, replaced)));
  const ofEntries = tx
    .select(columns)
    .from(results)
    .where(and(eq(results.jobId, job.id), isAnyOf(pageKey, keys), isNotNull(entryKey)));
  const rows = await (job.hasEntries ? named.union(ofEntries) : named);
  const earlier = Map.groupBy(
    rows.sort((a, b) => a.position - b.position),
    (row) => row.pageKey,
  );
  job.retryingPages -= earlier.size;
  return earlier;
}

/** The shared bodies that these records' documents take the place of. */
export const bodiesReplacedBy = (records: PageVerdict[], earlier: EarlierResults): string[] =>
  records
    .flatMap(({ page, verdict }) => (verdict.kind === "document" ? (earlier.get(page.key) ?? []) : []))
    .flatMap(({ bodyId }) => bodyId ?? []);

/** Puts new results in the places of the earlier ones. A document is never replaced by an error. */
export async function replaceResults(
  tx: Sql,
  job: JobRow,
  records: PageVerdict[],
  earlier: EarlierResults,
): Promise<EventSubject[]> {
  const rows: PlacedResult[] = [];
  const kept: EventSubject[] = [];
  for (const record of records) {
    const { page, verdict } = record;
    const old = earlier.get(page.key) ?? [];
    if (verdict.kind === "failed" && old.some(({ documentPosition }) => documentPosition !== null)) {
      for (const { position } of old) kept.push(subjectOf(position, verdict.failure));
      continue;
    }
    const slots = old.map((each) => ({ ...each, earlier: each }));
    for (const row of placeResultsOf(job, record, slots)) rows.push(row);
  }

  await giveNewSequences(tx, job, kept);
  if (rows.length === 0) return kept;
  await keepAnnouncedDocuments(
    tx,
    job,
    rows.map((row) => row.position),
  );
  const positions = arrayOf(rows, "int", (row) => row.position);
  await tx.delete(results).where(and(eq(results.jobId, job.id), sql`${results.position} = any(${positions})`));
  return [...kept, ...(await appendResults(tx, job.id, rows))];
}

/** A stream sends these again, which tells its reader that their retry is over. */
async function giveNewSequences(tx: Sql, job: JobRow, kept: EventSubject[]): Promise<void> {
  if (kept.length === 0) return;
  const positions = arrayOf(kept, "int", (subject) => subject.resultPosition);
  await tx
    .update(results)
    .set({ sequence: sql`${job.nextSequence}::int + array_position(${positions}, ${results.position}) - 1` })
    .where(and(eq(results.jobId, job.id), sql`${results.position} = any(${positions})`));
  job.nextSequence += kept.length;
}
