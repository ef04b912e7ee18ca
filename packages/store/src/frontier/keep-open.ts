import type { ReadyWork } from "@longline/core";
import { and, eq } from "drizzle-orm";
import type { Context } from "../context.ts";
import { lockJob } from "../jobs/job-row.ts";
import type { Sql } from "../sql.ts";
import { inMs } from "../sql.ts";
import { type PagePlace, readyWork } from "./lanes.ts";
import { IS_OPEN, pages } from "./schema.ts";

// A batch must not complete while more URLs may arrive, so one of its pages stays open but is not yet due. If nobody
// renews the delay, that page becomes due and the job can finish.

/** Makes the page due in `forMs`. Gives its place, or nothing if a worker has already taken it. */
export async function delayPage(db: Sql, jobId: string, key: string, forMs: number): Promise<PagePlace | undefined> {
  const [place] = await db
    .update(pages)
    .set({ availableAt: inMs(forMs) })
    .where(and(eq(pages.jobId, jobId), eq(pages.key, key), IS_OPEN, eq(pages.attempt, 0)))
    .returning({ domain: pages.domain, engine: pages.engine });
  return place;
}

/** False when the delay had run out and a worker has taken the page. */
export async function keepOpen({ database }: Context, jobId: string, key: string, forMs: number): Promise<boolean> {
  return (await database.use((db) => delayPage(db, jobId, key, forMs))) !== undefined;
}

export function letFinish({ database }: Context, jobId: string, key: string): Promise<ReadyWork[]> {
  return database.transaction(async (tx) => {
    const job = await lockJob(tx, jobId);
    const place = job && !job.endedAt && (await delayPage(tx, jobId, key, 0));
    return job && place ? readyWork(job, [place]) : [];
  });
}
