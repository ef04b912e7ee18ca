import { retentionMsOf } from "@longline/core";
import { cacheLifeMs, cacheMaxBytes, type Runtime } from "@longline/pipeline";
import type { Routine } from "./routine.ts";

/** Runs each step until it says that it found nothing more to delete. */
const inSteps =
  (...steps: (() => Promise<boolean>)[]) =>
  async (stopping: AbortSignal) => {
    for (const step of steps) while (!stopping.aborted && (await step()));
  };

/** The routines that delete what has expired, or is to be erased. */
export function cleanupRoutines({ store: { cleanup }, settings }: Runtime<"cleanup">): Routine[] {
  return [
    {
      name: "deleting expired jobs",
      everyMs: 5_000,
      run: inSteps(() => cleanup.deleteExpiredJobs(retentionMsOf(settings)), cleanup.deleteExpiredKeys),
    },
    {
      name: "deleting old checks and baselines",
      everyMs: 5_000,
      // It reads every monitor.
      pauseRatio: 200,
      run: inSteps(cleanup.deleteExpiredChecks, () =>
        cleanup.deleteExpiredBaselines(settings.baselineDays * 86_400_000),
      ),
    },
    {
      name: "deleting old series",
      everyMs: 5_000,
      // It reads every series.
      pauseRatio: 200,
      run: inSteps(() => cleanup.deleteExpiredSeries(settings.baselineDays * 86_400_000)),
    },
    {
      name: "finding jobs to erase",
      everyMs: 2_000,
      // It reads every job that has ended.
      pauseRatio: 50,
      async run() {
        await cleanup.markDeliveredForErasure();
        await cleanup.deleteStrayRows();
      },
    },
    {
      name: "erasing jobs",
      everyMs: 1_000,
      run: inSteps(() => cleanup.eraseMarkedJobs(settings.zeroRetentionGraceSeconds * 1_000)),
    },
    {
      name: "evicting from the cache",
      everyMs: 5_000,
      // It reads the whole table.
      pauseRatio: 200,
      run: () => cleanup.evictCacheEntries({ lifeMs: cacheLifeMs(settings), maxBytes: cacheMaxBytes(settings) }),
    },
    {
      name: "giving old results their outcomes",
      everyMs: 60_000,
      run: inSteps(cleanup.classifyOldResults),
    },
    { name: "forgetting receivers", everyMs: 3_600_000, run: () => cleanup.deleteIdleEndpoints() },
  ];
}
