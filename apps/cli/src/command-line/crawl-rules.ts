import type { CrawlRules } from "@longline/client";

export const CRAWL_RULE_FLAGS = {
  "keep-duplicates": "Count URLs with session ids or tracking, and canonical copies, as pages of their own",
  "follow-traps": "Go on through repeating paths, calendars and filters that give nothing new",
  "follow-action-links": "Follow links that sign out, fill a basket or delete",
  "obey-robots-tags": "Obey noindex and nofollow",
};

/** Only what differs from the server's defaults, which an older server would warn of. */
export const crawlRulesOf = (flags: ReadonlySet<string>): CrawlRules => ({
  ...(flags.has("keep-duplicates") && { foldDuplicates: false }),
  ...(flags.has("follow-traps") && { avoidTraps: false }),
  ...(flags.has("follow-action-links") && { avoidActionLinks: false }),
  ...(flags.has("obey-robots-tags") && { obeyRobotsTags: true }),
});
