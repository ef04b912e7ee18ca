import { type SQL, sql } from "drizzle-orm";
import { provenanceOfPage } from "../frontier/provenance.ts";
import { LABEL } from "./entries.ts";
import type { ProvenanceRow } from "./unpack-result.ts";

export * from "./unpack-result.ts";

// How every reader gets from a row of `results` to a `PageResult`.

const ofHolder = (column: string) => sql`case when copy_of is null then results.${sql.raw(column)} else (
  select ${sql.raw(column)} from results as holder where holder.job_id = results.job_id and holder.position = results.copy_of) end`;

/** What `documentJsonOf` takes, for a statement on `results`. A row that is not `isWanted` has no document. */
export const documentColumnsIf = (isWanted: SQL): SQL => sql`
  results.id, copy_of is not null as "isCopy", ${LABEL} as label,
  case when ${isWanted} then ${ofHolder("document")} end as document,
  case when ${isWanted} then (select data from bodies where bodies.id = ${ofHolder("body_id")}) end as body`;
export const DOCUMENT_COLUMNS = documentColumnsIf(sql`true`);

/** A document has its own. */
export const PROVENANCE = sql<ProvenanceRow>`case when results.document_position is null
  then ${provenanceOfPage(sql`results.job_id`, sql`results.page_key`)} end`;

export const FACT_COLUMNS = sql`
  position, results.sequence, url, outcome, error_code as code, error_message as message, status_code as "statusCode", bytes,
  content_hash as "contentHash", (extract(epoch from results.created_at) * 1000)::float8 as "atMs",
  ${PROVENANCE} as provenance`;

/** What `resultOf` takes, with the document or without. */
export const RESULT_COLUMNS = sql`${FACT_COLUMNS}, ${DOCUMENT_COLUMNS}`;
export const RESULT_COLUMNS_WITHOUT_CONTENT = sql`${FACT_COLUMNS}, ${LABEL} as label, null as document`;
