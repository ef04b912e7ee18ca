import { type CrawlOptions, DEFAULT_CRAWL_OPTIONS, DEFAULT_SCRAPE_OPTIONS, type MonitorTarget } from "@longline/core";
import { expect, it } from "vitest";
import { withOldRules } from "./keep-rules.ts";

const targetWith = (crawl: CrawlOptions): MonitorTarget => ({
  ...{ id: "a", type: "crawl", url: "https://quay.test", maxConcurrency: null, scrape: DEFAULT_SCRAPE_OPTIONS, crawl },
});

it("gives a crawl target from before the rules only those that an update names", () => {
  const { foldDuplicates, avoidTraps, avoidActionLinks, ...older } = DEFAULT_CRAWL_OPTIONS;
  const current = targetWith(DEFAULT_CRAWL_OPTIONS);
  const shown = { crawlOptions: { avoidTraps: true } };

  expect(withOldRules(current, targetWith(older), shown)).toEqual(targetWith({ ...older, avoidTraps: true }));
  expect(withOldRules(current, current, shown)).toEqual(current);
});
