import {
  type Document,
  type ErrorCode,
  type Label,
  outcomeOfDocument,
  type PageResult,
  type Provenance,
  type StoredOutcome,
  withoutLogin,
} from "@longline/core";
import { unpackJson, withLabel } from "./packing.ts";

// It imports no SQL, as threads load it too.

export interface DocumentRow {
  id: string;
  isCopy: boolean;
  label: Label | null;
  document: Buffer | null;
  body: Buffer | null;
}

export type ProvenanceRow = { crawlDepth: number; linkedFrom: string | null } | null;

export function provenanceOf(row: ProvenanceRow): Provenance | undefined {
  if (!row) return undefined;
  return { crawlDepth: row.crawlDepth, ...(row.linkedFrom !== null && { linkedFrom: withoutLogin(row.linkedFrom) }) };
}

export type ResultRow = DocumentRow &
  Pick<PageResult, "position" | "sequence" | "url" | "statusCode" | "bytes" | "contentHash"> & {
    outcome: StoredOutcome | null;
    code: ErrorCode | null;
    message: string;
    atMs: number;
    provenance: ProvenanceRow;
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
    provenance: provenanceOf(row.provenance),
    at: new Date(row.atMs),
  };
}
