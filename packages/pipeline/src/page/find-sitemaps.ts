import { domainOf, parseLink } from "@longline/core";
import { FIRST_DEPTH, hashKey, LAST_DEPTH, type NewPage } from "@longline/store";
import type { RobotsFiles } from "./robots.ts";
import type { Site } from "./site.ts";

/** How deeply sitemaps may name other sitemaps. The protocol allows two levels, and sites use more. */
export const SITEMAP_MAX_LEVELS = 10;

const IS_SITEMAP = /\.xml(\.gz)?$/i;

// A sitemap row's `depth` is its priority, so its level of nesting is kept in its URL's fragment, which is never sent.
const levelOf = (url: string) => Number(/#level-(\d+)$/.exec(url)?.[1] ?? 1);
const atLevel = (url: URL, level: number) => (level === 1 ? url.href : `${url.href}#level-${level}`);

function sitemapRows({ job, crawl, landedUrl }: Site, hrefs: string[], level: number): NewPage[] {
  if (level > SITEMAP_MAX_LEVELS) return [];
  // In a crawl with no limit on depth, sitemaps come last. A small crawl of a large site has no room for their URLs.
  const depth = job.kind === "map" || crawl.maxHops !== null ? FIRST_DEPTH : LAST_DEPTH;
  return hrefs.flatMap((href): NewPage[] => {
    const url = parseLink(href, landedUrl);
    if (!url) return [];
    const key = hashKey(`sitemap ${url.href}`);
    return [{ key, url: atLevel(url, level), domain: domainOf(url), role: "sitemap", depth, state: "open" }];
  });
}

/** The sitemaps that another one names. `from` is the URL of that one's row. */
export const nestedSitemaps = (site: Site, hrefs: string[], from: string): NewPage[] =>
  sitemapRows(site, hrefs, levelOf(from) + 1);

/** The sitemaps that robots.txt names, and the usual places. */
export async function firstSitemaps(robots: RobotsFiles, site: Site): Promise<NewPage[]> {
  if (site.crawl.sitemap === "skip") return [];
  const { landedUrl } = site;
  // A crawl that ignores robots.txt has not read it, so it is queued as one more index of sitemaps.
  const named = (await robots.known(site.job, landedUrl.origin))?.sitemaps ?? ["/robots.txt"];
  const itself = IS_SITEMAP.test(landedUrl.pathname) ? [landedUrl.href] : [];
  return sitemapRows(site, [...itself, ...named, "/sitemap.xml", "sitemap.xml"], 1);
}
