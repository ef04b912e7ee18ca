import type { ReadyWork } from "@longline/core";
import { and, eq } from "drizzle-orm";
import { openHeldPages } from "../commit/advance-crawl.ts";
import type { Context } from "../context.ts";
import { saveJob } from "../jobs/save-job.ts";
import { withRunningJob } from "../jobs/with-running-job.ts";
import { isAnyOf } from "../sql.ts";
import { readyWork } from "./lanes.ts";
import { pages } from "./schema.ts";

/** Lets a crawl go on to deeper levels without waiting for these pages. */
export async function markStuck(context: Context, jobId: string, keys: string[]): Promise<ReadyWork[]> {
  const work = await withRunningJob(context, jobId, async (tx, job) => {
    await tx
      .update(pages)
      .set({ stuck: true })
      .where(and(eq(pages.jobId, jobId), isAnyOf(pages.key, keys)));
    const opened = job.spec.crawl ? await openHeldPages(tx, job, job.spec.crawl) : [];
    if (opened.length > 0) await saveJob(tx, job);
    return readyWork(job, opened);
  });
  return work ?? [];
}
