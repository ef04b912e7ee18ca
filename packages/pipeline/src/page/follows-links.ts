import type { LeasedPage } from "@longline/store";
import type { Site } from "./site.ts";

/** Whether a crawl goes on from this page, if its redirects end at `url`. */
export function followsLinks({ page }: { page: LeasedPage }, site: Site | null, url: URL): boolean {
  if (!site || site.crawl.sitemap === "only" || page.depth >= (site.crawl.maxHops ?? Infinity)) return false;
  return page.role === "start" || site.judge(url) === "inside";
}
