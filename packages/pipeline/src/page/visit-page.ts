import { isTransientStatus, LonglineError, type Skip } from "@longline/core";
import type { VisitRecord } from "@longline/store";
import { createHealthWatch } from "../politeness/health.ts";
import { freeNow } from "./body-buffer.ts";
import { convertPage, isUsable } from "./convert-page.ts";
import { withDeadSpelling } from "./dead-spellings.ts";
import { AGAIN, postponed, retryWithoutSlash, verdictAfterError, withVerdict } from "./early-ends.ts";
import { explainVisit, whyNotRedirectedTo } from "./explain-visit.ts";
import { IS_A_FILE, isFileAfterAll } from "./file-names.ts";
import { firstSitemaps, isGuessLedAstray } from "./find-sitemaps.ts";
import { getToken } from "./get-token.ts";
import { readSitemap, readStartSitemap } from "./read-sitemap.ts";
import { cookiesToKeep } from "./request.ts";
import { pauseIfAsked, retryVerdict } from "./retry.ts";
import { loadBest } from "./scripts/in-renderer.ts";
import { withFinding } from "./series/unread.ts";
import { reachOf, type Site, siteOf } from "./site.ts";
import type { PageSteps } from "./steps.ts";
import { LedToAction } from "./stop-at-actions.ts";
import { siftAndDiscover } from "./traps/sift.ts";
import type { Cached, Loaded, Response, Seen, Visit, VisitInput, VisitResult } from "./types.ts";
import { loadWhole } from "./whole/index.ts";

/** One attempt at one page. It never throws: a failure is a record too. */
export async function visitPage(steps: PageSteps, input: VisitInput): Promise<VisitResult> {
  const { runtime } = steps;
  const memory = steps.memory.open(input.owner, input.signal);
  const health = createHealthWatch(runtime.settings, input);
  const usage = { browserMs: 0, loadMs: 0, spareBytes: 0 };
  const visit: Visit = {
    ...input,
    startedAt: performance.now(),
    memory,
    health,
    usage,
    checks: {},
    openLogin: runtime.store.pagesOf(input.owner).openLogin,
    series: steps.series.open(input),
  };
  const seen: Seen = {};
  const follow = () => followSteps(steps, visit, seen).catch((error) => afterError(steps, visit, seen, error));
  let result = withDeadSpelling(visit, seen, await steps.unlessFile(visit, seen, follow));
  if (visit.series) {
    result = await withFinding(steps.discoverer, visit, visit.series, result).catch((error: unknown) =>
      withVerdict(visit, verdictAfterError(runtime, visit, error)),
    );
  }
  if (seen.response) {
    const { url, body, cookies } = seen.response;
    const bytes = body.length + usage.spareBytes;
    runtime.metrics.bytes.inc({ engine: visit.page.engine, outcome: result.record.verdict.kind }, bytes);
    result.record.fetchedBytes = bytes;
    result.record.cookies = cookiesToKeep(visit, url, cookies);
    // An aborted page may still be waiting in a group for a thread.
    if (!visit.signal.aborted) freeNow(body);
  }
  if (visit.job.spec.crawl) await explainVisit(steps.robots, visit, result.record, seen);
  result.record.browserMs = usage.browserMs;
  memory.resize(bytesOf(result.record));
  return { ...result, release: memory.release };
}

const LINK_BYTES = 300;

/** About what a record holds while it waits for its commit. */
function bytesOf({ verdict, found = [], skips = [], sightings = [] }: VisitRecord): number {
  const linkBytes = sightings.reduce(
    (sum, { links }) => sum + (links?.length ?? 0),
    (found.length + skips.length) * LINK_BYTES,
  );
  if (verdict.kind !== "document") return linkBytes;
  const parts = [verdict.document, verdict.document.body, ...(verdict.assets ?? [])];
  return parts.reduce((sum, part) => sum + (part?.data.length ?? 0), linkBytes);
}

