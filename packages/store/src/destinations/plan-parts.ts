import { hasEnded, outcomesOf } from "@longline/core";
import { and, eq, type SQL, sql } from "drizzle-orm";
import { LABEL_BYTES } from "../results/entries.ts";
import { type UntriedCursor, untriedRows } from "../results/untried.ts";
import type { jobs } from "../schema.ts";
import { inMs, rowsOf, type Sql } from "../sql.ts";
import type { DestinationRow } from "./row.ts";
import { type PartKind, destinationParts as parts } from "./schema.ts";

type StoredPart = typeof parts.$inferSelect;
type StoredJob = typeof jobs.$inferSelect;
type Range = Pick<StoredPart, "kind" | "start" | "stop">;

export interface Part extends Range, Pick<StoredPart, "jobId" | "number" | "after" | "state"> {
  /** About how many bytes its rows have as JSON. */
  size: number;
}

export interface PartLimits {
  /** A part ends with the row that takes it over this size. */
  bytes: number;
  /** A smaller part is written once its first row is this old. */
  ageMs: number;
}

// What a row takes beside its URL and its document.
const ROW_BYTES = 500;
const mostRows = (limits: PartLimits) => Math.ceil(limits.bytes / ROW_BYTES) + 1;

/** For a statement on `results`. */
export function isInRange(jobId: string, { kind, start, stop }: Range): SQL {
  const [from, to] = kind === "unchanged" ? [-stop, -start] : [start, stop];
  return sql`job_id = ${jobId} and position >= ${from} and position < ${to}`;
}

export const orderOf = (kind: PartKind): SQL => (kind === "unchanged" ? sql`position desc` : sql`position`);

/** The start of a range of results that one part has room for. It reads no further than that. */
async function fit(tx: Sql, jobId: string, range: Range, limits: PartLimits) {
  const { kind, start } = range;
  const stop = Math.min(range.stop, start + mostRows(limits));
  const [last] = await rowsOf<{ rows: number; size: number; isOld: boolean }>(
    tx,
    sql`
      select rows, size, first_at < ${inMs(-limits.ageMs)} as "isOld" from (
        select (row_number() over so_far)::int as rows, first_value(created_at) over so_far as first_at,
          (sum(coalesce(bytes, ${LABEL_BYTES}) + octet_length(url) + ${ROW_BYTES}) over so_far)::float8 as size
        from results where ${isInRange(jobId, { kind, start, stop })}
        window so_far as (order by ${orderOf(kind)} rows unbounded preceding)
      ) as running
      where size >= ${limits.bytes} or rows = ${stop - start} limit 1`,
  );
  if (!last) throw new Error(`Job ${jobId} lacks some of its ${kind} from ${start} to ${stop}.`);
  return { stop: start + last.rows, size: last.size, isDue: last.isOld || last.size >= limits.bytes };
}

async function addPart(
  tx: Sql,
  row: DestinationRow,
  part: Range & Pick<typeof parts.$inferInsert, "sequence" | "after">,
) {
  const [added] = await tx
    .insert(parts)
    .values({ ...part, jobId: row.jobId, number: row.nextPart++ })
    .returning();
  return added as StoredPart;
}

/** The next part that is to be removed, or else written. */
export async function pendingPart(tx: Sql, row: DestinationRow, limits: PartLimits): Promise<Part | undefined> {
  const [part] = await tx
    .select()
    .from(parts)
    .where(and(eq(parts.jobId, row.jobId), sql`state in ('toWrite', 'toRemove')`))
    .orderBy(sql`state = 'toWrite'`, parts.number)
    .limit(1);
  if (!part || part.start === part.stop) return part && { ...part, size: 0 };
  if (part.kind === "untried") return { ...part, size: limits.bytes };

  const { stop, size } = await fit(tx, row.jobId, part, limits);
  if (stop < part.stop) {
    // A retry has put documents in the place of errors. This part is cut short before the one with its rest is written.
    await addPart(tx, row, { kind: part.kind, start: stop, stop: part.stop, sequence: part.sequence });
    await tx
      .update(parts)
      .set({ stop })
      .where(and(eq(parts.jobId, row.jobId), eq(parts.number, part.number)));
    row.revision++;
  }
  return { ...part, stop, size };
}

/** Stores the range of a new part, if one is due: it is full, its first row is old, or the job has ended. */
export async function planPart(
  tx: Sql,
  row: DestinationRow,
  job: StoredJob,
  limits: PartLimits,
): Promise<Part | undefined> {
  const sequence = job.nextSequence;
  const stored = { results: job.nextPosition, unchanged: job.outcomes.unchanged ?? 0 };
  for (const kind of ["results", "unchanged"] as const) {
    const start = row.planned[kind];
    if (start >= stored[kind]) continue;
    const { stop, size, isDue } = await fit(tx, job.id, { kind, start, stop: stored[kind] }, limits);
    if (!isDue && !hasEnded(job)) continue;
    row.planned[kind] = stop;
    return { ...(await addPart(tx, row, { kind, start, stop, sequence })), size };
  }
  if (!hasEnded(job)) return undefined;
  if (row.planned.untried < outcomesOf(job).untried) return planUntried(tx, row, job, limits);
  if (row.planned.results + row.planned.unchanged + row.planned.untried > 0) return undefined;

  // A pattern that matches no file is an error in most readers, so a job with no rows gets a part with none.
  const hasEmptyPart = (await tx.$count(parts, and(eq(parts.jobId, job.id), eq(parts.state, "written")))) > 0;
  if (hasEmptyPart) return undefined;
  return { ...(await addPart(tx, row, { kind: "results", start: 0, stop: 0, sequence })), size: 0 };
}

async function planUntried(
  tx: Sql,
  row: DestinationRow,
  job: StoredJob,
  limits: PartLimits,
): Promise<Part | undefined> {
  const { untried: start, untriedAfter: after } = row.planned;
  const [last] = await rowsOf<UntriedCursor & { rows: number; size: number }>(
    tx,
    sql`
      select "pageKey", "entryKey", rows, size from (
        select "pageKey", "entryKey", (row_number() over so_far)::int as rows, (sum(own) over so_far)::float8 as size, own
        from (
          select *, octet_length(url) + coalesce(octet_length(label::text), 0) + ${ROW_BYTES} as own
          from (${untriedRows(job.id, { after, limit: mostRows(limits) })}) as untried
        ) as sized
        window so_far as (order by "pageKey", "entryKey" rows unbounded preceding)
      ) as running
      where size - own < ${limits.bytes} order by rows desc limit 1`,
  );
  if (!last) return undefined;
  const { rows, size, ...cursor } = last;
  Object.assign(row.planned, { untried: start + rows, untriedAfter: cursor });
  return { ...(await addPart(tx, row, { kind: "untried", start, stop: start + rows, after, sequence: 0 })), size };
}
