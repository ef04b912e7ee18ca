import { isGone, isTransientStatus, LonglineError } from "@longline/core";
import { isHtmlPage, parseRobots, parseSitemap, ROBOTS_MAX_BYTES } from "@longline/net";
import type { VisitRecord } from "@longline/store";
import type { Runtime } from "../runtime/runtime.ts";
import type { Discoverer } from "./discover.ts";
import { answerOf } from "./explain-visit.ts";
import { guessedSitemaps, isNamedLikeSitemap, nestedSitemaps, nextFeedPage, placeOfSitemap } from "./find-sitemaps.ts";
import { formatOf } from "./lists.ts";
import { SITEMAP_MAX_BYTES } from "./load.ts";
import type { Site } from "./site.ts";
import type { Cached, Response, Visit } from "./types.ts";

/** A sitemap gives no result, only URLs. So does a feed that a page declares, and an ignored robots.txt. */
export async function readSitemap(
  discoverer: Discoverer,
  { page, rules }: Visit,
  site: Site | null,
  response: Response,
): Promise<VisitRecord> {
  const { status, body, url } = response;
  if (!site || status >= 500 || isTransientStatus(status)) return { page, verdict: { kind: "skipped", failed: true } };
  const guesses = guessedSitemaps(site);
  if (status >= 300) return { page, verdict: { kind: "skipped", failed: !isGone(status) }, guesses };

  const isRobotsFile = page.url.endsWith("/robots.txt");
  const sitemap = isRobotsFile
    ? { pages: [], sitemaps: parseRobots(body.toString("utf8", 0, ROBOTS_MAX_BYTES)).sitemaps, next: undefined }
    : await parseSitemap(body, url, { maxBytes: SITEMAP_MAX_BYTES });
  const isEmpty = sitemap.pages.length + sitemap.sitemaps.length === 0;
  // HTML in place of a sitemap is a challenge, or the site's page for all unknown paths.
  if (isEmpty && isHtmlPage(body.toString("utf8", 0, 1_024))) {
    return { page, verdict: { kind: "skipped", failed: true }, guesses };
  }

  const place = placeOfSitemap(page);
  const isOfStart = place.kind === "start";
  const { found, skips } = await discoverer.listed(isOfStart ? site.whole : site, rules, sitemap.pages);
  const next = isOfStart && !isEmpty ? nextFeedPage(site, sitemap.next, place.level) : [];
  return {
    ...{ page, verdict: { kind: "skipped", failed: false }, skips, guesses },
    found: [...found, ...nestedSitemaps(site, sitemap.sitemaps, place), ...next],
    // A feed has only the newest pages, so it is no reason to stop looking.
    isList: !isEmpty && !isRobotsFile && formatOf(response) !== "feed",
  };
}

/** Undefined unless the start page is a sitemap. A feed and an llms.txt have text too, and so are converted. */
export async function readStartSitemap(
  { runtime, discoverer }: { runtime: Runtime; discoverer: Discoverer },
  { page, rules }: Visit,
  site: Site,
  loaded: Response | Cached,
): Promise<VisitRecord | undefined> {
  if (loaded.kind === "cached") return undefined;
  const { body, url, status } = loaded;
  const sitemap = formatOf(loaded) === "sitemap" && (await parseSitemap(body, url, { maxBytes: SITEMAP_MAX_BYTES }));
  if (!sitemap || sitemap.pages.length + sitemap.sitemaps.length === 0) {
    const { maxPageBytes } = runtime.settings;
    if (body.length <= maxPageBytes || !isNamedLikeSitemap(page)) return undefined;
    throw new LonglineError(
      "response_too_large",
      `The answer from ${url.host} is over the limit of ${maxPageBytes} bytes.`,
    );
  }
  const { found, skips } = await discoverer.listed(site.whole, rules, sitemap.pages);
  return {
    ...{ page, verdict: { kind: "skipped" }, skips, isList: true, answer: answerOf(status, "ok", undefined) },
    found: [...found, ...nestedSitemaps(site, sitemap.sitemaps, { kind: "start", level: 1 })],
  };
}
