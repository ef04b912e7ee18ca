import { domainOf, isGone, isTransientStatus, LonglineError, messageOf, parseTargetUrl } from "@longline/core";
import { type HttpClient, isHtmlPage, parseRobots, parseSitemap, ROBOTS_MAX_BYTES } from "@longline/net";
import type { Verdict } from "@longline/store";
import { createHealthWatch } from "../politeness/health.ts";
import { createAssets } from "../runtime/assets.ts";
import type { Runtime } from "../runtime/runtime.ts";
import type { PageCache } from "./cache/page-cache.ts";
import type { Converter } from "./convert/converter.ts";
import { createDiscoverer } from "./discover.ts";
import { createHandOver } from "./hand-over.ts";
import { type Cached, type Loaded, load, type Response, SITEMAP_MAX_BYTES } from "./load.ts";
import { createProxies } from "./proxies.ts";
import { isUsable, readPage } from "./read-page.ts";
import type { Render } from "./render.ts";
import { cookiesToKeep } from "./request.ts";
import { pauseIfAsked, retryVerdict } from "./retry.ts";
import { createRobotsFiles } from "./robots.ts";
import { type Site, siteOf } from "./site.ts";
import type { Visit, Visited } from "./visit.ts";

interface Deps {
  runtime: Runtime;
  http: HttpClient;
  render: Render | undefined;
  converter: Converter;
  cache: PageCache;
}

const OUTAGE_RETRY_MS = 1_000;

const withVerdict = ({ page }: Visit, verdict: Verdict, laneWaitMs = 0): Visited => ({
  outcome: { page, verdict },
  laneWaitMs,
});

