import { explanationOf } from "./explain/warning.ts";
import { goneOf } from "./gone.ts";
import { isPaused, type Job } from "./job.ts";
import { outcomesOf } from "./outcome-counts.ts";

/** What every dialect says of a batch or a crawl, beside its own status and counters. */
export function jobFactsOf(job: Job) {
  return {
    name: job.name ?? undefined,
    metadata: job.metadata ?? undefined,
    outcomes: outcomesOf(job),
    onlyChanged: job.spec.onlyChanged,
    ...goneOf(job),
    ...explanationOf(job),
    bytes: job.fetchedBytes,
    cacheHits: job.cacheHits,
    browserSeconds: Math.round(job.browserMs) / 1_000,
    paused: isPaused(job),
  };
}
