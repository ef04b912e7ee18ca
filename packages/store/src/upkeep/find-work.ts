import type { Lane, LaneCall } from "@longline/core";
import { sql } from "drizzle-orm";
import type { Context } from "../context.ts";
import { inMs, rowsOf } from "../database.ts";
import { fillWindow, LANE_COLUMNS, type LaneRow, toCall } from "../frontier/lanes.ts";
import { lockJob } from "../jobs/job-row.ts";

/** The next lanes in any job's window. */
export async function lanesInWindows({ database }: Context, after: Lane | null, limit: number): Promise<LaneCall[]> {
  const later = after ? sql`(job_id, domain, engine) > (${after.jobId}, ${after.domain}, ${after.engine})` : sql`true`;
  const rows = await database.use((db) =>
    rowsOf<LaneRow>(
      db,
      sql`select ${LANE_COLUMNS} from lanes where tier is not null and ${later}
        order by job_id, domain, engine limit ${limit}`,
    ),
  );
  return rows.map(toCall);
}

/** Running jobs with a lane that is ready and outside the window. */
export async function jobsWithWaitingLanes({ database }: Context): Promise<string[]> {
  const rows = await database.use((db) =>
    rowsOf<{ id: string }>(
      db,
      sql`
        select id from jobs where ended_at is null
          and (select ready_at from lanes where job_id = jobs.id and tier is null order by ready_at limit 1) <= now()`,
    ),
  );
  return rows.map((row) => row.id);
}

export function refillWindow({ database, laneWindow }: Context, jobId: string): Promise<LaneCall[]> {
  return database.transaction(async (tx) => {
    const job = await lockJob(tx, jobId);
    return job && !job.endedAt ? fillWindow(tx, job, laneWindow) : [];
  });
}

/** Jobs still running well after their caller's deadline: the gateway that waited for them is gone. */
export async function overdueJobs({ database }: Context, graceMs: number): Promise<string[]> {
  const rows = await database.use((db) =>
    rowsOf<{ id: string }>(db, sql`select id from jobs where ended_at is null and deadline_at < ${inMs(-graceMs)}`),
  );
  return rows.map((row) => row.id);
}

/** Whether no job runs, has just ended or is due to go, no monitor is about to fire and no webhook event waits. */
export async function isIdle({ database }: Context, retentionMs: number): Promise<boolean> {
  const [row] = await database.use((db) =>
    rowsOf<{ busy: boolean }>(
      db,
      sql`select exists (select from jobs where ended_at is null)
        or exists (select from jobs where ended_at > now() - interval '15 seconds')
        or exists (select from jobs where ended_at < ${inMs(-retentionMs)})
        or exists (select from jobs where handed_over_at is not null)
        or exists (select from monitors where next_run_at < now() + interval '15 seconds')
        or exists (select from hooks where due_at is not null) as busy`,
    ),
  );
  return row?.busy === false;
}
