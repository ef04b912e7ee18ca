import { type PageFailure, type PageResult, type ResultFilter, withoutLogin } from "@longline/core";
import { and, eq, gt, isNotNull, ne, type SQL, sql } from "drizzle-orm";
import type { Context } from "../context.ts";
import { asRequested } from "../secrets/source-url.ts";
import { arrayOf, readInIndexOrder, rowsOf, type Sql } from "../sql.ts";
import { LABEL } from "./entries.ts";
import { inTurn, LARGE_BYTES } from "./large-reads.ts";
import {
  DOCUMENT_COLUMNS,
  type DocumentRow,
  documentColumnsIf,
  documentJsonOf,
  FACT_COLUMNS,
  PROVENANCE,
  provenanceOf,
  RESULT_COLUMNS,
  RESULT_COLUMNS_WITHOUT_CONTENT,
  type ResultRow,
  resultOf,
} from "./result-row.ts";
import { results } from "./schema.ts";

// The first attempt at a read leaves out large documents. If it meets one, the read is repeated in its turn.
const SMALL_DOCUMENT_COLUMNS = documentColumnsIf(sql`coalesce(bytes, 0) <= ${sql.raw(String(LARGE_BYTES))}`);
const SMALL_RESULT_COLUMNS = sql`${FACT_COLUMNS}, ${SMALL_DOCUMENT_COLUMNS}`;
const isLarge = ({ bytes }: Pick<ResultRow, "bytes">) => (bytes ?? 0) > LARGE_BYTES;

/** Documents `from` up to `to`, as JSON text. Stays within `maxBytes`, except that the first is always returned. */
export async function readDocuments(
  { database, vault }: Context,
  jobId: string,
  { from, to, maxBytes }: { from: number; to: number; maxBytes: number },
): Promise<string[]> {
  if (from >= to) return [];
  const read = (columns: SQL) =>
    database.use((db) =>
      rowsOf<DocumentRow & Pick<ResultRow, "url" | "bytes">>(
        db,
        sql`
        select url, bytes, ${columns} from (
          select *, sum(bytes) over (order by document_position) as bytes_so_far
          from results where job_id = ${jobId} and document_position >= ${from} and document_position < ${to}
        ) as results
        where document_position = ${from} or bytes_so_far <= ${maxBytes}
        order by document_position`,
      ),
    );
  const small = await read(SMALL_DOCUMENT_COLUMNS);
  const rows = small.some(isLarge) ? await inTurn(database, jobId, () => read(DOCUMENT_COLUMNS)) : small;
  return rows.flatMap((row) => asRequested(vault, { url: row.url, json: documentJsonOf(row) }).json ?? []);
}

/** A range by sequence has unchanged pages only if `outcomes` names them. One by position, if it starts below 0. */
export interface ResultRange extends ResultFilter {
  by: "position" | "sequence";
  from: number;
  /** Exclusive. */
  to?: number | undefined;
}

interface Reading {
  skip?: number | undefined;
  limit: number;
  maxBytes: number;
  /** Leaves `json` null. */
  withoutContent?: boolean | undefined;
}

/** A login is no part of what is searched. */
export const urlHas = (search: string): SQL => sql`strpos(
  lower(case when strpos(url, '@') = 0 then url else regexp_replace(url, '//[^/?#]*@', '//') end),
  lower(${withoutLogin(search)})) > 0`;

function isInRange(jobId: string, { by, from, to, outcomes, search }: ResultRange): SQL | undefined {
  const order = sql.identifier(by);
  return and(
    sql`job_id = ${jobId} and ${order} >= ${from}::bigint`,
    to === undefined ? undefined : sql`${order} < ${to}::bigint`,
    outcomes && sql`outcome = any(${arrayOf(outcomes, "text", (outcome) => outcome)})`,
    // A literal, so that the planner can use `results_not_ok`.
    outcomes && !outcomes.includes("ok") ? sql`outcome <> 'ok'` : undefined,
    !outcomes && by === "sequence" ? sql`position >= 0` : undefined,
    search ? urlHas(search) : undefined,
  );
}

/** Stays within `maxBytes`, except that the first result is always returned. */
export async function readResults(
  { database, vault }: Context,
  jobId: string,
  range: ResultRange & Reading,
): Promise<PageResult[]> {
  const { by, skip = 0, limit, maxBytes, withoutContent } = range;
  const order = sql.identifier(by);
  // Positions have no gaps, so a plain range of them is bounded whatever the plan.
  const isPlain = by === "position" && !range.outcomes && !range.search;
  const bounded = isPlain ? { ...range, to: Math.min(range.to ?? Infinity, range.from + skip + limit) } : range;
  const select = (db: Sql, columns: SQL) =>
    rowsOf<ResultRow>(
      db,
      sql`
        select ${columns} from (
          select *, coalesce(sum(bytes) over (order by ${order}), 0) as bytes_so_far, row_number() over (order by ${order}) as n
          from (select * from results where ${isInRange(jobId, bounded)} order by ${order} limit ${limit} offset ${skip}) as found
        ) as results
        where n = 1 or bytes_so_far <= ${withoutContent ? Number.MAX_SAFE_INTEGER : maxBytes}
        order by ${order}`,
    );
  const read = (columns: SQL) =>
    isPlain
      ? database.use((db) => select(db, columns))
      : database.transaction((tx) => readInIndexOrder(tx).then(() => select(tx, columns)));
  const present = (row: ResultRow) => asRequested(vault, resultOf(row));
  if (withoutContent) return (await read(RESULT_COLUMNS_WITHOUT_CONTENT)).map(present);
  const small = await read(SMALL_RESULT_COLUMNS);
  const rows = small.some(isLarge) ? await inTurn(database, jobId, () => read(RESULT_COLUMNS)) : small;
  return rows.map(present);
}

export function countResults({ database }: Context, jobId: string, range: ResultRange): Promise<number> {
  return database.use(async (db) => await db.$count(results, isInRange(jobId, range)));
}

interface FailureQuery {
  which: "robots" | "others" | "all";
  afterPosition: number;
  limit: number;
}

export async function readFailures(
  { database, vault }: Context,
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
      .select({ id, url, position, at, code, message, label: LABEL, provenance: PROVENANCE })
      .from(results)
      .where(and(eq(results.jobId, jobId), gt(position, afterPosition), ofKind))
      .orderBy(position)
      .limit(limit),
  );
  return rows.map((row) =>
    asRequested(vault, {
      ...row,
      code: row.code ?? "internal_error",
      message: row.message ?? "",
      provenance: provenanceOf(row.provenance),
    }),
  );
}
