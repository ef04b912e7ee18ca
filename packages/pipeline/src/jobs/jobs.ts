import { hasEnded, ignoreOutage, type Job, LonglineError, retentionMsOf, unclassifiedOf } from "@longline/core";
import { isUuid } from "../runtime/ids.ts";
import type { Runtime } from "../runtime/runtime.ts";
import { stopJob, wakeWorkers } from "../runtime/wake.ts";
import type { SettleDrafts } from "./await-end.ts";
import { createErasureMarker } from "./erasure-marks.ts";
import { mapSite } from "./map.ts";
import { pauseJob, resumeJob } from "./pause.ts";
import { withinPolicy } from "./policy-limits.ts";
import { assertClassified, matchesOf, resultsOf, selectResults } from "./results.ts";
import { documentOf, scrapeNow } from "./scrape.ts";
import { asRunOfSeries } from "./series.ts";
import { createSkipped } from "./skipped.ts";
import { crawlInput, jobOptionsOf, submit, submitBatch } from "./submit.ts";
import type { Jobs } from "./types.ts";
import { createValidator } from "./validator.ts";
import { createWaiting } from "./waiting/waiting.ts";
import { withZeroRetention } from "./zero-retention.ts";

const FAILURES_PER_READ = 500;

export function createJobs(runtime: Runtime<"jobs" | "results" | "scrapes">, settleDrafts: SettleDrafts): Jobs {
  const { store, settings } = runtime;
  const validate = createValidator(runtime);
  const markForErasure = createErasureMarker(runtime);

  async function find(teamId: string, id: string): Promise<Job> {
    const job = isUuid(id) ? await store.jobs.readJob(id) : undefined;
    if (job?.teamId !== teamId)
      throw new LonglineError("not_found", "There is no job with this id. It may have expired.");
    if (unclassifiedOf(job) === 0 || (job.kind !== "batch" && job.kind !== "crawl")) return job;
    // One step is enough for most jobs. The courier does the rest, and all of it if Postgres takes no writes now.
    await store.results.classifyResults(job.id).catch(ignoreOutage);
    return (await store.jobs.readJob(id)) ?? job;
  }

  return {
    find,

    async scrape(request, caller) {
      await validate.target(request.target, caller);
      await validate.model(request.scrape);
      return withZeroRetention(runtime, request.scrape, caller, (waiter) =>
        scrapeNow(runtime, request, waiter, settleDrafts),
      );
    },

    async storedScrape(teamId, id) {
      const job = await find(teamId, id);
      if (job.kind !== "scrape" || job.spec.scrape.zeroDataRetention) {
        throw new LonglineError("not_found", `There is no stored scrape with the id ${job.id}.`);
      }
      if (!hasEnded(job)) throw new LonglineError("conflict", "The scrape is still running.");
      return documentOf(runtime, job);
    },

    async markForErasure(job) {
      if (job.spec.scrape.zeroDataRetention && hasEnded(job)) await markForErasure(job);
    },

    async map(request, caller) {
      const crawl = withinPolicy(request.crawl, await validate.target(request.target, caller), caller);
      return withZeroRetention(runtime, request.scrape, caller, (waiter) =>
        mapSite(runtime, { ...request, crawl }, waiter),
      );
    },

    async startCrawl(asked, caller) {
      const request = asRunOfSeries(asked);
      const { target, scrape, webhook } = request;
      const crawl = withinPolicy(request.crawl, await validate.target(target, caller), caller);
      validate.webhook(webhook);
      await validate.model(scrape);
      return submit(runtime, { ...crawlInput({ ...request, crawl }), ...jobOptionsOf(request) }, caller);
    },

    async startBatch(asked, caller) {
      const request = asRunOfSeries(asked);
      validate.webhook(request.webhook);
      await validate.model(request.scrape);
      const batch = request.appendToId === null ? null : await find(caller.teamId, request.appendToId);
      if (batch && request.targets.some(({ label }) => label)) assertClassified(batch);
      if (batch && request.scrape.zeroDataRetention && !batch.spec.scrape.zeroDataRetention) {
        throw new LonglineError(
          "conflict",
          `zeroDataRetention: batch ${batch.id} began without it, and keeps its pages.`,
        );
      }
      return submitBatch(runtime, { ...request, appendToId: batch?.id ?? null }, caller);
    },

    expiryOf: (job) => new Date((job.endedAt?.getTime() ?? Date.now()) + retentionMsOf(settings)),

    documents: (job, { skip, limit, maxBytes }) =>
      store.results.readDocuments(job.id, { from: skip, to: Math.min(skip + limit, job.documents), maxBytes }),

    async *failures(job, which) {
      for (let afterPosition = -1; job.errors > 0; ) {
        const some = await store.results.readFailures(job.id, { which, afterPosition, limit: FAILURES_PER_READ });
        const last = some[FAILURES_PER_READ - 1];
        if (some.length > 0) yield some;
        if (!last) return;
        afterPosition = last.position;
      }
    },

    skipped: createSkipped(runtime),

    async cancel(teamId, id) {
      const job = await find(teamId, id);
      if (!(await stopJob(runtime, job.id))) throw new LonglineError("conflict", "The job has already ended.");
    },

    results: (job, range) => resultsOf(runtime, job.id, range),

    matches: (job, query) => matchesOf(runtime, job, query),
    select: (job, query) => selectResults(runtime, job, query),

    async retry(teamId, id, outcomes) {
      const job = await find(teamId, id);
      if (outcomes) assertClassified(job);
      const { urls, ready } = await store.jobs.retryJob(job.id, outcomes);
      await wakeWorkers(runtime, ready);
      return urls;
    },

    pause: (job) => pauseJob(runtime, job),
    resume: (job) => resumeJob(runtime, job),
    waiting: createWaiting(runtime),

    activeCrawls: store.jobs.runningCrawls,
    list: store.jobs.listJobs,
  };
}
