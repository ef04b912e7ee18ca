import { hasEnded, type Job, LonglineError, type Rulebook } from "@longline/core";
import { createGuard } from "@longline/net";
import type { Runtime } from "../runtime/runtime.ts";
import { stopJob, wakeLanes } from "../wake.ts";
import { createWebhookGuard } from "../webhooks/webhooks.ts";
import { underCeilings } from "./ceilings.ts";
import { isUuid } from "./ids.ts";
import { keepingNothing } from "./keep-nothing.ts";
import { mapSite } from "./map.ts";
import { documentOf, scrapeNow } from "./scrape.ts";
import { startPage, submit, submitBatch } from "./submit.ts";
import type { Caller, Jobs, Target } from "./types.ts";

const RESULTS_PER_READ = { limit: 100, maxBytes: 4 * 2 ** 20 };
const FAILURES_PER_READ = 500;

export function createJobs(runtime: Runtime): Jobs {
  const { store, settings } = runtime;
  // Workers check again as they connect. Checking here too refuses at once, and stores nothing.
  const guard = createGuard(settings);
  const webhookGuard = createWebhookGuard(settings);

  async function find(teamId: string, id: string): Promise<Job> {
    const job = isUuid(id) ? await store.readJob(id) : undefined;
    if (job?.teamId === teamId) return job;
    throw new LonglineError("not_found", "There is no job with this id. It may have expired.");
  }

  async function admit({ url }: Target, { teamId }: Caller): Promise<Rulebook> {
    guard.checkUrl(url);
    const rules = await runtime.rules.of(teamId);
    rules.check(url);
    return rules;
  }

  return {
    find,

    async scrape(request, caller) {
      await admit(request.target, caller);
      return keepingNothing(runtime, request.scrape, caller, (waiter) => scrapeNow(runtime, request, waiter));
    },

    async storedScrape(teamId, id) {
      const job = await find(teamId, id);
      if (job.kind !== "scrape" || job.spec.scrape.zeroDataRetention) {
        throw new LonglineError("not_found", `There is no stored scrape with the id ${job.id}.`);
      }
      if (!hasEnded(job)) throw new LonglineError("conflict", "The scrape is still running.");
      return documentOf(runtime, job);
    },

    async handOver(job) {
      if (job.spec.scrape.zeroDataRetention && hasEnded(job)) await store.noteHandOver(job);
    },

    async map(request, caller) {
      const crawl = underCeilings(request.crawl, await admit(request.target, caller), caller);
      return keepingNothing(runtime, request.scrape, caller, (waiter) =>
        mapSite(runtime, { ...request, crawl }, waiter),
      );
    },

    async startCrawl({ target, scrape, crawl: asked, maxConcurrency, webhook }, caller) {
      const crawl = underCeilings(asked, await admit(target, caller), caller);
      if (webhook) webhookGuard.checkUrl(new URL(webhook.url));
      const spec = { url: target.sourceUrl, scrape, crawl, maxConcurrency };
      return submit(runtime, { kind: "crawl", spec, pages: [startPage(target, crawl)], webhook }, caller);
    },

    async startBatch(request, caller) {
      if (request.webhook) webhookGuard.checkUrl(new URL(request.webhook.url));
      const batch = request.appendToId === null ? null : await find(caller.teamId, request.appendToId);
      if (batch && request.scrape.zeroDataRetention && !batch.spec.scrape.zeroDataRetention) {
        throw new LonglineError(
          "conflict",
          `zeroDataRetention: batch ${batch.id} began without it, and keeps its pages.`,
        );
      }
      return submitBatch(runtime, { ...request, appendToId: batch?.id ?? null }, caller);
    },

    expiryOf: (job) => new Date((job.endedAt?.getTime() ?? Date.now()) + settings.retentionHours * 3_600_000),

    documents: (job, { skip, limit, maxBytes }) =>
      store.readDocuments(job.id, { from: skip, to: Math.min(skip + limit, job.documents), maxBytes }),

    async *failures(job, which) {
      for (let afterPosition = -1; job.errors > 0; ) {
        const some = await store.readFailures(job.id, { which, afterPosition, limit: FAILURES_PER_READ });
        const last = some.at(-1);
        if (last) yield some;
        if (!last || some.length < FAILURES_PER_READ) return;
        afterPosition = last.position;
      }
    },

    async cancel(teamId, id) {
      const job = await find(teamId, id);
      if (!(await stopJob(runtime, job.id))) throw new LonglineError("conflict", "The job has already ended.");
    },

    async *results(job, { by, from, limit = Number.POSITIVE_INFINITY }) {
      for (let next = from, left = limit; left > 0; ) {
        const range = { ...RESULTS_PER_READ, by, from: next, limit: Math.min(left, RESULTS_PER_READ.limit) };
        const some = await store.readResults(job.id, range);
        const last = some.at(-1);
        if (!last) return;
        yield some;
        next = last[by] + 1;
        left -= some.length;
      }
    },

    async retry(teamId, id) {
      const job = await find(teamId, id);
      runtime.queue.assertConnected();
      const { pages, calls } = await store.retryJob(job.id);
      await wakeLanes(runtime, calls);
      return pages;
    },

    activeCrawls: store.runningCrawls,
    list: store.listJobs,
  };
}
