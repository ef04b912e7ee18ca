import { randomUUID } from "node:crypto";
import type { Engine } from "@longline/core";
import type { HttpClient } from "@longline/net";
import type { WakeUp } from "@longline/queue";
import type { LeasedPage, VisitRecord } from "@longline/store";
import type { Render } from "../page/render.ts";
import { createPageSteps } from "../page/steps.ts";
import type { VisitInput } from "../page/types.ts";
import { visitPage } from "../page/visit-page.ts";
import { holdLeases, type Stoppable } from "../runtime/leases.ts";
import { createPauseWatch } from "../runtime/pause-watch.ts";
import type { Runtime } from "../runtime/runtime.ts";
import type { Owner } from "../runtime/shares.ts";
import { STOPPED_CHANNEL } from "../runtime/wake.ts";
import { createBudgets } from "./budgets.ts";
import { isLargeJob } from "./choices.ts";
import { createCommitter } from "./committer.ts";
import { createCrashIsolation } from "./crash-isolation.ts";
import { createSchedulerIo } from "./io.ts";
import { createScheduler } from "./scheduler.ts";
import { trackTabWaits } from "./tab-waits.ts";

const REPORT_EVERY_MS = 2_000;
const REPORT_SOON_MS = 250;

/** Serves jobs until it is stopped: their browser pages if it can `render`, and otherwise those of plain HTTP. */
export async function startWorker(
  runtime: Runtime<"jobs" | "results" | "frontier" | "robotsFiles" | "cluster" | "pagesOf" | "pauses">,
  { http, render, concurrency }: { http: HttpClient; render?: Render; concurrency: number },
): Promise<Stoppable> {
  const { store, queue, settings, metrics, logFailure } = runtime;
  const engine: Engine = render ? "browser" : "http";
  const id = randomUUID();
  const leaseMs = settings.leaseSeconds * 1_000;
  const tabWaits = render && trackTabWaits(render);
  const steps = createPageSteps(runtime, http, tabWaits?.render);
  const budgets = createBudgets(concurrency, steps.memory.hasRoom);
  const pauses = createPauseWatch(runtime);

  const leases = holdLeases<LeasedPage>(runtime, {
    renew: (pages) => store.frontier.renewLeases(pages),
    longestHeartbeatMs: REPORT_EVERY_MS,
    onHeartbeat() {
      scheduler.renewPermits(0.4 * leaseMs);
      steps.cache.renewClaims();
      publishReport();
    },
  });

  const committer = createCommitter(runtime, (owner, records, effect) => {
    const pages = records.map(({ page }) => page);
    leases.end(pages);
    steps.cache.release(pages);
    budgets.uncommitted.add(owner, -pages.length);
    return scheduler.onCommitted(owner, { ...effect, pages: pages.length });
  });

  function queueCommit(owner: Owner, record: VisitRecord): Promise<boolean> {
    budgets.uncommitted.add(owner, 1);
    return committer.add(owner, record);
  }

  async function visit(input: VisitInput) {
    // This metric's `tier` label tells large jobs from small ones. It is not the tier of a wake-up.
    const size = input.owner.isScrape ? "scrape" : isLargeJob(input.job) ? "bulk" : "express";
    metrics.runningPages.inc({ tier: size });
    return visitPage(steps, input).finally(() => metrics.runningPages.dec({ tier: size }));
  }

  const io = createSchedulerIo(
    runtime,
    { id, engine },
    {
      lease: (owner, lanes) => leases.take(store.pagesOf(owner).leasePages({ jobId: owner.jobId, engine, lanes })),
      prefetch(owner, job, pages) {
        steps.cache.prefetch(owner, job, pages);
        steps.series.prefetch(owner, job, pages);
        steps.browserRouting.prefetch(job, pages);
      },
      visit: createCrashIsolation({
        beginIsolatedRun: ({ page }) => store.frontier.beginIsolatedRun(page),
        visit,
        async commit({ owner }, { record, onStored, release }, options) {
          const stored = queueCommit(owner, record);
          if (options?.atOnce) committer.flush(owner);
          if (await stored) onStored?.();
          release?.();
        },
      }),
      queueCommit,
      flushCommit: committer.flush,
      watchPause: pauses.watch,
    },
  );
  const scheduler = createScheduler(io, { engine, budgets, laneWindow: settings.laneWindow });
  steps.memory.onFreed(scheduler.onRoom);

  async function take(wakeUp: WakeUp): Promise<boolean> {
    const { jobId, teamId, tier } = wakeUp;
    // Report soon that this worker serves the job, or upkeep would wake another worker for it.
    if (tier === "express" && !reportSoon) reportSoon = setTimeout(publishReport, REPORT_SOON_MS).unref();
    if (teamId && tier !== "bulk") return scheduler.take({ teamId, jobId, isScrape: tier === "scrape" }, wakeUp);
    // An offer does not say whether its job is a scrape, and the job may have ended long ago.
    try {
      const job = await store.jobs.readJob(jobId);
      return (
        !job ||
        job.endedAt !== null ||
        job.pausedAt !== null ||
        scheduler.take({ teamId: job.teamId, jobId, isScrape: job.kind === "scrape" }, wakeUp)
      );
    } catch (error) {
      logFailure("reading a job", error);
      return false;
    }
  }

  let hasReported = false;
  let reportSoon: NodeJS.Timeout | undefined;
  function publishReport(): void {
    clearTimeout(reportSoon);
    reportSoon = undefined;
    const doing = { ...scheduler.report(), waitingForTabs: tabWaits?.jobIds() };
    const isIdle = Object.keys(doing.jobs).length + doing.load === 0;
    if (!isIdle || hasReported)
      queue.workerReports.publish(id, doing).catch((error) => logFailure("reporting work", error));
    hasReported = !isIdle;
  }

  const stopListening = queue.signals.listen(STOPPED_CHANNEL, scheduler.stopJob);
  const consumer = await queue.consume({ engine, take });

  return {
    async stop() {
      await leases.stop(async (timeIsUp) => {
        await Promise.all([consumer.stop(), scheduler.stop(timeIsUp)]);
        await committer.drain();
      });
      clearTimeout(reportSoon);
      stopListening();
      pauses.stop();
      await Promise.all([steps.converter.close(), queue.workerReports.withdraw(id).catch(() => {})]);
    },
  };
}
