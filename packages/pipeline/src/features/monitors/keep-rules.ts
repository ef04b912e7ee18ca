import type { CrawlRules, MonitorTarget, ShownTarget } from "@longline/core";

const RULES = ["foldDuplicates", "avoidTraps", "avoidActionLinks"] as const satisfies (keyof CrawlRules)[];

/**
 * A target that was stored before these rules existed gets only those that an update names. Otherwise any edit would
 * make its next check report the pages that they leave out as removed.
 */
export function withOldRules(
  target: MonitorTarget,
  old: MonitorTarget | undefined,
  shown: Omit<ShownTarget, "id">,
): MonitorTarget {
  if (target.type !== "crawl" || old?.type !== "crawl") return target;
  const named = (shown.crawlOptions ?? {}) as CrawlRules;
  const crawl = { ...target.crawl };
  for (const rule of RULES) if (old.crawl[rule] === undefined && named[rule] === undefined) delete crawl[rule];
  return { ...target, crawl };
}
