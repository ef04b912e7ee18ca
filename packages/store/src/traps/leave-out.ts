import { sql } from "drizzle-orm";
import type { SkippedUrl, VisitRecord } from "../commit/visit-record.ts";
import type { JobRow } from "../jobs/job-row.ts";
import { arrayOf, type Sql } from "../sql.ts";
import { judgeCopies } from "./copies.ts";
import { judgeYields } from "./families.ts";
import { addMarks } from "./state.ts";

/**
 * Finds the settled pages that are copies or that a trap made, and marks them as `skipped`. Their links still count. It
 * makes no statement for ordinary pages.
 */
export async function leaveOutPages(tx: Sql, job: JobRow, settled: VisitRecord[], skips: SkippedUrl[]) {
  const isDoubtful = ({ copy, trap, suspects, page }: VisitRecord) =>
    Boolean(copy ?? trap ?? suspects ?? page.suspicion);
  if (!job.trapState?.waiting && !job.trapState?.start && !settled.some(isDoubtful)) return new Set<VisitRecord>();

  // In one order, whichever answered first.
  const records = settled
    .filter(({ verdict }) => verdict.kind !== "again")
    .sort((a, b) => a.page.depth - b.page.depth || (a.page.url < b.page.url ? -1 : 1));
  const marks = records.flatMap(({ copy, trap }) =>
    [copy?.mark, trap?.exactMark, ...(trap?.marks.flat() ?? []), ...(trap?.alsoSeen ?? [])].flatMap(
      (mark) => mark ?? [],
    ),
  );
  const unseen = await addMarks(tx, job, marks);
  const leftOut = await judgeYields(tx, job, records, unseen, skips);
  await judgeCopies(tx, job, records, unseen, leftOut);

  // A page that says `noindex` is judged for its links, and has been skipped already.
  const rows = [...leftOut].filter(([{ verdict }]) => verdict.kind !== "skipped");
  if (rows.length === 0) return new Set<VisitRecord>();
  const keys = arrayOf(rows, "uuid", ([{ page }]) => page.key);
  await tx.execute(sql`
    update pages set state = 'skipped', suspicion = left_out.suspicion, digest = case when keeps_digest then digest end
    from unnest(${keys}, ${arrayOf(rows, "text", ([, why]) => why.suspicion)},
      ${arrayOf(rows, "bool", ([, why]) => why.keepsDigest)}) as left_out (key, suspicion, keeps_digest)
    where pages.job_id = ${job.id} and pages.key = any(${keys}) and pages.key = left_out.key`);
  for (const [{ page, verdict }, { skip }] of rows) {
    if (verdict.kind !== "failed") job.knownPages--;
    if (skip) skips.push({ key: page.key, url: page.url, ...skip });
  }
  return new Set(rows.map(([record]) => record));
}
