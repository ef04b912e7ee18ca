import { cleanDeep, type Label } from "@longline/core";
import { and, eq, type SQL, sql } from "drizzle-orm";
import type { NewPage, PackedLabel } from "../frontier/page.ts";
import { entries } from "../frontier/schema.ts";
import { hashKey } from "../hash-key.ts";
import type { JobRow } from "../jobs/job-row.ts";
import { arrayOf, isAnyOf, rowsOf, type Sql } from "../sql.ts";

export interface EntrySize {
  entryKey: string | null;
  /** What its label adds to a document. */
  labelBytes: number;
}

export const UNLABELLED_KEY = "00000000-0000-0000-0000-000000000000";

/** The ids 7 and "7" are one id. */
export function packLabel(label: Label | undefined): PackedLabel | undefined {
  if (!label || (label.customId === undefined && !label.custom)) return undefined;
  const { customId, custom } = label;
  const key = hashKey(customId === undefined ? `metadata ${JSON.stringify(custom)}` : `id ${customId}`);
  const json = JSON.stringify(label);
  // Only an escape can be a NUL or a lone surrogate.
  return { key, json: json.includes("\\u") ? JSON.stringify(cleanDeep(label)) : json };
}

export const entryKeyOf = (label: PackedLabel | undefined): string => label?.key ?? UNLABELLED_KEY;

const OF_RESULT = sql`from entries
  where entries.job_id = results.job_id and entries.page_key = results.page_key and entries.key = results.entry_key`;

// For a statement on `results`.
export const LABEL = sql<Label | null>`case when entry_key is not null then (select label ${OF_RESULT}) end`;
export const LABEL_BYTES = sql<number>`coalesce((select octet_length(label::text) ${OF_RESULT}), 0)`;

// These are scalar subqueries, which the planner cannot turn into joins. It takes a job that is newer than its
// statistics for tiny, and would read all of the job's entries for each row.
const hasRow = (where: SQL): SQL => sql`((select true from entries where ${where} limit 1) is not null)`;

export const hasAnyEntry = (jobId: string, pageKey: SQL): SQL =>
  hasRow(sql`job_id = ${jobId} and page_key = ${pageKey}`);

export const hasEntry = (jobId: string, pageKey: SQL, key: SQL): SQL =>
  hasRow(sql`job_id = ${jobId} and page_key = ${pageKey} and entries.key = ${key}`);

/** Those of `listed` that name their page in a new way. A page with no entries counts as having the unlabelled one. */
export async function newEntriesAmong(tx: Sql, jobId: string, listed: NewPage[]): Promise<NewPage[]> {
  if (listed.length === 0) return [];
  const [pageKey, key] = [sql`listed.page_key`, sql`listed.key`];
  const rows = await rowsOf<{ n: number }>(
    tx,
    sql`
      select n::int
      from unnest(${arrayOf(listed, "uuid", (page) => page.key)}, ${arrayOf(listed, "uuid", ({ label }) => entryKeyOf(label))})
        with ordinality as listed (page_key, key, n)
      where not ${hasEntry(jobId, pageKey, key)} and (${key} <> ${UNLABELLED_KEY} or ${hasAnyEntry(jobId, pageKey)})`,
  );
  return rows.map(({ n }) => listed[n - 1] as NewPage);
}

/** The entries of those of these pages that have any, by page key. */
export async function readEntrySizes(tx: Sql, job: JobRow, pageKeys: string[]): Promise<Map<string, EntrySize[]>> {
  if (!job.hasEntries || pageKeys.length === 0) return new Map();
  const labelBytes = sql<number>`coalesce(octet_length(${entries.label}::text), 0)`;
  const rows = await tx
    .select({ pageKey: entries.pageKey, entryKey: entries.key, labelBytes })
    .from(entries)
    .where(and(eq(entries.jobId, job.id), isAnyOf(entries.pageKey, pageKeys)));
  return Map.groupBy(rows, (row) => row.pageKey);
}
