import {
  type Document,
  type ErrorCode,
  type Label,
  outcomeOfDocument,
  type PageResult,
  type StoredOutcome,
} from "@longline/core";
import { sql } from "drizzle-orm";
import { LABEL } from "./entries.ts";
import { unpackJson, withLabel } from "./packing.ts";

// How every reader gets from a row of `results` to a `PageResult`.

const ofHolder = (column: string) => sql`case when copy_of is null then results.${sql.raw(column)} else (
  select ${sql.raw(column)} from results as holder where holder.job_id = results.job_id and holder.position = results.copy_of) end`;

/** What `documentJsonOf` takes, for a statement on `results`. */
export const DOCUMENT_COLUMNS = sql`
  results.id, copy_of is not null as "isCopy", ${LABEL} as label, ${ofHolder("document")} as document,
  (select data from bodies where bodies.id = ${ofHolder("body_id")}) as body`;

const FACT_COLUMNS = sql`
  position, results.sequence, url, outcome, error_code as code, error_message as message, status_code as "statusCode", bytes,
  content_hash as "contentHash", (extract(epoch from results.created_at) * 1000)::float8 as "atMs"`;

/** What `resultOf` takes, with the document or without. */
export const RESULT_COLUMNS = sql`${FACT_COLUMNS}, ${DOCUMENT_COLUMNS}`;
export const RESULT_COLUMNS_WITHOUT_CONTENT = sql`${FACT_COLUMNS}, ${LABEL} as label, null as document`;

export interface DocumentRow {
  id: string;
  isCopy: boolean;
  label: Label | null;
  document: Buffer | null;
  body: Buffer | null;
}

export type ResultRow = DocumentRow &
  Pick<PageResult, "position" | "sequence" | "url" | "statusCode" | "bytes" | "contentHash"> & {
    outcome: StoredOutcome | null;
    code: ErrorCode | null;
    message: string;
    atMs: number;
  };

export function documentJsonOf({ id, isCopy, label, document, body }: DocumentRow): string | null {
  if (!document) return null;
  const json = unpackJson({ document, body });
  if (!isCopy) return withLabel(json, id, label);
  // The page was fetched, and charged for, once.
  const original = JSON.parse(json) as Document;
  return JSON.stringify({ ...original, metadata: { ...original.metadata, ...label, scrapeId: id, creditsUsed: 0 } });
}

/** For a result that a release without outcomes stored. */
function outcomeOfOld({ code, statusCode }: ResultRow, json: string | null): StoredOutcome {
  if (code) return "failed";
  const quality = json === null ? "ok" : ((JSON.parse(json) as Document).metadata.quality ?? "ok");
  return outcomeOfDocument({ statusCode: statusCode ?? 200, quality });
}

export function resultOf(row: ResultRow): PageResult & { outcome: StoredOutcome } {
  const { position, sequence, url, label, code, message, statusCode, bytes, contentHash } = row;
  const json = documentJsonOf(row);
  return {
    ...{ position, sequence, url, label, json, statusCode, bytes, contentHash },
    outcome: row.outcome ?? outcomeOfOld(row, json),
    failure: code && { code, message },
    at: new Date(row.atMs),
  };
}
