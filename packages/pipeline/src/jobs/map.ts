import { crawlWarningOf, joinWarnings, withoutVisitParts } from "@longline/core";
import { hashKey, type StoredJob } from "@longline/store";
import type { Runtime } from "../runtime/runtime.ts";
import { awaitEnd, errorOf } from "./await-end.ts";
import { searchLinks } from "./search-links.ts";
import { startPage, submit } from "./submit.ts";
import type { Caller, MapRequest, MapResult } from "./types.ts";
import { GRACE_MS } from "./within-timeout.ts";

// A search picks from more URLs than it returns.
const URLS_SEARCHED = 100_000;
// The rest of the timeout is left for sitemaps.
const LINK_SHARE_OF_TIMEOUT = 0.7;

/** A session's id is of no use to whoever reads the map. */
function plainUrlOf(href: string): string {
  const url = /[?;(]|id[/=,-]/i.test(href) ? URL.parse(href) : null;
  return url ? withoutVisitParts(url).href : href;
}

/** A crawl that keeps URLs instead of documents, which the caller waits for. */
export async function mapSite(
  runtime: Runtime<"jobs" | "results" | "scrapes">,
  request: MapRequest,
  caller: Caller,
): Promise<MapResult> {
  const { store, settings } = runtime;
  const { target, scrape, search } = request;
  const startedAt = performance.now();
  const linkMs = Math.min(settings.mapLinkSeconds * 1_000, scrape.timeoutMs * LINK_SHARE_OF_TIMEOUT);

  const crawl = { ...request.crawl, limit: Math.max(request.crawl.limit, search ? URLS_SEARCHED : 0) };
  const start = startPage(target, crawl);
  // Under a key of its own, the start page does not make the sitemap's entry for the same URL a duplicate.
  if (crawl.sitemap === "only") start.key = hashKey("start");
  const spec = { url: target.sourceUrl, scrape: { ...scrape, formats: [] }, crawl, maxConcurrency: null };
  const id = await submit(runtime, { kind: "map", spec, pages: [start], deadlineMs: scrape.timeoutMs }, caller);

  const job = await awaitEnd(runtime, id, caller, {
    deadline: startedAt + scrape.timeoutMs,
    graceMs: GRACE_MS.manyPages,
    timeoutMessage: `The map found nothing within the timeout of ${scrape.timeoutMs} ms.`,
    async whileRunning() {
      if (performance.now() - startedAt >= linkMs) await store.jobs.stopFollowingLinks(id);
    },
  });

  const found = await store.jobs.mapLinks(id);
  if (crawl.foldDuplicates) for (const link of found) link.url = plainUrlOf(link.url);
  const error = found.length === 0 && (await errorOf(runtime, job));
  if (error && error.code !== "robots_disallowed") throw error;
  const links = (search ? searchLinks(found, search) : found).slice(0, request.crawl.limit);
  return { id, links, warning: error ? error.message : joinWarnings([warningOf(job), crawlWarningOf(job)]) };
}

function warningOf(job: StoredJob): string | undefined {
  if (job.status !== "completed")
    return "The timeout came before the map was complete; these are the URLs found so far.";
  if (job.followsLinks) return undefined;
  return "The time for following links ran out, so URLs that are in no sitemap may be missing. A crawl finds them all.";
}
