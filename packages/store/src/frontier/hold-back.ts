import type { ReadyWork } from "@longline/core";
import { sql } from "drizzle-orm";
import type { Context } from "../context.ts";
import { lockJob } from "../jobs/job-row.ts";
import type { Sql } from "../sql.ts";
import { inMs, rowsOf } from "../sql.ts";
import { type PagePlace, readyWork } from "./lanes.ts";

// A page that is open and not yet due keeps its job from completing. If nobody renews the hold, it comes due.

/** Makes the page due in `forMs`. Gives its place, or nothing if a worker has already taken it. */
export async function delayPage(db: Sql, jobId: string, key: string, forMs: number): Promise<PagePlace | undefined> {
  const [place] = await rowsOf<PagePlace>(
    db,
    sql`update pages set available_at = ${inMs(forMs)}
      where job_id = ${jobId} and key = ${key} and state = 'open' and attempt = 0
      returning domain, engine`,
  );
  return place;
}

/** False when the hold had lapsed. */
export async function renewHold({ database }: Context, jobId: string, key: string, forMs: number): Promise<boolean> {
  return (await database.use((db) => delayPage(db, jobId, key, forMs))) !== undefined;
}

export function releaseHold({ database }: Context, jobId: string, key: string): Promise<ReadyWork[]> {
  return database.transaction(async (tx) => {
    const job = await lockJob(tx, jobId);
    const place = job && !job.endedAt && (await delayPage(tx, jobId, key, 0));
    return job && place ? readyWork(job, [place]) : [];
  });
}
