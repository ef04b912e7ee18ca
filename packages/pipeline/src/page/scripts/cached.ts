import type { Conversion } from "@longline/convert";
import type { Sheet } from "@longline/queue";
import type { CachedFacts } from "@longline/store";
import type { Response } from "../types.ts";
import { LINKS, TEXT } from "./kinds.ts";
import { addsLinks, isKnownToGain, totalOf } from "./plan.ts";

/** What a cache entry needs in order to be doubted later. Null if the page had no scripts, or was compared. */
export const scriptFactsOf = ({ sample }: Response, { scripts }: Conversion): CachedFacts["scripts"] =>
  scripts && (!sample || sample.failure) ? scripts : null;

/** Whether an entry was made without scripts that might matter. One of an earlier release does not say. */
export const mayLackContent = ({ renderedWith, scripts }: CachedFacts) => renderedWith === "http" && scripts !== null;

/** Whether the site's scripts have since been found to add content to such a page, or links that are wanted. */
export function isKnownToLack(site: Sheet, { scripts }: CachedFacts, url: URL, wantsLinks: boolean): boolean {
  if (site.tallies.size === 0) return false;
  if (!scripts) return totalOf(site, TEXT).gains > 0 || (wantsLinks && totalOf(site, LINKS).gains > 0);
  return isKnownToGain(site, scripts, url) || (wantsLinks && addsLinks(site, scripts));
}
