import { type Job, LonglineError } from "@longline/core";
import { createGuard } from "@longline/net";
import type { Runtime } from "../runtime/runtime.ts";
import { stopJob } from "../wake.ts";
import { mapSite } from "./map.ts";
import { scrapeNow } from "./scrape.ts";
import { startPage, submit, submitBatch } from "./submit.ts";
import type { Jobs } from "./types.ts";

const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;
const FAILURES_PER_READ = 500;

export function createJobs(runtime: Runtime): Jobs {
  const { store, settings } = runtime;
  // Workers check again as they connect. Checking here too refuses at once, and stores nothing.
  const guard = createGuard(settings);

  async function find(teamId: string, id: string): Promise<Job> {
    const job = UUID.test(id) ? await store.readJob(id) : undefined;
    if (job?.teamId === teamId) return job;
    throw new LonglineError("not_found", "There is no job with this id. It may have expired.");
  }

  return {
    find,

    async scrape(request, caller) {
      guard.checkUrl(request.target.url);
      return scrapeNow(runtime, request, caller);
    },

    async map(request, caller) {
      guard.checkUrl(request.target.url);
      return mapSite(runtime, request, caller);
    },

    async startCrawl({ target, scrape, crawl, maxConcurrency }, caller) {
      guard.checkUrl(target.url);
      const spec = { url: target.sourceUrl, scrape, crawl, maxConcurrency };
      return submit(runtime, { kind: "crawl", spec, pages: [startPage(target, crawl)] }, caller);
    },

    async startBatch(request, caller) {
      const appendToId = request.appendToId === null ? null : (await find(caller.teamId, request.appendToId)).id;
      return submitBatch(runtime, { ...request, appendToId }, caller);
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

    activeCrawls: store.runningCrawls,
  };
}
