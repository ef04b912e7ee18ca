import type { ErrorCode, PageFailure, PageResult } from "@longline/core";
import { and, eq, gt, isNotNull, ne, sql } from "drizzle-orm";
import type { Context } from "../context.ts";
import { results } from "../schema.ts";
import { rowsOf } from "../sql.ts";
import { unpackJson } from "./packing.ts";

/** The shared part of a result's document, for a statement that has its `body_id`. */
export const BODY = sql<Buffer | null>`(select data from bodies where bodies.id = body_id)`;

/** Documents `from` up to `to`, as JSON text. Stays within `maxBytes`, except that the first is always returned. */
export async function readDocuments(
  { database }: Context,
  jobId: string,
  { from, to, maxBytes }: { from: number; to: number; maxBytes: number },
): Promise<string[]> {
  if (from >= to) return [];
  const rows = await database.use((db) =>
    rowsOf<{ document: Buffer; body: Buffer | null }>(
      db,
      sql`
        select document, ${BODY} as body from (
          select document, body_id, document_position, sum(bytes) over (order by document_position) as bytes_so_far
          from results where job_id = ${jobId} and document_position >= ${from} and document_position < ${to}
        ) as page
        where document_position = ${from} or bytes_so_far <= ${maxBytes}
        order by document_position`,
    ),
  );
  return rows.map(unpackJson);
}

interface ResultRange {
  by: "position" | "sequence";
  from: number;
  limit: number;
  maxBytes: number;
}

/** Documents and errors together. Stays within `maxBytes`, except that the first is always returned. */
export async function readResults(
  { database }: Context,
  jobId: string,
  { by, from, limit, maxBytes }: ResultRange,
): Promise<PageResult[]> {
  type Row = Pick<PageResult, "position" | "sequence" | "url"> & {
    document: Buffer | null;
    body: Buffer | null;
    code: ErrorCode | null;
    message: string;
  };
  const order = sql.identifier(by);
  const rows = await database.use((db) =>
    rowsOf<Row>(
      db,
      sql`
        select position, sequence, url, document, ${BODY} as body, error_code as code, error_message as message from (
          select *, coalesce(sum(bytes) over (order by ${order}), 0) as bytes_so_far, row_number() over (order by ${order}) as n
          from results where job_id = ${jobId} and ${order} >= ${from}::bigint order by ${order} limit ${limit}
        ) as page
        where n = 1 or bytes_so_far <= ${maxBytes}
        order by ${order}`,
    ),
  );
  return rows.map(({ document, body, code, message, ...place }) => ({
    ...place,
    json: document && unpackJson({ document, body }),
    failure: code && { code, message },
  }));
}

interface FailureQuery {
  which: "robots" | "others" | "all";
  afterPosition: number;
  limit: number;
}

export async function readFailures(
  { database }: Context,
  jobId: string,
  { which, afterPosition, limit }: FailureQuery,
): Promise<(PageFailure & { position: number })[]> {
  const ofKind = {
    robots: eq(results.errorCode, "robots_disallowed"),
    others: ne(results.errorCode, "robots_disallowed"),
    all: isNotNull(results.errorCode),
  }[which];
  const { id, url, position, createdAt: at, errorCode: code, errorMessage: message } = results;
  const rows = await database.use((db) =>
    db
      .select({ id, url, position, at, code, message })
      .from(results)
      .where(and(eq(results.jobId, jobId), gt(position, afterPosition), ofKind))
      .orderBy(position)
      .limit(limit),
  );
  return rows.map((row) => ({ ...row, code: row.code ?? "internal_error", message: row.message ?? "" }));
}
