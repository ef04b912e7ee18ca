import type { ReadyWork } from "@longline/core";
import { and, eq } from "drizzle-orm";
import { openHeldPages } from "../commit/advance-crawl.ts";
import { isFinished } from "../commit/commit-visits.ts";
import type { Context } from "../context.ts";
import { endJob } from "../jobs/end-job.ts";
import { saveJob } from "../jobs/save-job.ts";
import { withRunningJob } from "../jobs/with-running-job.ts";
import { listGonePages } from "../series/list-gone.ts";
import { reportOf } from "../skips/note-visits.ts";
import { isAnyOf } from "../sql.ts";
import { readyWork } from "./lanes.ts";
import { pages } from "./schema.ts";

/**
 * Lets a crawl go on to deeper levels without waiting for these pages. A sitemap among them is still waited for,
 * unless the crawl has reached its limit.
 */
export async function markStuck(context: Context, jobId: string, keys: string[]): Promise<ReadyWork[]> {
  const work = await withRunningJob(context, jobId, async (tx, job) => {
    const marked = await tx
      .update(pages)
      .set({ stuck: true })
      .where(and(eq(pages.jobId, jobId), isAnyOf(pages.key, keys), eq(pages.role, "page")))
      .returning({ key: pages.key });
    const hasSitemap = marked.length < keys.length;
    if (hasSitemap) reportOf(job).hasSlowSitemap = true;
    if (hasSitemap && isFinished(job) && (await listGonePages(tx, job))) {
      await endJob(tx, job, "completed");
      return [];
    }
    const opened = job.spec.crawl ? await openHeldPages(tx, job, job.spec.crawl) : [];
    if (opened.length > 0 || hasSitemap) await saveJob(tx, job);
    return readyWork(job, opened);
  });
  return work ?? [];
}
