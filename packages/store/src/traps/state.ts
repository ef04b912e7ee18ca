import { and, eq, sql } from "drizzle-orm";
import { pages } from "../frontier/schema.ts";
import type { JobRow } from "../jobs/job-row.ts";
import { arrayOf, isAnyOf, rowsOf, type Sql } from "../sql.ts";
import type { TrapState } from "./types.ts";

const MOST_MARKS = 200_000;
const FIRST_EMPTY_DATES = 6;

export function trapStateOf(job: JobRow): TrapState {
  job.trapState ??= { suspects: 0, waiting: 0, marks: 0, families: {}, streak: 0, emptyDates: FIRST_EMPTY_DATES };
  return job.trapState;
}

/** Stores the marks, and returns those that the crawl had not seen. Once it has too many, further ones stay new. */
export async function addMarks(tx: Sql, job: JobRow, marks: string[]): Promise<Set<string>> {
  if (marks.length === 0) return new Set();
  const state = trapStateOf(job);
  const all = arrayOf([...new Set(marks)], "uuid", (mark) => mark);
  const hasRoom = state.marks < MOST_MARKS;
  const rows = await rowsOf<{ mark: string }>(
    tx,
    hasRoom
      ? sql`insert into crawl_marks (job_id, mark) select ${job.id}::uuid, unnest(${all}) on conflict do nothing returning mark`
      : sql`select unnest(${all}) as mark except select mark from crawl_marks where job_id = ${job.id} and mark = any(${all})`,
  );
  if (hasRoom) state.marks += rows.length;
  return new Set(rows.map(({ mark }) => mark));
}

export async function readDigests(tx: Sql, job: JobRow, keys: string[]) {
  const some = tx.select({ key: pages.key, state: pages.state, digest: pages.digest }).from(pages);
  const rows = keys.length > 0 ? await some.where(and(eq(pages.jobId, job.id), isAnyOf(pages.key, keys))) : [];
  return new Map(rows.map(({ key, ...row }) => [key, row]));
}
