import {
  type CrawlOptions,
  DEFAULT_CRAWL_OPTIONS,
  DEFAULT_SCRAPE_OPTIONS,
  type ReaderScrapeOptions,
} from "@longline/core";
import { z } from "zod";
import { concurrency, flag, list, selector, selectors, whole } from "../input/fields.ts";
import { chooseModel, JsonFields, OwnModelFields, type ServerModel, toJsonRequest } from "../input/model-fields.ts";
import { InlineWebhook } from "./webhooks/fields.ts";

const MAX_URLS = 1_000;
const DEFAULTS = { timeoutMs: 30_000, maxDepth: 2, maxPages: 20, maxAgeMs: 24 * 3_600_000 };
const FORMATS = ["markdown", "html"] as const;
const POOLS = { standard: "basic", premium: "stealth", stealth: "stealth", auto: "auto" } as const;

export const ReadBody = z
  .object({
    url: z.string(),
    urls: z
      .array(z.unknown())
      .min(1, "must hold at least one URL")
      .max(MAX_URLS, `must hold at most ${MAX_URLS} URLs; /v2/batch/scrape takes more`),
    formats: list(z.enum([...FORMATS, "screenshot"], { error: "must be markdown, html or screenshot" })),
    onlyMainContent: flag,
    includeTags: selectors,
    excludeTags: selectors,
    timeoutMs: whole(1_000, 120_000),
    maxDepth: whole(0, 10),
    maxPages: whole(1, 10_000),
    scrape: flag,
    proxyMode: z.enum(["standard", "premium", "stealth", "auto"], {
      error: "must be standard, premium, stealth or auto",
    }),
    batchConcurrency: whole(1, 20),
    maxConcurrency: concurrency,
    webhook: InlineWebhook,
    waitForSelector: selector,
    extract: JsonFields,
    ...OwnModelFields.shape,
    cache: flag,
    // The JavaScript SDK's own setting, which it sends along.
    pollTimeout: z.unknown(),
  })
  .partial();

export type ReadFields = z.output<typeof ReadBody>;

/** Adds `extract`, which is made of the page's Markdown, to a single page's options. */
export function withExtraction(
  scrape: ReaderScrapeOptions,
  fields: ReadFields,
  server: ServerModel,
  warnings: string[],
): ReaderScrapeOptions {
  if (!fields.extract) return scrape;
  const llm = {
    own: chooseModel(fields, server, "extract", warnings),
    json: toJsonRequest(fields.extract, ["extract"]),
  };
  if (scrape.formats.includes("markdown")) return { ...scrape, llm };
  return { ...scrape, llm, formats: ["markdown", ...scrape.formats], hidesMarkdown: true };
}

/** Warns of those of `names` that the request gives. */
export function warnIgnored(fields: ReadFields, names: (keyof ReadFields)[], because: string, warnings: string[]) {
  for (const name of names) {
    if (fields[name] !== undefined) warnings.push(`${name} was ignored, because ${because}.`);
  }
}

export function toScrapeOptions(fields: ReadFields, warnings: string[]): ReaderScrapeOptions {
  const { proxyMode = "standard", cache = true } = fields;
  const waitForSelector = fields.waitForSelector?.trim();
  const options = {
    ...DEFAULT_SCRAPE_OPTIONS,
    timeoutMs: fields.timeoutMs ?? DEFAULTS.timeoutMs,
    maxAgeMs: cache ? DEFAULTS.maxAgeMs : 0,
    storeInCache: cache,
    proxy: POOLS[proxyMode],
    ...(proxyMode === "premium" && { stealthName: proxyMode }),
    ...(waitForSelector && { waitForSelector }),
  };
  if (fields.scrape === false) {
    warnIgnored(fields, ["formats", "onlyMainContent", "includeTags", "excludeTags"], "scrape is false", warnings);
    return { ...options, formats: [] };
  }
  const formats = FORMATS.filter((name) => fields.formats?.includes(name));
  const wantsScreenshot = fields.formats?.includes("screenshot");
  return {
    ...options,
    formats: formats.length > 0 || wantsScreenshot ? formats : options.formats,
    ...(wantsScreenshot && { screenshot: { fullPage: true, inline: true } }),
    onlyMainContent: fields.onlyMainContent ?? options.onlyMainContent,
    includeTags: fields.includeTags ?? [],
    excludeTags: fields.excludeTags ?? [],
  };
}

/** Reader follows links anywhere on the host. A sitemap's entries would get round its count of hops. */
export const toCrawlOptions = ({ maxDepth, maxPages }: ReadFields): CrawlOptions => ({
  ...DEFAULT_CRAWL_OPTIONS,
  entireDomain: true,
  sitemap: "skip",
  maxHops: maxDepth ?? DEFAULTS.maxDepth,
  limit: maxPages ?? DEFAULTS.maxPages,
});
