import { type CrawlOptions, DEFAULT_CRAWL_OPTIONS } from "@longline/core";
import { z } from "zod";
import type { Route } from "../http/api.ts";
import { concurrency, whole } from "../input/fields.ts";
import { LIMITS } from "../input/limits.ts";
import { firstGiven } from "../input/parse-input.ts";
import { readTarget } from "../input/targets.ts";
import { DiscoveryFields, toCrawlOptions } from "./discovery-options.ts";
import { ScrapeFields, toScrapeOptions } from "./scrape-options.ts";
import { type RouteDeps, submitRoute } from "./submit-route.ts";
import type { Version } from "./versions.ts";
import { toWebhook, WebhookField } from "./webhook.ts";

const CrawlBody = z.object({
  url: z.string(),
  limit: whole(1, LIMITS.crawlPages).optional(),
  maxPages: whole(1, LIMITS.crawlPages).optional(),
  delay: z
    .number({ error: `must be a number of seconds from 0 to ${LIMITS.delaySeconds}` })
    .min(0)
    .max(LIMITS.delaySeconds)
    .optional(),
  maxConcurrency: concurrency.optional(),
  webhook: WebhookField.optional(),
  scrapeOptions: ScrapeFields.optional(),
  ...DiscoveryFields.shape,
  // fastCRW puts scrape options at the top level.
  ...ScrapeFields.shape,
});

type Body = z.output<typeof CrawlBody>;

const FIRECRAWL_TOP_LEVEL = ["origin", "integration", "zeroDataRetention", "prompt"];

const hasFastCrwShape = (body: Body) =>
  body.maxPages !== undefined ||
  Object.keys(body).some((name) => name in ScrapeFields.shape && !FIRECRAWL_TOP_LEVEL.includes(name));

export function crawlRoute({ jobs, version, urlFor }: RouteDeps): Route {
  return submitRoute(version, {
    path: "/crawl",
    body: CrawlBody,
    async submit(body, { c, caller, warnings }) {
      const zeroDataRetention = body.zeroDataRetention || body.scrapeOptions?.zeroDataRetention;
      const request = {
        target: readTarget(body.url),
        scrape: toScrapeOptions(
          { ...body, ...body.scrapeOptions, zeroDataRetention },
          version,
          urlFor(c, ""),
          warnings,
        ),
        crawl: toCrawlOptions(body, boundsOf(body, version, warnings), warnings),
        maxConcurrency: body.maxConcurrency ?? null,
        ...(body.webhook && { webhook: toWebhook(body.webhook) }),
      };
      const dialect = hasFastCrwShape(body) ? version.fastCrwDialect : version.dialect;
      const id = await jobs.startCrawl(request, { ...caller, dialect });
      c.set("jobId", id);
      return { id, url: urlFor(c, `${version.prefix}/crawl/${id}`) };
    },
  });
}

function boundsOf(body: Body, version: Version, warnings: string[]): Partial<CrawlOptions> {
  const { limit, maxPages, maxDiscoveryDepth, maxDepth, delay = 0 } = body;
  // `maxDepth` counts link hops for fastCRW, and path segments for Firecrawl.
  const depths = hasFastCrwShape(body)
    ? { maxHops: firstGiven({ maxDiscoveryDepth, maxDepth }, warnings) ?? null }
    : { maxHops: maxDiscoveryDepth ?? null, maxPathDepth: maxDepth ?? version.defaults.maxPathDepth };
  return {
    ...depths,
    limit: firstGiven({ limit, maxPages }, warnings) ?? DEFAULT_CRAWL_OPTIONS.limit,
    delayMs: Math.round(delay * 1_000),
  };
}
