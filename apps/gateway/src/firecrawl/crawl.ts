import { type CrawlOptions, type CrawlPlan, DEFAULT_CRAWL_OPTIONS, needsModel } from "@longline/core";
import { z } from "zod";
import type { Deps } from "../deps.ts";
import { string, success, uuid } from "../http/json-schema.ts";
import { urlFor } from "../http/public-url.ts";
import { createRoutes, describe, type Routes } from "../http/routing.ts";
import { concurrency, whole } from "../input/fields.ts";
import { JobFields, toJobOptions } from "../input/job-fields.ts";
import { LIMITS } from "../input/limits.ts";
import { OwnModelFields, prompt } from "../input/model-fields.ts";
import { firstGiven } from "../input/parse-input.ts";
import { readTarget } from "../input/targets.ts";
import { DiscoveryFields, toCrawlOptions } from "./discovery-options.ts";
import { CRAWL_PLAN } from "./model-answers.ts";
import { ScrapeFields } from "./scrape-options.ts";
import { scrapeOptionsOf, submission } from "./submit.ts";
import type { Version } from "./versions.ts";
import { toWebhook, WebhookField } from "./webhook.ts";

/** How far a crawl goes, and how fast. A monitor's crawl takes these too. */
export const CrawlFields = z.object({
  limit: whole(1, LIMITS.crawlPages).optional(),
  maxPages: whole(1, LIMITS.crawlPages).optional(),
  delay: z
    .number({ error: `must be a number of seconds from 0 to ${LIMITS.delaySeconds}` })
    .min(0)
    .max(LIMITS.delaySeconds)
    .optional(),
  maxConcurrency: concurrency.optional(),
  ...DiscoveryFields.shape,
});

const CrawlBody = z.object({
  url: z.string(),
  prompt: prompt.optional(),
  webhook: WebhookField.optional(),
  ...JobFields.shape,
  scrapeOptions: ScrapeFields.optional(),
  ...CrawlFields.shape,
  // fastCRW puts scrape options at the top level.
  ...ScrapeFields.shape,
});

type Body = z.output<typeof CrawlBody>;

// Scrape options that Firecrawl's requests have at the top level too, so they are no sign of fastCRW.
const IN_EITHER_SHAPE = ["origin", "integration", "zeroDataRetention", ...Object.keys(OwnModelFields.shape)];

const hasFastCrwShape = (body: Body) =>
  body.maxPages !== undefined ||
  Object.keys(body).some((name) => name in ScrapeFields.shape && !IN_EITHER_SHAPE.includes(name));

export function crawlRoute(deps: Deps, version: Version): Routes {
  const { jobs, assistant, settings } = deps;
  return createRoutes().post(
    "/crawl",
    describe({
      tag: "Crawl",
      summary: "Start a crawl",
      access: "startsJob",
      body: {
        name: "CrawlRequest",
        schema: CrawlBody,
        includes: ScrapeFields,
        example: { url: "https://example.com", limit: 10 },
      },
      takesIdempotencyKey: true,
      answers: { 200: success({ id: uuid, url: string }, { promptGeneratedOptions: CRAWL_PLAN }) },
    }),
    submission(version, CrawlBody, async (body, call) => {
      const { c, caller, warnings } = call;
      const zeroDataRetention = body.zeroDataRetention || body.scrapeOptions?.zeroDataRetention;
      const fields = { ...body, ...body.scrapeOptions, zeroDataRetention };
      const target = readTarget(body.url);
      const scrape = scrapeOptionsOf(fields, deps, call, body.prompt && "prompt");
      const crawlOptionsWith = (plan?: CrawlPlan) =>
        toCrawlOptions(body, boundsOf(body, version, warnings, plan), warnings);
      const request = {
        target,
        scrape: needsModel(scrape) ? scrape : { ...scrape, llm: undefined },
        crawl: crawlOptionsWith(),
        maxConcurrency: body.maxConcurrency ?? null,
        ...(body.webhook && { webhook: toWebhook(body.webhook) }),
        ...toJobOptions(body),
      };
      const planned = body.prompt
        ? await assistant.planCrawl({ target, prompt: body.prompt, scrape }, caller)
        : undefined;
      if (planned) request.crawl = crawlOptionsWith(planned.value);
      warnings.push(...(planned?.warnings ?? []));

      const dialect = hasFastCrwShape(body) ? version.fastCrwDialect : version.dialect;
      const id = await jobs.startCrawl(request, { ...caller, dialect });
      c.set("jobId", id);
      return { id, url: urlFor(c, settings, `${version.prefix}/crawl/${id}`), promptGeneratedOptions: planned?.value };
    }),
  );
}

/** The base that the request's other options override: its limit, depths and delay, and what a prompt has chosen. */
function boundsOf(body: Body, version: Version, warnings: string[], plan: CrawlPlan = {}): Partial<CrawlOptions> {
  const { limit, maxPages, maxDiscoveryDepth, maxDepth, delay = 0 } = body;
  const planned = toCrawlOptions(plan, { maxHops: plan.maxDiscoveryDepth ?? null }, []);
  // `maxDepth` counts link hops for fastCRW, and path segments for Firecrawl.
  const depths = hasFastCrwShape(body)
    ? { maxHops: firstGiven({ maxDiscoveryDepth, maxDepth }, warnings) ?? planned.maxHops }
    : { maxHops: maxDiscoveryDepth ?? planned.maxHops, maxPathDepth: maxDepth ?? version.defaults.maxPathDepth };
  return {
    ...planned,
    ...depths,
    // A model may narrow a crawl, but only its caller may make it larger than the default.
    limit: firstGiven({ limit, maxPages }, warnings) ?? Math.min(plan.limit ?? Infinity, DEFAULT_CRAWL_OPTIONS.limit),
    delayMs: Math.round(delay * 1_000),
  };
}

export function monitorCrawlOf(
  fields: z.output<typeof CrawlFields>,
  version: Version,
  warnings: string[],
): CrawlOptions {
  return toCrawlOptions(fields, boundsOf({ ...fields, url: "" }, version, warnings), warnings);
}