/** A page's way: load it, read it, and say what is to become of it. It never throws. */
export function createVisitor({ runtime, http, render, converter, cache }: Deps) {
  const { settings, metrics, log } = runtime;
  const robots = createRobotsFiles(runtime, http);
  const discoverer = createDiscoverer(robots);
  const handOver = createHandOver(runtime);
  const proxies = createProxies(runtime);
  const readers = { runtime, converter, discoverer, handOver, assets: createAssets(runtime) };

  async function attempt(given: Visit): Promise<Visited> {
    const again = { kind: "again", delayMs: 0, failed: false } as const;
    const cached = await cache.look(given, (entry) => isUsable(given, entry));
    if (!cached?.isFresh && (await handOver.isDueAtOnce(given)))
      return withVerdict(given, { ...again, engine: "browser" });

    const egress = await proxies.egressFor(given.job, given.page);
    try {
      return await loadAndRead({ ...given, egress, cached });
    } catch (error) {
      // A dead proxy costs the page no attempt while there is another.
      const isProxysFault = error instanceof LonglineError && error.code === "proxy_failed";
      if (isProxysFault && (await proxies.rest(given.job, egress, error.message))) return withVerdict(given, again);
      throw error;
    }
  }

  async function loadAndRead(visit: Visit): Promise<Visited> {
    const { job, page } = visit;
    const startedAt = performance.now();
    const site = page.landedUrl === null ? null : siteOf(job, page.landedUrl);
    const inScope = (url: URL) => page.role !== "page" || (site?.wants(url) ?? true);
    const loaded = await load({ runtime, http, robots, render }, visit, inScope).catch((error: unknown) => {
      visit.health?.failed(error);
      throw error;
    });
    visit.health?.loaded(loaded);
    if (loaded.kind === "cached") {
      metrics.cacheLookups.inc({ result: visit.cached?.isFresh ? "hit" : "revalidated" });
      return page.role === "start"
        ? readStart(visit, loaded, startedAt)
        : readPage(readers, { visit, loaded, site, startedAt });
    }
    if (loaded.kind !== "response") return unfinished(visit, loaded);
    if (visit.cached?.use.maxAgeMs) metrics.cacheLookups.inc({ result: "miss" });
    metrics.stages.observe({ stage: "load" }, (performance.now() - startedAt) / 1_000);

    const bytes = loaded.body.length;
    const visited = await read(visit, site, loaded, startedAt).catch((error: unknown) => {
      metrics.bytes.inc({ engine: page.engine, outcome: "failed" }, bytes);
      throw error;
    });
    metrics.bytes.inc({ engine: page.engine, outcome: visited.outcome.verdict.kind }, bytes);
    visited.outcome.cookies = cookiesToKeep(visit, loaded.url, loaded.cookies);
    return visited;
  }

  async function read(visit: Visit, site: Site | null, loaded: Response, startedAt: number): Promise<Visited> {
    const { page } = visit;
    if (isTransientStatus(loaded.status)) {
      const retry = retryVerdict(settings, visit, await pauseIfAsked(runtime, visit, loaded));
      if (retry) return withVerdict(visit, retry);
    }
    if (page.role === "sitemap") return readSitemap(visit, site, loaded);
    if (page.role === "start") return withoutSlash(visit, loaded) ?? readStart(visit, loaded, startedAt);
    return readPage(readers, { visit, loaded, site, startedAt });
  }

  async function readSitemap(visit: Visit, site: Site | null, { status, body, url }: Response): Promise<Visited> {
    const visited = withVerdict(visit, { kind: "skipped", failed: status >= 300 && !isGone(status) });
    if (!site || status >= 300) return visited;
    const sitemap = visit.page.url.endsWith("/robots.txt")
      ? { pages: [], sitemaps: parseRobots(body.toString("utf8", 0, ROBOTS_MAX_BYTES)).sitemaps }
      : await parseSitemap(body, url, { maxBytes: SITEMAP_MAX_BYTES });
    // A challenge, or a site's page for all unknown paths, may stand in for it.
    if (sitemap.pages.length + sitemap.sitemaps.length === 0 && isHtmlPage(body.toString("utf8", 0, 1_024))) {
      return withVerdict(visit, { kind: "skipped", failed: true });
    }
    visited.outcome.found = await discoverer.sitemapEntries(site, visit.rules, sitemap, visit.page.url);
    return visited;
  }

  async function readStart(visit: Visit, loaded: Response | Cached, startedAt: number): Promise<Visited> {
    const site = siteOf(visit.job, loaded.url.href);
    const visited = await readPage(readers, { visit, loaded, site, startedAt }).catch((error: unknown) =>
      withVerdict(visit, verdictAfter(visit, error)),
    );
    return withSitemaps(site, visited);
  }

  /** The start page settles where the site is, and so where its sitemaps are. */
  async function withSitemaps(site: Site | null, visited: Visited): Promise<Visited> {
    if (!site || visited.outcome.verdict.kind === "again") return visited;
    const found = [...(visited.outcome.found ?? []), ...(await discoverer.firstSitemaps(site))];
    return { ...visited, outcome: { ...visited.outcome, found, landedUrl: site.landedUrl.href } };
  }

  function verdictAfter(visit: Visit, thrown: unknown): Verdict {
    const { job, page, signal } = visit;
    if (signal.aborted) return { kind: "again", delayMs: 0, failed: false };
    if (!(thrown instanceof LonglineError)) log.error({ err: thrown, jobId: job.id }, "page failed unexpectedly");
    const error = thrown instanceof LonglineError ? thrown : new LonglineError("internal_error", messageOf(thrown));
    // Our own outage is not the page's fault.
    if (error.code === "unavailable") return { kind: "again", delayMs: OUTAGE_RETRY_MS, failed: false };

    const { code, message } = error;
    log.debug({ jobId: job.id, domain: page.domain, code }, "attempt failed");
    if (
      job.kind === "map" &&
      page.role === "page" &&
      code !== "robots_disallowed" &&
      visit.rules.allows(parseTargetUrl(page.url))
    ) {
      return { kind: "visited", link: { url: parseTargetUrl(page.url).href } };
    }
    const worthRetrying = error.transient && !(page.role === "sitemap" && code === "timeout");
    const retry = worthRetrying ? retryVerdict(settings, visit) : null;
    if (retry) return retry;
    if (page.role !== "sitemap") return { kind: "failed", failure: { code, message } };
    const about = job.spec.scrape.zeroDataRetention ? { code } : { domain: page.domain, reason: message };
    log.info({ jobId: job.id, ...about }, "sitemap skipped");
    return { kind: "skipped", failed: true };
  }

  return (given: Visit): Promise<Visited> => {
    const visit = { ...given, health: createHealthWatch(settings, given) };
    return attempt(visit).catch((error: unknown) => withVerdict(visit, verdictAfter(visit, error)));
  };
}

function unfinished(visit: Visit, loaded: Exclude<Loaded, Response | Cached>): Visited {
  if (loaded.kind === "outOfScope") return withVerdict(visit, { kind: "skipped" });
  const { resume, waitMs } = loaded;
  // The page goes on from where its redirects had led, in that domain's lane.
  const move = resume && { url: resume.url.href, domain: domainOf(resume.url), redirects: resume.redirects };
  const staysInLane = !move || move.domain === visit.page.domain;
  return withVerdict(visit, { kind: "again", delayMs: 0, failed: false, move }, staysInLane ? waitMs : 0);
}

/** It goes on as if the site had redirected it there. */
function withoutSlash(visit: Visit, { status }: Response): Visited | undefined {
  const { job, page } = visit;
  if (!job.spec.crawl?.isSlashGuessed || !isGone(status) || page.movedTo !== null) return undefined;
  const url = parseTargetUrl(page.url);
  if (url.pathname === "/") return undefined;
  url.pathname = url.pathname.replace(/\/$/, "");
  return withVerdict(visit, {
    kind: "again",
    delayMs: 0,
    failed: false,
    move: { url: url.href, domain: page.domain, redirects: 1 },
  });
}
