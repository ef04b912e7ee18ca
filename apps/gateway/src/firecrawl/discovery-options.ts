import { type CrawlOptions, DEFAULT_CRAWL_OPTIONS } from "@longline/core";
import { z } from "zod";
import { CrawlRuleFields, toCrawlRules } from "../input/crawl-rules.ts";
import { flag, pathPatterns, whole } from "../input/fields.ts";
import { invalidInput } from "../input/invalid-input.ts";
import { LIMITS } from "../input/limits.ts";
import { firstGiven } from "../input/parse-input.ts";

/** How to find a site's URLs. Crawl and map share these. */
export const DiscoveryFields = z
  .object({
    includePaths: pathPatterns,
    excludePaths: pathPatterns,
    regexOnFullURL: flag,
    maxDiscoveryDepth: whole(0, LIMITS.depth),
    maxDepth: whole(0, LIMITS.depth),
    crawlEntireDomain: flag,
    allowBackwardLinks: flag,
    allowSubdomains: flag,
    includeSubdomains: flag,
    allowExternalLinks: flag,
    ignoreQueryParameters: flag,
    deduplicateSimilarURLs: flag,
    sitemap: z.enum(["include", "skip", "only"], { error: "must be include, skip or only" }),
    ignoreSitemap: flag,
    useSitemap: flag,
    sitemapOnly: flag,
    crawlFallback: flag,
    ...CrawlRuleFields.shape,
    ignoreRobotsTxt: flag,
    robotsUserAgent: z.string().regex(/^[ -~]{1,200}$/, "must be at most 200 characters of printable ASCII"),
  })
  .partial();

type Fields = z.output<typeof DiscoveryFields>;

/** `given` holds what the route has decided itself: its limit, its depths and the defaults in which it differs. */
export function toCrawlOptions(fields: Fields, given: Partial<CrawlOptions>, warnings: string[]): CrawlOptions {
  const base = { ...DEFAULT_CRAWL_OPTIONS, ...given };
  const { crawlEntireDomain, allowBackwardLinks, allowSubdomains, includeSubdomains } = fields;
  return {
    ...base,
    ...toCrawlRules(fields, base),
    includePaths: fields.includePaths ?? base.includePaths,
    excludePaths: fields.excludePaths ?? base.excludePaths,
    regexOnFullUrl: fields.regexOnFullURL ?? base.regexOnFullUrl,
    entireDomain: firstGiven({ crawlEntireDomain, allowBackwardLinks }, warnings) ?? base.entireDomain,
    allowSubdomains: firstGiven({ allowSubdomains, includeSubdomains }, warnings) ?? base.allowSubdomains,
    allowExternalLinks: fields.allowExternalLinks ?? base.allowExternalLinks,
    ignoreQueryParameters: fields.ignoreQueryParameters ?? base.ignoreQueryParameters,
    deduplicateSimilarUrls: fields.deduplicateSimilarURLs ?? base.deduplicateSimilarUrls,
    sitemap: sitemapModeOf(fields, warnings) ?? base.sitemap,
    ignoreRobotsTxt: fields.ignoreRobotsTxt ?? base.ignoreRobotsTxt,
    robotsUserAgent: fields.robotsUserAgent ?? base.robotsUserAgent,
  };
}

function sitemapModeOf(fields: Fields, warnings: string[]): CrawlOptions["sitemap"] | undefined {
  const skippedBy = fields.ignoreSitemap ? "ignoreSitemap" : fields.useSitemap === false && "useSitemap";
  const onlyBy = fields.sitemapOnly ? "sitemapOnly" : fields.crawlFallback === false && "crawlFallback";
  if (skippedBy && onlyBy) {
    throw invalidInput([{ path: [onlyBy], message: `asks for the sitemap alone, which ${skippedBy} rules out` }]);
  }
  return firstGiven<CrawlOptions["sitemap"]>(
    { sitemap: fields.sitemap, ...(skippedBy && { [skippedBy]: "skip" }), ...(onlyBy && { [onlyBy]: "only" }) },
    warnings,
  );
}
