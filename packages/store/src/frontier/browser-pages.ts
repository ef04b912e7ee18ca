import type { ReadyWork } from "@longline/core";
import { and, eq, lte, ne } from "drizzle-orm";
import type { Context } from "../context.ts";
import { withRunningJob } from "../jobs/with-running-job.ts";
import { isAmong, NOW } from "../sql.ts";
import { readyWork } from "./lanes.ts";
import { IS_OPEN, pages } from "./schema.ts";

const PAGES_PER_STEP = 5_000;

/**
 * Moves some of a job's pages that wait for a browser back to plain HTTP. Returns no work when none is left. With
 * `triesOnly`, it moves only those that can do without a browser, and they are not sent there again.
 */
export async function takeBackFromBrowser(
  context: Context,
  jobId: string,
  { triesOnly = false } = {},
): Promise<ReadyWork[]> {
  const isWanted = triesOnly ? ne(pages.browserReason, "shell") : undefined;
  const work = await withRunningJob(context, jobId, async (tx, job) => {
    const waiting = tx
      .select({ key: pages.key })
      .from(pages)
      .where(and(eq(pages.jobId, jobId), eq(pages.engine, "browser"), IS_OPEN, lte(pages.availableAt, NOW), isWanted))
      .orderBy(pages.domain, pages.depth, pages.ordinal)
      .limit(PAGES_PER_STEP)
      .for("update", { skipLocked: true });
    const moved = await tx
      .update(pages)
      .set({ engine: "http", leased: false, ...(!triesOnly && { browserReason: null }) })
      .where(and(eq(pages.jobId, jobId), isAmong(pages.key, waiting)))
      .returning({ domain: pages.domain, engine: pages.engine });
    return readyWork(job, moved);
  });
  return work ?? [];
}
