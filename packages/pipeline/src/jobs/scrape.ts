import { type Document, type Job, LonglineError } from "@longline/core";
import type { Runtime } from "../runtime/runtime.ts";
import { awaitEnd, errorOf, type SettleDrafts } from "./await-end.ts";
import { serveFromCache } from "./serve-from-cache.ts";
import { requestedPage, submit } from "./submit.ts";
import type { Caller, ScrapeRequest } from "./types.ts";
import { withFilesInside } from "./zero-retention.ts";

/** A job of one page, which the caller waits for. */
export async function scrapeNow(
  runtime: Runtime<"jobs" | "results" | "scrapes">,
  { target, scrape }: ScrapeRequest,
  caller: Caller,
  settleDrafts: SettleDrafts,
): Promise<Document> {
  const deadline = performance.now() + scrape.timeoutMs;
  const spec = { url: target.sourceUrl, scrape, crawl: null, maxConcurrency: null };
  const pages = [requestedPage(target)];
  const serve = serveFromCache(runtime, { spec, url: target.url, rules: await runtime.rules.of(caller.teamId) });
  const id = await submit(runtime, { kind: "scrape", spec, pages, deadlineMs: scrape.timeoutMs, serve }, caller);

  const timeoutMessage = `The page was not ready within the timeout of ${scrape.timeoutMs} ms.`;
  const job = await awaitEnd(runtime, id, caller, { deadline, timeoutMessage, settleDrafts });
  const document = await documentOf(runtime, job);
  return scrape.zeroDataRetention ? withFilesInside(runtime, document) : document;
}

/** The document of a scrape that has ended. Throws its error if it has none. */
export async function documentOf(runtime: Runtime<"results" | "scrapes">, job: Job): Promise<Document> {
  const [json] = await runtime.store.scrapes.readDocuments(job.id, { from: 0, to: job.documents, maxBytes: 0 });
  if (json) return JSON.parse(json) as Document;
  throw (await errorOf(runtime, job)) ?? new LonglineError("internal_error", "The scrape ended with no result.");
}