/** A page's way, from top to bottom. */
async function followSteps(steps: PageSteps, visit: Visit, seen: Seen): Promise<VisitResult> {
  const { runtime, cache, browserRouting, robots, proxies, checks, discoverer } = steps;
  const { job, page } = visit;
  let site = page.landedUrl === null ? null : siteOf(job, page.landedUrl);

  // 1. The cache. If another worker is fetching the same page, this waits for its result.
  visit.cached = await cache.lookUp(
    visit,
    async (entry) => isUsable(visit, entry) && !(await browserRouting.findsLacking(visit, entry)),
  );
  const isFresh = visit.cached?.isFresh === true;

  // 2. A page that is known to need a browser goes there unfetched.
  if (!isFresh && (await browserRouting.needsBrowserFirst(visit)))
    return withVerdict(visit, { ...AGAIN, engine: "browser" });

  // 3. A token, if there is a request to make. Even a cached page may need robots.txt.
  const refused = !isFresh || robots.agentOf(job) !== null ? await getToken(runtime, visit) : undefined;
  if (refused) return refused;

  // 4. robots.txt, the request and its redirects, and then the refreshes and frames that conversion finds.
  visit.egress = await proxies.egressFor(job, page);
  const held = await checks.beforeRequest(visit);
  if (held) return held;
  const loaded = await loadWhole(steps, visit, site, (hop) => loadAndReport(steps, hop, site));
  if (loaded.kind === "response") seen.response = loaded;
  // After a block or a check, the page gets a try in the browser, or waits for another page's.
  const detour = await checks.afterRequest(visit, loaded);
  if (detour) return detour;
  if (loaded.kind === "outOfScope") return withVerdict(visit, { kind: "skipped", skip: loaded.skip });
  if (loaded.kind === "wait") return postponed(visit, loaded);
  if (loaded.kind === "response") {
    const again = (await retryIfTransient(steps, visit, loaded)) ?? retryWithoutSlash(visit, loaded);
    if (again) return withVerdict(visit, again);
  }
  seen.url = loaded.url;
  visit.onLoaded();
  if (isFileAfterAll(visit, loaded)) return withVerdict(visit, IS_A_FILE);

  // 5. The verdict, and for a series the comparison.
  if (loaded.kind === "response" && page.role === "sitemap") {
    return { record: await readSitemap(discoverer, visit, site, loaded) };
  }
  if (page.role === "start") site = seen.site = siteOf(job, loaded.url.href);
  const listed = page.role === "start" && site && (await readStartSitemap(steps, visit, site, loaded));
  if (site && listed) return { record: await withSitemaps(steps, site, listed) };
  const converted = await convertPage(steps, { visit, loaded, site });
  const { links, signs, ...result } = converted;
  // While one page waits for a sample, the next would only be fetched to wait too.
  if (result.verdict.kind === "again") return { record: { page, ...result }, laneWaitMs: result.verdict.delayMs };
  if (!site) return { record: { page, ...result } };

  // 6. Discovery, for a crawl or a map.
  const { record, ...after } = await siftAndDiscover(discoverer, visit, site, converted);
  record.destination = destinationOf(site, loaded, record);
  return { record: page.role === "start" ? await withSitemaps(steps, site, record) : record, ...after };
}

async function loadAndReport(steps: PageSteps, visit: Visit, site: Site | null): Promise<Loaded> {
  const { metrics } = steps.runtime;
  const { page, cached, health } = visit;
  const startedAt = performance.now();
  let skip: Skip | undefined;
  let ledTo: URL | undefined;
  function inScope(url: URL): boolean {
    ledTo = url;
    skip = site && page.role === "page" ? whyNotRedirectedTo(reachOf(site, page), url) : undefined;
    return skip === undefined && !isGuessLedAstray(page, url);
  }
  const loaded = await loadBest(steps, visit, site, inScope).catch((error: unknown): Loaded => {
    if (error instanceof LedToAction && !inScope(error.url)) return { kind: "outOfScope" };
    health.failed(error);
    throw error;
  });
  // A check is an answer of a site that is up, whatever its status.
  if (loaded.kind === "response" && (loaded.status >= 400 || page.role === "sitemap"))
    await steps.checks.recognise(visit, loaded);
  health.loaded(loaded.kind === "response" && !loaded.check ? loaded : undefined);
  if (loaded.kind === "cached") metrics.cacheLookups.inc({ result: cached?.isFresh ? "hit" : "revalidated" });
  if (loaded.kind === "response") {
    if (cached?.use.maxAgeMs) metrics.cacheLookups.inc({ result: "miss" });
    visit.usage.loadMs = performance.now() - startedAt;
    metrics.stages.observe({ stage: "load" }, visit.usage.loadMs / 1_000);
  }
  return loaded.kind === "outOfScope" ? { ...loaded, skip, url: ledTo } : loaded;
}

async function retryIfTransient({ runtime }: PageSteps, visit: Visit, response: Response) {
  if (!isTransientStatus(response.status) || (response.check && response.check !== "suspected")) return null;
  const verdict = retryVerdict(runtime.settings, visit, await pauseIfAsked(runtime, visit, response));
  // The browser has had its try.
  return verdict && visit.page.browserReason === "check" ? { ...verdict, engine: "http" as const } : verdict;
}

/** The other page of the site that this one redirected to, if any. A wall stands in for each page that led to it. */
function destinationOf(site: Site, { url }: Response | Cached, { page, verdict, answer }: VisitRecord) {
  if (answer?.quality === "blocked" || answer?.quality === "consentWall") return undefined;
  const destination = site.addressOf(url);
  return verdict.kind !== "skipped" && destination.key !== page.key ? destination : undefined;
}

/** Adds the site's first sitemaps, which are known once the start page has loaded. */
async function withSitemaps({ robots }: PageSteps, site: Site, record: VisitRecord): Promise<VisitRecord> {
  const found = [...(record.found ?? []), ...(await firstSitemaps(robots, site, record.isList === true))];
  return { ...record, found, landedUrl: site.landedUrl.href };
}

async function afterError(steps: PageSteps, visit: Visit, seen: Seen, error: unknown): Promise<VisitResult> {
  const { site } = Object.assign(seen, { error });
  const { runtime, proxies } = steps;
  const { job, page, egress } = visit;
  try {
    // A dead proxy costs the page no attempt while there is another.
    const isProxysFault = egress && error instanceof LonglineError && error.code === "proxy_failed";
    if (isProxysFault && (await proxies.markFailed(job, egress, error.message))) return withVerdict(visit, AGAIN);
    const verdict = verdictAfterError(runtime, visit, error);
    // A start page that could not be converted has still shown where the sitemaps are.
    if (site && verdict.kind !== "again") return { record: await withSitemaps(steps, site, { page, verdict }) };
    return withVerdict(visit, verdict);
  } catch (another) {
    return withVerdict(visit, verdictAfterError(runtime, visit, another));
  }
}
