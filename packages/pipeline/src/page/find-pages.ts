import { isPageOfListing, parseLink, type Relation, splitDeclared, startPathOf } from "@longline/core";
import { isSameSite } from "@longline/net";
import type { NewPage, VisitRecord } from "@longline/store";
import type { Discoverer } from "./discover.ts";
import { nextFeedPage, sitemapRows } from "./find-sitemaps.ts";
import type { Site } from "./site.ts";
import type { Visit } from "./types.ts";

/** Of the sitemaps and feeds that a crawl's pages declare, each worker queues this many. */
const MOST_DECLARED = 20;
/** `/blog/feed/` is the feed of a section. Deeper ones, of tags and authors, repeat it. */
const DEEPEST_FEED = 2;

const queuedBySite = new WeakMap<Site, Set<string>>();

type Found = Required<Pick<VisitRecord, "found" | "skips" | "isList">> & { remember(): void };

/** What a page leads to: its links, and what it declares. Call `remember` once the rest is committed. */
export async function findPages(discoverer: Discoverer, visit: Visit, site: Site, all: string[]): Promise<Found> {
  const { page, rules } = visit;
  const { links, entry, next, ...declared } = splitDeclared(all);
  const isStart = page.role === "start";
  if (isStart && (entry.length > 0 || declared.sitemap.includes(site.landedUrl.href))) {
    const { found, skips } = await discoverer.listed(site.whole, rules, entry);
    // A sitemap gets here only from the cache, which does not keep its entries.
    const more = entry.length > 0 ? nextFeedPage(site, next[0], 1) : sitemapRows(site, declared.sitemap, "start");
    return { found: [...found, ...more], skips, isList: true, remember() {} };
  }

  const followsLinks = site.crawl.sitemap !== "only";
  const followed = entry.length > 0 ? [...entry, ...links] : links;
  const { found, skips, remember } = await discoverer.links(site, rules, followsLinks ? followed : [], page);
  const beside = followsLinks ? next.filter((href) => isNextBesideStart(site, href)) : [];
  if (beside.length > 0) found.push(...(await discoverer.listed(site.whole, rules, beside, page.depth + 1)).found);
  if (declared.sitemap.length + declared.feed.length === 0) return { found, skips, isList: false, remember };

  const lists = declaredLists(visit, site, declared);
  return {
    ...{ found: [...found, ...lists.rows], skips, isList: false },
    remember() {
      remember();
      lists.remember();
    },
  };
}

function isNextBesideStart(site: Site, href: string): boolean {
  const url = /\d/.test(href) ? parseLink(href) : null;
  return url !== null && isPageOfListing(url, site.landedUrl) && site.whyNot(url)?.rule === "path";
}

/** The site's own sitemaps and feeds, which are read for their entries and give no result. */
function declaredLists({ page }: Visit, site: Site, declared: Record<Extract<Relation, "sitemap" | "feed">, string[]>) {
  const queued = queuedBySite.get(site) ?? new Set();
  queuedBySite.set(site, queued);
  const isOwn = (url: URL) => isSameSite(url, site.landedUrl) && url.port === site.landedUrl.port;
  const isNew = (href: string) =>
    site.crawl.sitemap !== "skip" && queued.size < MOST_DECLARED && !queued.has(href) && isOwn(new URL(href));
  const isOfSection = (href: string) =>
    new URL(href).pathname.split("/").filter(Boolean).length <= startPathOf(site.landedUrl).length + DEEPEST_FEED;

  const sitemaps = declared.sitemap.filter(isNew);
  // A page names the main feed first. With `only`, the caller has asked for the sitemaps' pages alone.
  const mayRead = site.crawl.sitemap === "only" ? [] : declared.feed.slice(0, page.role === "start" ? undefined : 1);
  const feeds = mayRead.filter((href) => isNew(href) && isOfSection(href));
  const rows: NewPage[] = [...sitemapRows(site, sitemaps, "level"), ...sitemapRows(site, feeds, "guess")];
  function remember(): void {
    for (const href of [...sitemaps, ...feeds]) queued.add(href);
  }
  return { rows, remember };
}
