import { hasEnded, isOutage, isPaused, type Job, type Waiting } from "@longline/core";
import { LRUCache } from "lru-cache";
import type { Runtime } from "../../runtime/runtime.ts";
import { unlessSlow } from "../../runtime/unless-slow.ts";
import { explainWait, QUIET_MS } from "./explain.ts";
import { readLimits } from "./read-limits.ts";

const PAUSED: Waiting = { reason: "paused", message: "The job is paused, and goes on when it is resumed." };
// Clients page through a job's documents on the status route, as fast as they can.
const KEPT_MS = 500;
const REDIS_WAIT_MS = 200;

/** Gives the function that says why a job waits: one bounded statement, and one round trip to Redis. */
export function createWaiting(runtime: Runtime<"jobs">): (job: Job) => Promise<Waiting[] | undefined> {
  const { store, rules: allRules, logFailure } = runtime;
  const kept = new LRUCache<string, Promise<Waiting[] | undefined>>({ max: 1_000, ttl: KEPT_MS });

  async function explain(job: Job): Promise<Waiting[] | undefined> {
    const [work, rules] = await Promise.all([store.jobs.readOpenWork(job.id), allRules.of(job.teamId)]);
    if (!work) return undefined;
    const domains = [...new Set(work.lanes.map(({ domain }) => domain))];
    const reading = readLimits(runtime, { job, rules, domains, withWorkers: work.quietMs >= QUIET_MS }).catch(
      (error: unknown) => (isOutage(error) ? ("unavailable" as const) : Promise.reject(error)),
    );
    const limits = await unlessSlow(reading, REDIS_WAIT_MS);
    const causes = explainWait({ jobId: job.id, nowMs: Date.now(), work, limits });
    return causes.length > 0 ? causes : undefined;
  }

  return async (job) => {
    if (hasEnded(job)) return undefined;
    if (isPaused(job)) return [PAUSED];
    const key = `${job.id} ${job.requeuedAt?.getTime()}`;
    const known = kept.get(key);
    if (known) return known;
    // The status is worth more than its explanation.
    const fresh = explain(job).catch((error: unknown) => void logFailure("explaining a job's wait", error));
    kept.set(key, fresh);
    return fresh;
  };
}
