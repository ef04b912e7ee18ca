import { setTimeout as sleep } from "node:timers/promises";
import { domainOf } from "@longline/core";
import type { StoredJob } from "@longline/store";
import type { TeamRules } from "../runtime/rules.ts";
import type { Runtime } from "../runtime/runtime.ts";
import type { HealthWatch } from "./health.ts";
import { domainBucket, jobGapBucket, tokenGapMs } from "./limits.ts";
import type { Permit } from "./permit.ts";

/** The next request may not be made yet. */
export interface Wait {
  kind: "wait";
  waitMs: number;
}

/** The job is paused. Its page goes back, and is free to start as soon as the job is resumed. */
export const UNTIL_RESUMED: Wait = { kind: "wait", waitMs: 0 };

interface Requester {
  job: StoredJob;
  rules: TeamRules;
  permit: Permit;
  health: HealthWatch;
  signal: AbortSignal;
  paused: AbortSignal;
}

/**
 * What the request is for, which decides how long it may wait while it holds a slot. A `page` can go back to its lane
 * at no cost, and a `redirect` at little. An `unbroken` chain of redirects cannot be resumed, so it waits longest.
 */
export type Step = "page" | "redirect" | "unbroken";

const MAX_WAIT_MS = { page: 250, redirect: 1_000, unbroken: 5_000 };

/** Waits until a request to `url` keeps the domain's limits and any delays, or says how much longer that is. */
export async function pace(
  runtime: Runtime,
  { job, permit, rules, health, signal, paused }: Requester,
  { url, step, crawlDelayMs = 0 }: { url: URL; step: Step; crawlDelayMs?: number },
): Promise<Wait | null> {
  const { maxCrawlDelaySeconds } = runtime.settings;
  const domain = domainOf(url);
  const siteGapMs = Math.min(crawlDelayMs, maxCrawlDelaySeconds * 1_000);
  const jobGapMs = job.spec.crawl?.delayMs ?? 0;
  const usualGapMs = Math.max(siteGapMs, jobGapMs, tokenGapMs(runtime, rules, domain));
  const maxWaitMs = MAX_WAIT_MS[step] + (step === "unbroken" ? 2 * usualGapMs : 0);

  const unlessPaused = () => (paused.aborted ? UNTIL_RESUMED : null);

  async function waitOut(waitMs: number): Promise<Wait | null> {
    await sleep(waitMs, undefined, { signal: AbortSignal.any([signal, paused]) }).catch(() => signal.throwIfAborted());
    return unlessPaused();
  }

  async function waitIfShort(waitMs: number): Promise<Wait | null> {
    if (waitMs > maxWaitMs) return { kind: "wait", waitMs };
    return waitMs > 0 ? waitOut(waitMs) : null;
  }

  async function takeToken(): Promise<Wait | null> {
    for (let waitedMs = 0; ; ) {
      const wait = await permit.spend(domain, maxWaitMs);
      if (!wait) return null;
      if (wait.booked) return waitOut(wait.waitMs);
      waitedMs += wait.waitMs;
      if (step !== "unbroken" || waitedMs > maxWaitMs) return { kind: "wait", waitMs: wait.waitMs };
      if (await waitOut(wait.waitMs)) return UNTIL_RESUMED;
    }
  }

  async function keepJobGap(): Promise<Wait | null> {
    return jobGapMs === 0 ? null : waitIfShort(await jobGapBucket(runtime, job.id, domain).space(jobGapMs, maxWaitMs));
  }

  async function keepSiteGap(): Promise<Wait | null> {
    return siteGapMs === 0 ? null : waitIfShort(await domainBucket(runtime, rules, domain).space(siteGapMs, maxWaitMs));
  }

  const wait = unlessPaused() ?? (await keepJobGap()) ?? (await takeToken()) ?? (await keepSiteGap()) ?? unlessPaused();
  health.began(wait ? undefined : url);
  return wait;
}
