import { MANIFEST_NAME } from "@longline/core";
import { and, eq, inArray, sql } from "drizzle-orm";
import type { jobs } from "../schema.ts";
import type { Sql } from "../sql.ts";
import { type DestinationRow, unfinish } from "./row.ts";
import { type OpenRequest, destinationParts as parts } from "./schema.ts";

// The three ways in which a file that was written stops being true.

type StoredJob = typeof jobs.$inferSelect;

/** No manifest ever has this revision, so one that is noted with it is always removed and written again. */
export const NO_REVISION = -1;

function revise(row: DestinationRow): void {
  row.revision++;
  unfinish(row);
}

/** A job that was reopened may now fetch what it had left untried. */
export async function outdateForNewRun(tx: Sql, row: DestinationRow, job: StoredJob): Promise<void> {
  if (row.run === job.reopenings) return;
  await tx
    .update(parts)
    .set({ state: "toRemove" })
    .where(and(eq(parts.jobId, job.id), eq(parts.kind, "untried"), inArray(parts.state, ["toWrite", "written"])));
  row.run = job.reopenings;
  Object.assign(row.planned, { untried: 0, untriedAfter: undefined });
  revise(row);
}

/** For a job that has ended, so that a part is written again once, however many of its results a retry replaced. */
export async function outdateReplaced(tx: Sql, row: DestinationRow, job: StoredJob): Promise<void> {
  if (job.reopenings > 0 && row.checkedSequence < job.nextSequence) {
    const { rowCount } = await tx.execute(sql`
      update destination_parts as part set state = 'toWrite', sequence = ${job.nextSequence}
      where job_id = ${job.id} and kind = 'results' and exists (
        select from results
        where job_id = ${job.id} and position >= start and position < stop
          and results.sequence >= ${row.checkedSequence} and results.sequence >= part.sequence)`);
    if (rowCount) revise(row);
  }
  row.checkedSequence = job.nextSequence;
}

/**
 * For a request that may have taken effect late, as when its courier was frozen. If the files have been revised since
 * it began, it may have put an old one back.
 */
export async function outdateAfterLate(tx: Sql, row: DestinationRow, request: OpenRequest): Promise<void> {
  if (request.revision === row.revision) return;
  if (request.name === MANIFEST_NAME) row.manifestRevision = NO_REVISION;
  else {
    await tx
      .update(parts)
      .set({ state: sql`case when state in ('toRemove', 'removed') then 'toRemove' else 'toWrite' end` })
      .where(and(eq(parts.jobId, row.jobId), eq(parts.number, Number(/\d+/.exec(request.name)?.[0]))));
  }
  revise(row);
}
