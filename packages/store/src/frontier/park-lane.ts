import type { Lane, LaneCall } from "@longline/core";
import { and, eq } from "drizzle-orm";
import type { Context } from "../context.ts";
import { inMs } from "../database.ts";
import { lockJob } from "../jobs/job-row.ts";
import { lanes } from "../schema.ts";
import { fillWindow } from "./lanes.ts";

/** Lets a lane wait out a long pause in Postgres. Returns the lanes that take its place in the window. */
export function parkLane({ database, laneWindow }: Context, lane: Lane, waitMs: number): Promise<LaneCall[]> {
  return database.transaction(async (tx) => {
    const job = await lockJob(tx, lane.jobId);
    if (!job || job.endedAt) return [];
    await tx
      .update(lanes)
      .set({ tier: null, readyAt: inMs(waitMs) })
      .where(and(eq(lanes.jobId, job.id), eq(lanes.domain, lane.domain), eq(lanes.engine, lane.engine)));
    return fillWindow(tx, job, laneWindow);
  });
}
