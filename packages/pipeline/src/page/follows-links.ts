import type { LeasedPage } from "@longline/store";
import type { Site } from "./site.ts";

/**
 * Whether a crawl wants this page's links, if its redirects end at `url`. At its greatest depth it wants them only to
 * count what it leaves out.
 */
export function readsLinks({ page }: { page: LeasedPage }, site: Site | null, url: URL): boolean {
  if (!site || site.crawl.sitemap === "only") return false;
  return page.role === "start" || site.judge(url) === "inside";
}

/** Whether a crawl goes on from this page. */
export const followsLinks: typeof readsLinks = (visit, site, url) =>
  visit.page.depth < (site?.crawl.maxHops ?? Infinity) && readsLinks(visit, site, url);
