import type { CrawlOptions, Rulebook } from "@longline/core";
import type { Caller } from "./types.ts";

/** Lowers a crawl's or a map's bounds to the policy's, and tells the caller. */
export function withinPolicy(crawl: CrawlOptions, { maxPages, maxDepth }: Rulebook, { warn }: Caller): CrawlOptions {
  const isTooDeep = (crawl.maxHops ?? Infinity) > maxDepth;
  if (crawl.limit > maxPages) warn?.(`The limit was lowered to ${maxPages} pages, the most that policy allows.`);
  if (isTooDeep) warn?.(`The depth was lowered to ${maxDepth} links, the most that policy allows.`);
  return {
    ...crawl,
    ...(crawl.limit > maxPages && { limit: maxPages, limitLoweredBy: "policy" }),
    ...(isTooDeep && { maxHops: maxDepth, isDepthLowered: true }),
  };
}
