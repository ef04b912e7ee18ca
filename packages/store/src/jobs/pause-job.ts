import { ENGINES, type Lane, type ReadyWork } from "@longline/core";
import { and, eq, isNotNull, sql } from "drizzle-orm";
import type { Context } from "../context.ts";
import { lanesOf, readyWork, toLane } from "../frontier/lanes.ts";
import { jobs } from "../schema.ts";
import { isAnyOf, NOW, rowsOf } from "../sql.ts";
import { noteRequeued } from "./requeue.ts";
import { withRunningJob } from "./with-running-job.ts";

const MOST_LANES_NAMED = 16;

/** From this commit on, none of the job's pages or tasks can be leased. False when the job has ended. */
export async function pauseJob(context: Context, id: string): Promise<boolean> {
  const isRunning = await withRunningJob(context, id, async (tx, job) => {
    if (job.pausedAt) return true;
    await tx
      .update(jobs)
      .set({ pausedAt: NOW, status: "running", startedAt: job.startedAt ? undefined : NOW })
      .where(eq(jobs.id, id));
    return true;
  });
  return isRunning ?? false;
}

/** Gives the work that is ready again: none if the job was not paused. Undefined when the job has ended. */
export function resumeJob(context: Context, id: string): Promise<ReadyWork[] | undefined> {
  return withRunningJob(context, id, async (tx, job) => {
    if (!job.pausedAt) return [];
    job.pausedAt = null;
    await noteRequeued(tx, job);
    const ready: ReadyWork[] = [];
    for (const engine of ENGINES) {
      const lanes = await rowsOf<Lane>(tx, lanesOf(sql`${id}`, engine, MOST_LANES_NAMED));
      const places = lanes.map((lane) => ({ ...toLane(lane), engine }));
      ready.push(...readyWork(job, places));
    }
    return ready;
  });
}

export async function pausedAmong({ database }: Context, ids: string[]): Promise<string[]> {
  const rows = await database.use((db) =>
    db
      .select({ id: jobs.id })
      .from(jobs)
      .where(and(isAnyOf(jobs.id, ids), isNotNull(jobs.pausedAt))),
  );
  return rows.map((row) => row.id);
}
