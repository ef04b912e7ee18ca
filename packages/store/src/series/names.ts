import { type CrawlOptions, type JobSpec, normaliseUrl, parseTargetUrl } from "@longline/core";
import { hashKey } from "../hash-key.ts";
import { UNLABELLED_KEY } from "../results/entries.ts";

/** A page's place in a series. */
export interface SeriesName {
  urlKey: string;
  key: string;
  /** Only a crawl's pages can be listed as gone, so only their URLs are kept. */
  url: string | null;
}

const SIMILAR = { deduplicateSimilarUrls: true, ignoreQueryParameters: false };

export const seriesUrlKeyOf = (url: URL): string => hashKey(normaliseUrl(url, SIMILAR));

/** A batch's page is known by the caller's own spelling and id, as its results are. */
export function listedName(sourceUrl: string, entryKey: string | null = null): SeriesName {
  const id = entryKey === null || entryKey === UNLABELLED_KEY ? "" : entryKey;
  return { urlKey: seriesUrlKeyOf(parseTargetUrl(sourceUrl)), key: hashKey(`${sourceUrl}\n${id}`), url: null };
}

/** The same name as a batch gives this URL when it has no id. */
export function crawledName(url: URL): SeriesName {
  const bare = Object.assign(new URL(url), { username: "", password: "" });
  return { ...listedName(bare.href), url: bare.href };
}

/** Apart from a page with the same URL. */
export const sitemapName = (url: URL): SeriesName => listedName(url.href.replace(/#.*/, ""), "sitemap");

/** Crawls have the same scope if they would reach the same pages of the same site, given room for them. */
export function scopeKeyOf({ url, scrape }: JobSpec, crawl: CrawlOptions): string {
  const { limit, limitLoweredBy, isDepthLowered, delayMs, isSlashGuessed, includePaths, excludePaths, ...others } =
    crawl;
  // These leave the scope as it was before they existed. What they leave out is not listed as gone: see left-out.ts.
  const { foldDuplicates, avoidTraps, avoidActionLinks, obeyRobotsTags, ...bounds } = others;
  const rest = { ...bounds, ...(obeyRobotsTags && { obeyRobotsTags }) };
  const start = normaliseUrl(parseTargetUrl(url ?? ""), bounds);
  const options = Object.entries(rest).sort(([a], [b]) => (a < b ? -1 : 1));
  const version = [scrape.renderJs, scrape.mobile, scrape.location];
  return hashKey(JSON.stringify([start, includePaths.toSorted(), excludePaths.toSorted(), options, version]));
}
