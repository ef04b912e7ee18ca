import type { Rulebook, Skip } from "@longline/core";
import type { Site } from "./site.ts";

const BY_POLICY: Skip = { reason: "scope", rule: "policy", detail: "The policy does not allow its host." };

/**
 * Why a crawl or a map does not follow a link or a sitemap's entry, as far as its URL alone can tell. Undefined if it
 * does. Depth, robots.txt, the limit and repeats are decided later.
 */
export function judgeLink(site: Site, rules: Rulebook, url: URL): Skip | undefined {
  return site.whyNot(url) ?? (rules.allows(url) ? undefined : BY_POLICY);
}
