import { domainOf, type Settings } from "@longline/core";
import { parseRetryAfter } from "@longline/net";
import type { Verdict } from "@longline/store";
import { domainBucket } from "../politeness/limits.ts";
import type { Runtime } from "../runtime/runtime.ts";
import type { Visit } from "./types.ts";

interface Answer {
  url: URL;
  status: number;
  headers: Record<string, string | undefined>;
}

/** A crawl waits at least this long for a page before it goes deeper without it. */
export const STUCK_MS = 3_000;

const GROWTH = 3;
const LONGEST_BACKOFF_MS = 600_000;
// Somebody is waiting for a scrape or a map, and a crawl can do without a sitemap.
const ATTEMPTS_WHILE_WAITED_FOR = 3;
const ATTEMPTS_AT_SITEMAP = 2;

function backoffMs({ retryBaseMs }: Settings, failures: number): number {
  // Pages that failed together must not all come back together.
  return Math.min(retryBaseMs * GROWTH ** failures, LONGEST_BACKOFF_MS) * (0.75 + 0.5 * Math.random());
}

/** Pauses the domain for every job when its answer asks for that. Resolves to the pause that the site named. */
export async function pauseIfAsked(runtime: Runtime, { page, rules }: Visit, answer: Answer): Promise<number | null> {
  if (answer.status !== 429 && answer.status !== 503) return null;
  const { settings } = runtime;
  const named = parseRetryAfter(answer.headers["retry-after"]);
  const askedMs = named === null ? null : Math.min(named, settings.maxRetryAfterSeconds * 1_000);
  const pauseMs = askedMs ?? (answer.status === 429 ? backoffMs(settings, page.failures) : 0);
  if (pauseMs > 0) await domainBucket(runtime, rules, domainOf(answer.url)).pause(pauseMs);
  return askedMs;
}

/** Another attempt after a transient failure, or null when the page has had its attempts or its time. */
export function retryVerdict(
  settings: Settings,
  { job, page, health }: Visit,
  askedMs: number | null = null,
): Verdict | null {
  // A failed probe costs the page no attempt: the circuit decides when to go on or give up. A waiting caller gets the
  // error.
  if (health.isFailedProbe() && !job.deadlineAt) return { kind: "again", delayMs: 0, failed: false };

  // A site that sends Retry-After gets twice as many attempts.
  let attempts = settings.fetchAttempts * (askedMs === null ? 1 : 2);
  if (job.deadlineAt) attempts = Math.min(attempts, ATTEMPTS_WHILE_WAITED_FOR);
  if (page.role === "sitemap" && askedMs === null) attempts = Math.min(attempts, ATTEMPTS_AT_SITEMAP);
  if (page.failures + 1 >= attempts) return null;

  const delayMs = askedMs || backoffMs(settings, page.failures);
  if (job.deadlineAt && Date.now() + delayMs >= job.deadlineAt.getTime()) return null;
  // During a pause that the site asked for, all its pages wait, so this one is not stuck.
  return { kind: "again", delayMs, failed: true, stuck: !askedMs && delayMs > STUCK_MS };
}
