import { ACTION_MARK, mayHaveTracking, NOFOLLOW_MARK, parseLink, type Skip, withoutTracking } from "@longline/core";
import type { SkippedUrl } from "@longline/store";
import { ACTS, type Site } from "../site.ts";

const NOFOLLOW: Skip = { reason: "robots", rule: "nofollow", detail: "The page that links to it says nofollow." };
const TRACKED: Skip = { reason: "duplicate", rule: "copy", detail: "It is requested without its tracking parameters." };

/** Takes out the links that their page speaks against, and takes tracking parameters off the others. */
export function sortLinks(site: Site, links: string[], isNofollow: boolean) {
  const { avoidActionLinks, obeyRobotsTags, foldDuplicates } = site.crawl;
  // A series may know a page by such a URL, and would take the plain one for a new page.
  const dropsTracking = foldDuplicates && site.job.spec.onlyChanged === undefined;
  const followed: string[] = [];
  const skips: SkippedUrl[] = [];

  for (const link of links) {
    const acts = avoidActionLinks && link.endsWith(ACTION_MARK);
    const skip = acts ? ACTS : (isNofollow || (obeyRobotsTags && link.endsWith(NOFOLLOW_MARK))) && NOFOLLOW;
    const url = skip || (dropsTracking && mayHaveTracking(link)) ? parseLink(link) : null;
    // Discovery says why a link that is out of scope is not followed.
    if (!url || !site.wants(url)) followed.push(link);
    else if (skip) skips.push({ ...site.addressOf(url), ...skip });
    else {
      const plain = withoutTracking(url);
      // A fragment may say what kind of link it is.
      followed.push(plain.href.replace(/#.*/, "") + (/#.*/.exec(link)?.[0] ?? ""));
      if (plain !== url) skips.push({ url: url.href, ...TRACKED });
    }
  }
  return { followed, skips };
}
