import {
  type CrawlOptions,
  DEFAULT_CRAWL_OPTIONS,
  DEFAULT_SCRAPE_OPTIONS,
  type InputIssue,
  type ScrapeOptions,
} from "@longline/core";
import { z } from "zod";
import { concurrency, flag, list, selector, selectors, whole } from "../input/fields.ts";
import { invalidInput } from "../input/invalid-input.ts";
import { InlineWebhook } from "./webhooks/fields.ts";

const MAX_URLS = 1_000;
const DEFAULTS = { timeoutMs: 30_000, maxDepth: 2, maxPages: 20 };
const FORMATS = ["markdown", "html"] as const;
const NO_BROWSER = "pages are fetched over HTTP, with no browser";

export const ReadBody = z
  .object({
    url: z.string(),
    urls: z
      .array(z.unknown())
      .min(1, "must hold at least one URL")
      .max(MAX_URLS, `must hold at most ${MAX_URLS} URLs; /v2/batch/scrape takes more`),
    formats: list(z.enum([...FORMATS, "screenshot"], { error: "must be markdown or html" })),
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
    extract: z.unknown(),
    // Every page is fetched afresh, which either value allows.
    cache: flag,
    // The JavaScript SDK's own setting, which it sends along.
    pollTimeout: z.unknown(),
  })
  .partial();

export type ReadFields = z.output<typeof ReadBody>;

/** Throws for every option that would give a wrong result if it were left out, and warns of the others. */
export function reviewUnbuilt({ formats, waitForSelector, extract, proxyMode }: ReadFields, warnings: string[]): void {
  const issues: InputIssue[] = [];
  const refuse = (name: string, message: string) => issues.push({ path: [name], message });
  if (formats?.includes("screenshot")) refuse("formats", `the format screenshot is not supported (${NO_BROWSER})`);
  if (waitForSelector?.trim()) refuse("waitForSelector", `is not supported (${NO_BROWSER})`);
  if (extract !== undefined) refuse("extract", "is not supported (no language model is built in)");
  if (issues.length > 0) throw invalidInput(issues);

  if (proxyMode === "premium" || proxyMode === "stealth") {
    warnings.push(`proxyMode ${proxyMode} was ignored (pages are fetched directly, with no proxy).`);
  }
}

/** Warns of those of `names` that the request gives. */
export function warnIgnored(fields: ReadFields, names: (keyof ReadFields)[], because: string, warnings: string[]) {
  for (const name of names) {
    if (fields[name] !== undefined) warnings.push(`${name} was ignored, because ${because}.`);
  }
}

export function toScrapeOptions(fields: ReadFields, warnings: string[]): ScrapeOptions {
  const options = { ...DEFAULT_SCRAPE_OPTIONS, timeoutMs: fields.timeoutMs ?? DEFAULTS.timeoutMs };
  if (fields.scrape === false) {
    warnIgnored(fields, ["formats", "onlyMainContent", "includeTags", "excludeTags"], "scrape is false", warnings);
    return { ...options, formats: [] };
  }
  const formats = FORMATS.filter((name) => fields.formats?.includes(name));
  return {
    ...options,
    formats: formats.length > 0 ? formats : options.formats,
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
