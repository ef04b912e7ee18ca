import type { LeasedPage } from "@longline/store";
import type { Site } from "./site.ts";

/**
 * Whether a crawl wants this page's links, if its redirects end at `url`. At its greatest depth it wants them only to
 * count what it leaves out.
 */
export function readsLinks({ page }: { page: LeasedPage }, site: Site | null, url: URL): boolean {
  if (!site) return false;
  // Even a crawl that follows no links needs the sitemaps that its start page declares, or the pages that it lists.
  if (page.role === "start") return true;
  return site.crawl.sitemap !== "only" && site.whole.judge(url) === "inside";
}

/** Whether a crawl goes on from this page. */
export const followsLinks: typeof readsLinks = (visit, site, url) =>
  visit.page.depth < (site?.crawl.maxHops ?? Infinity) && readsLinks(visit, site, url);
