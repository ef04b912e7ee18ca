import type { CrawlOptions, CrawlRules } from "@longline/core";
import { z } from "zod";
import { flag } from "./fields.ts";

/** What a crawl or a map leaves out by itself. Every dialect has these under the same names. */
export const CrawlRuleFields = z
  .object({
    foldDuplicates: flag.meta({
      description: "Count session ids, tracking parameters and `rel=canonical` copies as one page. True by default",
    }),
    avoidTraps: flag.meta({
      description: "Leave repeating paths, endless calendars and filters once they give nothing new. True by default",
    }),
    avoidActionLinks: flag.meta({
      description: "Follow no link that signs out, fills a basket or deletes. True by default",
    }),
    obeyRobotsTags: flag.meta({ description: "Obey `noindex` and `nofollow`. False by default" }),
  })
  .partial();

type Fields = z.output<typeof CrawlRuleFields>;

export const CRAWL_RULE_NAMES = CrawlRuleFields.keyof().options;

export const toCrawlRules = (fields: Fields, base: CrawlOptions): CrawlRules => ({
  foldDuplicates: fields.foldDuplicates ?? base.foldDuplicates,
  avoidTraps: fields.avoidTraps ?? base.avoidTraps,
  avoidActionLinks: fields.avoidActionLinks ?? base.avoidActionLinks,
  obeyRobotsTags: fields.obeyRobotsTags ?? base.obeyRobotsTags,
});
