import type { Asset, ErrorCode, StoredOutcome } from "@longline/core";
import { sql } from "drizzle-orm";
import { index, integer, pgTable, primaryKey, text, uniqueIndex, uuid } from "drizzle-orm/pg-core";
import { bytea, counter, moment } from "../columns.ts";

// Like the frontier's, these tables have no foreign key to `jobs`.

/** What became of each page, or of each of its entries. Both orders are gapless, so `skip` is an index look-up. */
export const results = pgTable(
  "results",
  {
    jobId: uuid().notNull(),
    /** Its place among the job's documents and errors. An unchanged page's is negative. */
    position: integer().notNull(),
    /** Its place among the job's documents. Null if it has none. */
    documentPosition: integer(),
    /** Rises each time that one of the job's results is stored or replaced. */
    sequence: counter(),
    statusCode: integer(),
    id: uuid().notNull(),
    pageKey: uuid().notNull(),
    createdAt: moment().notNull().defaultNow(),
    /** The size of the document's JSON, before compression. */
    bytes: integer(),
    url: text().notNull(),
    errorCode: text().$type<ErrorCode>(),
    errorMessage: text(),
    /** The whole document, compressed. With a `bodyId`, only the plain JSON that is not in that body. */
    document: bytea(),
    bodyId: uuid(),
    /** Null if a release without outcomes stored it. */
    outcome: text().$type<StoredOutcome>(),
    entryKey: uuid(),
    /** For a page's further entries: the position of the result that holds the document. */
    copyOf: integer(),
    /** Only for an unchanged page. */
    contentHash: text(),
  },
  (result) => [
    primaryKey({ columns: [result.jobId, result.position] }),
    uniqueIndex("results_documents")
      .on(result.jobId, result.documentPosition)
      .where(sql`document_position is not null`),
    index("results_sequence").on(result.jobId, result.sequence),
    index("results_errors").on(result.jobId, result.position).where(sql`error_code is not null`),
    index("results_not_ok").on(result.jobId, result.sequence, result.outcome).where(sql`outcome <> 'ok'`),
    index("results_of_entries").on(result.jobId, result.pageKey).where(sql`entry_key is not null`),
  ],
);

/** Screenshots and PDFs. */
export const assets = pgTable(
  "assets",
  {
    id: uuid().primaryKey(),
    jobId: uuid().notNull(),
    contentType: text().$type<Asset["contentType"]>().notNull(),
    data: bytea().notNull(),
  },
  (asset) => [index("assets_job").on(asset.jobId)],
);
