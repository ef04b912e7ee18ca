import { setTimeout as sleep } from "node:timers/promises";
import { domainOf } from "@longline/core";
import type { Runtime } from "../runtime/runtime.ts";
import { domainBucket } from "../worker/permit.ts";
import type { Visit, Wait } from "./visit.ts";

/** How long a worker slot may idle: briefly before a page, and longer rather than break off its redirects. */
export const PATIENCE_MS = { page: 250, redirect: 1_000 };

/** Waits until a request to `url` keeps the domain's rate and any delays, or says how much longer that is. */
export async function pace(
  runtime: Runtime,
  { job, permit, signal }: Visit,
  { url, crawlDelayMs, patienceMs }: { url: URL; crawlDelayMs: number; patienceMs: number },
): Promise<Wait | null> {
  const domain = domainOf(url);
  const bucket = domainBucket(runtime, domain);
  const siteGapMs = Math.min(crawlDelayMs, runtime.settings.maxCrawlDelaySeconds * 1_000);
  const jobGapMs = job.spec.crawl?.delayMs ?? 0;

  const bookings: (() => Promise<number>)[] = [];
  if (jobGapMs > 0) {
    // Apart from the domain's bucket, so that one caller's `delay` slows nobody else.
    const own = runtime.queue.bucket(`job/${job.id}/${domain}`, { rps: 0, concurrency: 1 });
    bookings.push(() => own.space(jobGapMs, patienceMs));
  }
  bookings.push(async () => (permit.spend(domain) ? 0 : bucket.reserve(patienceMs)));
  if (siteGapMs > 0) bookings.push(() => bucket.space(siteGapMs, patienceMs));

  for (const book of bookings) {
    const waitMs = await book();
    if (waitMs > patienceMs) return { kind: "wait", waitMs };
    if (waitMs > 0) await sleep(waitMs, undefined, { signal });
  }
  return null;
}
