import { randomUUID } from "node:crypto";
import { cleanText } from "@longline/core";
import { type SQL, sql } from "drizzle-orm";
import type { Sql } from "../database.ts";
import type { PageAddress } from "../frontier/page.ts";
import type { JobRow } from "../jobs/job-row.ts";
import type { Occurrence } from "../outbox/hooks.ts";
import type { Verdict } from "./outcome.ts";

// Keeps a statement well under the protocol's 65,535 parameters.
const RESULTS_PER_STATEMENT = 1_000;

export const occurrenceOf = (resultPosition: number, verdict: Verdict): Occurrence => ({
  resultPosition,
  detail: verdict.kind === "failed" ? { failure: verdict.failure } : undefined,
});

/** Appends a result for each document and failure. `values`, unlike an array, sends documents as raw bytes. */
export async function insertResults(
  tx: Sql,
  job: JobRow,
  outcomes: { page: PageAddress; verdict: Verdict }[],
): Promise<Occurrence[]> {
  const rows: SQL[] = [];
  const occurrences: Occurrence[] = [];
  for (const { page, verdict } of outcomes) {
    if (verdict.kind !== "document" && verdict.kind !== "failed") continue;
    occurrences.push(occurrenceOf(job.nextPosition, verdict));
    const place = sql`${job.id}, ${job.nextPosition++}, ${job.nextSequence++}, ${page.key}, ${page.url}`;
    if (verdict.kind === "document") {
      const { id, statusCode, bytes, data, body } = verdict.document;
      rows.push(
        sql`(${place}, ${id}, ${job.documents++}, ${statusCode}, ${bytes}, ${data}, ${body?.id ?? null}, null, null)`,
      );
    } else {
      const { code, message } = verdict.failure;
      rows.push(sql`(${place}, ${randomUUID()}, null, null, null, null, null, ${code}, ${cleanText(message)})`);
      job.errors++;
    }
  }
  for (let from = 0; from < rows.length; from += RESULTS_PER_STATEMENT) {
    await tx.execute(sql`
      insert into results
        (job_id, position, sequence, page_key, url, id, document_position, status_code, bytes, document, body_id,
          error_code, error_message)
      values ${sql.join(rows.slice(from, from + RESULTS_PER_STATEMENT), sql`, `)}`);
  }
  return occurrences;
}
