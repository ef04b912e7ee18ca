import { goneOf, hasEnded, type Job, LonglineError, type ScrapeOptions } from "@longline/core";
import type { GoneQuery } from "@longline/store";
import type { Runtime } from "../runtime/runtime.ts";
import { signalCommit } from "../runtime/wake.ts";
import type { JobOptions } from "./types.ts";

const noSuchSeries = () => new LonglineError("not_found", "There is no series with this name.");

/** A run of a series always asks the site, since a fresh entry of the cache would hide a change. */
export function asRunOfSeries<Request extends JobOptions & { scrape: ScrapeOptions }>(request: Request): Request {
  const { onlyChanged, scrape } = request;
  if (onlyChanged === undefined) return request;
  if (scrape.zeroDataRetention) {
    const message = "onlyChanged cannot be used with zeroDataRetention, because a series keeps a record of its pages.";
    throw new LonglineError("invalid_request", message);
  }
  return { ...request, scrape: { ...scrape, maxAgeMs: 0 } };
}

/** A team's series, and the pages that their crawls have found gone. */
export function createSeries({ store }: Runtime<"series">) {
  return {
    list: store.series.listSeries,

    async delete(teamId: string, name: string): Promise<void> {
      if (!(await store.series.deleteSeries(teamId, name))) throw noSuchSeries();
    },

    async goneOfCrawl(job: Job, { skip, limit }: { skip: number; limit: number }) {
      if (job.kind !== "crawl" || job.spec.onlyChanged === undefined) {
        throw new LonglineError("conflict", "Only a crawl with onlyChanged lists the pages that are gone.");
      }
      if (!hasEnded(job)) throw new LonglineError("conflict", "The crawl lists the pages that are gone when it ends.");
      const { gone: total = 0, goneWarning: warning } = goneOf(job);
      const pages = skip < total ? await store.series.readGoneOfCrawl(job.id, skip, Math.min(skip + limit, total)) : [];
      return { pages, total, warning };
    },

    async goneOfSeries(teamId: string, name: string, query: GoneQuery) {
      const pages = await store.series.readGoneOfSeries(teamId, name, query);
      if (!pages) throw noSuchSeries();
      return pages;
    },
  };
}

/** Finishes the lists of crawls whose series is too large for one step. They take turns, and end with their lists. */
export async function finishGoneLists(runtime: Runtime<"series">, stopping: AbortSignal): Promise<void> {
  const { series } = runtime.store;
  for (let jobIds = await series.crawlsListingGone(); jobIds.length > 0; jobIds = await series.crawlsListingGone()) {
    for (const jobId of jobIds) {
      if (stopping.aborted) return;
      const step = await series.continueListingGone(jobId);
      if (step?.ended) signalCommit(runtime, jobId, { hasHooks: step.hasHooks, makesTasksDue: false });
    }
  }
}
