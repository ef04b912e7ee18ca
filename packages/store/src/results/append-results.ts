import { randomUUID } from "node:crypto";
import { cleanText, type Failure, type StoredOutcome } from "@longline/core";
import { sql } from "drizzle-orm";
import type { JobRow } from "../jobs/job-row.ts";
import type { EventSubject } from "../outbox/hooks.ts";
import type { Sql } from "../sql.ts";
import { arrayOf, blobs, inBatches } from "../sql.ts";
import type { PackedDocument } from "./packing.ts";

/** A result that is about to be written. */
export interface NewResult {
  page: { key: string; url: string };
  outcome: StoredOutcome;
  entryKey?: string | null;
  statusCode?: number | null;
  /** Given for every document, a copy too. */
  bytes?: number | null;
  document?: PackedDocument | undefined;
  copyOf?: number | undefined;
  failure?: Failure | undefined;
  contentHash?: string | null;
}

export interface PlacedResult extends NewResult {
  position: number;
  sequence: number;
  documentPosition: number | null;
}

/** The place and the counts of a result that a retry replaces. */
export interface EarlierPlace {
  position: number;
  documentPosition: number | null;
  outcome: StoredOutcome | null;
}

const ROW_BYTES = 1_000;

export function countOutcome(job: Pick<JobRow, "outcomes">, outcome: StoredOutcome, by = 1): number {
  job.outcomes[outcome] = (job.outcomes[outcome] ?? 0) + by;
  return job.outcomes[outcome];
}

/** Gives a result its place, a new one or that of the `earlier` result, and counts it on `job`. */
export function placeResult(job: JobRow, result: NewResult, earlier?: EarlierPlace): PlacedResult {
  if (earlier?.outcome) countOutcome(job, earlier.outcome, -1);
  if (earlier?.documentPosition === null) job.errors--;
  const alike = countOutcome(job, result.outcome);
  const sequence = job.nextSequence++;
  if (result.outcome === "unchanged") return { ...result, sequence, position: -alike, documentPosition: null };

  const position = earlier?.position ?? job.nextPosition++;
  if (result.failure) job.errors++;
  const documentPosition = result.failure ? null : (earlier?.documentPosition ?? job.documents++);
  return { ...result, sequence, position, documentPosition };
}

export const subjectOf = (resultPosition: number, failure: Failure | undefined): EventSubject => ({
  resultPosition,
  detail: failure && { failure },
});

/** Inserts the rows, and gives the events that they call for. */
export async function appendResults(tx: Sql, jobId: string, rows: PlacedResult[]): Promise<EventSubject[]> {
  for (const some of inBatches(rows, ({ document }) => ROW_BYTES + (document?.data.length ?? 0))) {
    const documents = blobs(some, (row) => row.document?.data);
    await tx.execute(sql`
      insert into results (job_id, document, position, sequence, page_key, url, id, document_position, status_code,
        bytes, body_id, error_code, error_message, outcome, entry_key, copy_of, content_hash)
      select ${jobId}::uuid, ${documents.value}, position, sequence, page_key, url, id, document_position, status_code,
        bytes, body_id, code, message, outcome, entry_key, copy_of, content_hash
      from unnest(
        ${documents.columns}, ${arrayOf(some, "int", (row) => row.position)}, ${arrayOf(some, "int", (row) => row.sequence)},
        ${arrayOf(some, "uuid", (row) => row.page.key)}, ${arrayOf(some, "text", (row) => row.page.url)},
        ${arrayOf(some, "uuid", (row) => row.document?.id ?? randomUUID())},
        ${arrayOf(some, "int", (row) => row.documentPosition)}, ${arrayOf(some, "int", (row) => row.statusCode)},
        ${arrayOf(some, "int", (row) => row.bytes)}, ${arrayOf(some, "uuid", (row) => row.document?.body?.id)},
        ${arrayOf(some, "text", (row) => row.failure?.code)},
        ${arrayOf(some, "text", (row) => row.failure && cleanText(row.failure.message))},
        ${arrayOf(some, "text", (row) => row.outcome)}, ${arrayOf(some, "uuid", (row) => row.entryKey)},
        ${arrayOf(some, "int", (row) => row.copyOf)}, ${arrayOf(some, "text", (row) => row.contentHash)}
      ) as result (blob_at, blob_bytes, position, sequence, page_key, url, id, document_position, status_code, bytes,
        body_id, code, message, outcome, entry_key, copy_of, content_hash)`);
  }
  return rows.filter((row) => row.outcome !== "unchanged").map((row) => subjectOf(row.position, row.failure));
}
