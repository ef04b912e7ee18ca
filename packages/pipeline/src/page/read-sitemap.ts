import { isGone } from "@longline/core";
import { isHtmlPage, parseRobots, parseSitemap, ROBOTS_MAX_BYTES } from "@longline/net";
import type { VisitRecord } from "@longline/store";
import type { Discoverer } from "./discover.ts";
import { nestedSitemaps } from "./find-sitemaps.ts";
import { SITEMAP_MAX_BYTES } from "./load.ts";
import type { Site } from "./site.ts";
import type { Response, Visit } from "./types.ts";

/** A sitemap gives no result, only URLs. So does the robots.txt of a crawl that ignores its rules. */
export async function readSitemap(
  discoverer: Discoverer,
  { page, rules }: Visit,
  site: Site | null,
  { status, body, url }: Response,
): Promise<VisitRecord> {
  if (!site || status >= 300) return { page, verdict: { kind: "skipped", failed: status >= 300 && !isGone(status) } };
  const sitemap = page.url.endsWith("/robots.txt")
    ? { pages: [], sitemaps: parseRobots(body.toString("utf8", 0, ROBOTS_MAX_BYTES)).sitemaps }
    : await parseSitemap(body, url, { maxBytes: SITEMAP_MAX_BYTES });
  // HTML in place of a sitemap is a challenge, or the site's page for all unknown paths.
  if (sitemap.pages.length + sitemap.sitemaps.length === 0 && isHtmlPage(body.toString("utf8", 0, 1_024))) {
    return { page, verdict: { kind: "skipped", failed: true } };
  }
  const { found: pages, skips } = await discoverer.listed(site, rules, sitemap.pages);
  const found = [...pages, ...nestedSitemaps(site, sitemap.sitemaps, page.url)];
  return { page, verdict: { kind: "skipped", failed: false }, found, skips };
}
