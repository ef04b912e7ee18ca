import { randomUUID } from "node:crypto";
import { cleanText, type Failure } from "@longline/core";
import { sql } from "drizzle-orm";
import type { JobRow } from "../jobs/job-row.ts";
import type { EventSubject } from "../outbox/hooks.ts";
import type { PackedDocument } from "../results/packing.ts";
import type { Sql } from "../sql.ts";
import { arrayOf, blobs, inBatches } from "../sql.ts";
import type { PageVerdict, Verdict } from "./visit-record.ts";

interface Row {
  page: PageVerdict["page"];
  position: number;
  sequence: number;
  documentPosition?: number;
  document?: PackedDocument;
  failure?: Failure;
}

const ROW_BYTES = 1_000;

export const subjectOf = (resultPosition: number, verdict: Verdict): EventSubject => ({
  resultPosition,
  detail: verdict.kind === "failed" ? { failure: verdict.failure } : undefined,
});

/** Appends a result for each document and failure. */
export async function insertResults(tx: Sql, job: JobRow, records: PageVerdict[]): Promise<EventSubject[]> {
  const rows: Row[] = [];
  const subjects: EventSubject[] = [];
  for (const { page, verdict } of records) {
    if (verdict.kind !== "document" && verdict.kind !== "failed") continue;
    subjects.push(subjectOf(job.nextPosition, verdict));
    const row: Row = { page, position: job.nextPosition++, sequence: job.nextSequence++ };
    if (verdict.kind === "document")
      Object.assign(row, { document: verdict.document, documentPosition: job.documents++ });
    else {
      row.failure = verdict.failure;
      job.errors++;
    }
    rows.push(row);
  }

  for (const some of inBatches(rows, ({ document }) => ROW_BYTES + (document?.data.length ?? 0))) {
    const documents = blobs(some, (row) => row.document?.data);
    await tx.execute(sql`
      insert into results (job_id, document, position, sequence, page_key, url, id, document_position, status_code,
        bytes, body_id, error_code, error_message)
      select ${job.id}::uuid, ${documents.value}, position, sequence, page_key, url, id, document_position, status_code,
        bytes, body_id, code, message
      from unnest(
        ${documents.columns}, ${arrayOf(some, "int", (row) => row.position)}, ${arrayOf(some, "int", (row) => row.sequence)},
        ${arrayOf(some, "uuid", (row) => row.page.key)}, ${arrayOf(some, "text", (row) => row.page.url)},
        ${arrayOf(some, "uuid", (row) => row.document?.id ?? randomUUID())},
        ${arrayOf(some, "int", (row) => row.documentPosition)}, ${arrayOf(some, "int", (row) => row.document?.statusCode)},
        ${arrayOf(some, "int", (row) => row.document?.bytes)}, ${arrayOf(some, "uuid", (row) => row.document?.body?.id)},
        ${arrayOf(some, "text", (row) => row.failure?.code)},
        ${arrayOf(some, "text", (row) => row.failure && cleanText(row.failure.message))}
      ) as result (blob_at, blob_bytes, position, sequence, page_key, url, id, document_position, status_code, bytes,
        body_id, code, message)`);
  }
  return subjects;
}
