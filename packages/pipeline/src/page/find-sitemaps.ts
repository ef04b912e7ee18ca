import { domainOf, parseLink, parseTargetUrl, startPathOf } from "@longline/core";
import { FIRST_DEPTH, hashKey, LAST_DEPTH, type LeasedPage, type NewPage } from "@longline/store";
import type { RobotsFiles } from "./robots.ts";
import type { Site } from "./site.ts";

/** How deeply sitemaps may name other sitemaps. The protocol allows two levels, and sites use more. */
export const SITEMAP_MAX_LEVELS = 10;
export const FEED_MAX_PAGES = 500;

const FURTHER_PLACES = [
  ...["/sitemap_index.xml", "/sitemap-index.xml", "/wp-sitemap.xml"],
  ...["/sitemap.xml.gz", "/sitemap.txt", "/sitemap/sitemap.xml"],
];

/**
 * `start` is a part of the list that the crawl started at, `guess` one that the crawl can do without, and `level` any
 * other.
 */
type Kind = "level" | "start" | "guess";

// A sitemap row's `depth` is its priority, so its kind and its level of nesting are kept in its URL's fragment, which is
// never sent.
export function placeOfSitemap({ url }: Pick<LeasedPage, "url">): { kind: Kind; level: number } {
  const [, kind = "level", level = 1] = /#(level|start|guess)-(\d+)$/.exec(url) ?? [];
  return { kind: kind as Kind, level: Number(level) };
}

export function sitemapRows({ job, crawl, landedUrl }: Site, hrefs: string[], kind: Kind, level = 1): NewPage[] {
  // In a crawl with no limit on depth, sitemaps come last. A small crawl of a large site has no room for their URLs.
  const depth = kind === "start" || job.kind === "map" || crawl.maxHops !== null ? FIRST_DEPTH : LAST_DEPTH;
  const fragment = kind === "level" && level === 1 ? "" : `#${kind}-${level}`;
  return hrefs.flatMap((href): NewPage[] => {
    const url = parseLink(href, landedUrl);
    if (!url) return [];
    // A deeper part of the start's list may already have been read as an ordinary sitemap, under the narrower scope.
    const key = hashKey(`${kind === "start" && level > 2 ? kind : "sitemap"} ${url.href}`);
    return [{ key, url: url.href + fragment, domain: domainOf(url), role: "sitemap", depth, state: "open" }];
  });
}

/** The sitemaps that one at this place names. */
export function nestedSitemaps(site: Site, hrefs: string[], { kind, level }: { kind: Kind; level: number }): NewPage[] {
  return level < SITEMAP_MAX_LEVELS ? sitemapRows(site, hrefs, kind === "start" ? kind : "level", level + 1) : [];
}

/** The page of the start's feed after this one. A crawl reads it once it has fetched the entries that it knows. */
export function nextFeedPage(site: Site, href: string | undefined, pagesRead: number): NewPage[] {
  const url = href && pagesRead < FEED_MAX_PAGES ? parseLink(href) : null;
  if (!url || url.href === site.landedUrl.href || domainOf(url) !== domainOf(site.landedUrl)) return [];
  const rows = sitemapRows(site, [url.href], "start", pagesRead + 1);
  return site.job.kind === "map" ? rows : rows.map((row) => ({ ...row, depth: 0 }));
}

/** The sitemaps that robots.txt names, and the usual places. */
export async function firstSitemaps(robots: RobotsFiles, site: Site, startsAtList: boolean): Promise<NewPage[]> {
  const { crawl, landedUrl } = site;
  if (crawl.sitemap === "skip" || (crawl.sitemap === "only" && startsAtList)) return [];
  // A crawl that ignores robots.txt has not read it, so it is queued as one more index of sitemaps.
  const named = (await robots.known(site.job, landedUrl.origin))?.sitemaps ?? ["/robots.txt"];
  const rows = sitemapRows(site, [...named, "/sitemap.xml", "sitemap.xml"], "level");
  return startsAtList ? rows.filter(({ url }) => url !== landedUrl.href) : rows;
}

/** Where to look if no sitemap has been found. A site may be installed in the folder that the crawl starts at. */
export function guessedSitemaps(site: Site): NewPage[] {
  const folder = startPathOf(parseTargetUrl(site.job.spec.url ?? "")).join("/");
  const inFolder = folder ? [`/${folder}/sitemap.xml`, `/${folder}/sitemap_index.xml`] : [];
  return sitemapRows(site, [...FURTHER_PLACES, ...inFolder], "guess");
}

/** Many sites redirect any unknown path to a page, which a guess has no use for. */
export const isGuessLedAstray = (page: LeasedPage, to: URL): boolean =>
  page.role === "sitemap" &&
  placeOfSitemap(page).kind === "guess" &&
  !/sitemap|xml|feed|rss|atom/i.test(to.pathname + to.search);

/** Such a start page is loaded as a sitemap would be: whole, and up to a sitemap's size. */
export const isNamedLikeSitemap = ({ role, url }: LeasedPage): boolean =>
  role === "start" && /\/[^/]*(sitemap[^/]*|\.xml|\.xml\.gz)$/i.test(parseTargetUrl(url).pathname);
