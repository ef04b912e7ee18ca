import type { ReadyWork } from "@longline/core";
import { sql } from "drizzle-orm";
import type { Context } from "../context.ts";
import { withRunningJob } from "../jobs/with-running-job.ts";
import { rowsOf } from "../sql.ts";
import { type PagePlace, readyWork } from "./lanes.ts";

const PAGES_PER_STEP = 5_000;

/** Gives some of a job's pages that wait for a browser back to plain HTTP. Nothing when none is left. */
export async function takeBackFromBrowser(context: Context, jobId: string): Promise<ReadyWork[]> {
  const work = await withRunningJob(context, jobId, async (tx, job) => {
    const moved = await rowsOf<PagePlace>(
      tx,
      sql`
        update pages set engine = 'http', leased = false
        where job_id = ${jobId} and key = any(array(
          select key from pages
          where job_id = ${jobId} and engine = 'browser' and state = 'open' and available_at <= now()
          order by domain, depth, ordinal limit ${PAGES_PER_STEP} for update skip locked
        ))
        returning domain, engine`,
    );
    return readyWork(job, moved);
  });
  return work ?? [];
}
