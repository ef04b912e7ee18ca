import { setTimeout as sleep } from "node:timers/promises";
import { tooLongToWait, verdictOnDead } from "../politeness/refusals.ts";
import type { Runtime } from "../runtime/runtime.ts";
import { AGAIN, timeLeftMs, withVerdict } from "./early-ends.ts";
import type { Visit, VisitResult } from "./types.ts";

/**
 * Makes sure that the page has a token and a slot, or else gives its result. Most pages have both from the scheduler. A
 * scrape asks only here, so that a cached page needs none, and it waits ahead of other jobs.
 */
export async function getToken({ metrics }: Runtime, visit: Visit): Promise<VisitResult | undefined> {
  const { job, page, permit, signal } = visit;
  const isScrape = job.kind === "scrape";
  for (let afresh = false; ; ) {
    const maxWaitMs = isScrape ? timeLeftMs(visit) : 0;
    const admission = await permit.acquire({ maxWaitMs, afresh });
    if (admission.admitted) return undefined;
    if (!isScrape) return withVerdict(visit, AGAIN);

    const { circuit, waitMs } = admission;
    if (circuit?.isDead) {
      const verdict = verdictOnDead(visit, page, circuit);
      if (verdict) return withVerdict(visit, verdict);
      afresh = true;
      continue;
    }
    metrics.bucketWaits.inc();
    if (waitMs > maxWaitMs) {
      return withVerdict(visit, { kind: "failed", failure: tooLongToWait(page.domain, admission) });
    }
    await visit.waitWithoutSlot(() => sleep(waitMs, undefined, { signal }));
    afresh = false;
  }
}
