import { randomUUID } from "node:crypto";
import type { Engine } from "@longline/core";
import type { HttpClient } from "@longline/net";
import type { WakeUp } from "@longline/queue";
import type { LeasedPage, Outcome } from "@longline/store";
import type { Render } from "../page/render.ts";
import { createPageSteps } from "../page/steps.ts";
import type { PageOrder } from "../page/types.ts";
import { visitPage } from "../page/visit-page.ts";
import type { Runtime } from "../runtime/runtime.ts";
import type { Owner } from "../runtime/shares.ts";
import { STOPPED_CHANNEL } from "../runtime/wake.ts";
import { createBudgets } from "./budgets.ts";
import { isLargeJob } from "./choices.ts";
import { createCommitter } from "./committer.ts";
import { createCrashIsolation } from "./crash-isolation.ts";
import { createOutside } from "./outside.ts";
import { createScheduler } from "./scheduler.ts";

export interface Worker {
  /** Takes no more work, and finishes or hands back what it holds. */
  stop(): Promise<void>;
}

// Of the grace period. Pages still loading after that are handed back.
export const FINISHING_SHARE = 0.25;
const REPORT_SOON_MS = 250;

/** Serves jobs until it is stopped: their browser pages if it can `render`, and otherwise those of plain HTTP. */
export async function startWorker(
  runtime: Runtime<"jobs" | "results" | "frontier" | "robotsFiles" | "cluster" | "pagesOf">,
  { http, render, concurrency }: { http: HttpClient; render?: Render; concurrency: number },
): Promise<Worker> {
  const { store, queue, settings, metrics, report } = runtime;
  const engine: Engine = render ? "browser" : "http";
  const id = randomUUID();
  const leaseMs = settings.leaseSeconds * 1_000;
  const leases = new Set<LeasedPage>();
  const steps = createPageSteps(runtime, http, render);
  const budgets = createBudgets(concurrency, steps.memory.hasRoom);

  const committer = createCommitter(runtime, (owner, outcomes, effect) => {
    const pages = outcomes.map(({ page }) => page);
    for (const page of pages) leases.delete(page);
    steps.cache.release(pages);
    budgets.uncommitted.add(owner, -pages.length);
    return scheduler.onSettled(owner, { ...effect, pages: pages.length });
  });

  function settle(owner: Owner, outcome: Outcome): Promise<boolean> {
    budgets.uncommitted.add(owner, 1);
    return committer.add(owner, outcome);
  }

  async function visit(order: PageOrder) {
    const tier = order.owner.isScrape ? "scrape" : isLargeJob(order.job) ? "bulk" : "express";
    metrics.runningPages.inc({ tier });
    return visitPage(steps, order).finally(() => metrics.runningPages.dec({ tier }));
  }

  const outside = createOutside(
    runtime,
    { id, engine },
    {
      async lease(owner, lanes) {
        const pages = await store.pagesOf(owner).leasePages({ jobId: owner.jobId, engine, lanes });
        for (const page of pages) leases.add(page);
        return pages;
      },
      foresee(owner, job, pages) {
        steps.cache.foresee(owner, job, pages);
        steps.handOver.foresee(job, pages);
      },
      visit: createCrashIsolation({
        beginIsolatedRun: ({ page }) => store.frontier.beginIsolatedRun(page),
        visit,
        async commit({ owner }, { outcome, onStored, release }, options) {
          const stored = settle(owner, outcome);
          if (options?.atOnce) committer.hurry(owner);
          if (await stored) onStored?.();
          release?.();
        },
      }),
      settle,
      hurryCommit: committer.hurry,
    },
  );
  const scheduler = createScheduler(outside, { engine, budgets, laneWindow: settings.laneWindow });
  steps.memory.onFreed(scheduler.onRoom);

  async function take(wakeUp: WakeUp): Promise<boolean> {
    const { jobId, teamId, tier } = wakeUp;
    // Until it is reported, upkeep would wake another worker for the job.
    if (tier === "express" && !reportSoon) reportSoon = setTimeout(publishReport, REPORT_SOON_MS).unref();
    if (teamId && tier !== "bulk") return scheduler.take({ teamId, jobId, isScrape: tier === "scrape" }, wakeUp);
    // An offer does not say whether it is of a scrape, and its job may be long over.
    try {
      const job = await store.jobs.readJob(jobId);
      return (
        !job ||
        job.endedAt !== null ||
        scheduler.take({ teamId: job.teamId, jobId, isScrape: job.kind === "scrape" }, wakeUp)
      );
    } catch (error) {
      report("reading a job", error);
      return false;
    }
  }

  let hasReported = false;
  let reportSoon: NodeJS.Timeout | undefined;
  function publishReport(): void {
    clearTimeout(reportSoon);
    reportSoon = undefined;
    const doing = scheduler.report();
    const isIdle = Object.keys(doing.jobs).length + doing.load === 0;
    if (!isIdle || hasReported)
      queue.workerReports.publish(id, doing).catch((error) => report("reporting work", error));
    hasReported = !isIdle;
  }

  function renew(): void {
    if (leases.size > 0) store.frontier.renewLeases([...leases]).catch((error) => report("renewing leases", error));
    scheduler.renewSlots(0.4 * leaseMs);
    steps.cache.renewClaims();
    publishReport();
  }

  const heartbeat = setInterval(renew, Math.min(leaseMs / 4, 2_000)).unref();
  const stopListening = queue.signals.listen(STOPPED_CHANNEL, scheduler.stopJob);
  const consumer = await queue.consume({ engine, take });

  return {
    async stop() {
      await Promise.all([consumer.stop(), scheduler.stop(settings.shutdownSeconds * 1_000 * FINISHING_SHARE)]);
      await committer.drain();
      clearInterval(heartbeat);
      clearTimeout(reportSoon);
      stopListening();
      await Promise.all([steps.converter.close(), queue.workerReports.withdraw(id).catch(() => {})]);
    },
  };
}
