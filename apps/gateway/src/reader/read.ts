import {
  type CrawlOptions,
  DEFAULT_CRAWL_OPTIONS,
  DEFAULT_SCRAPE_OPTIONS,
  type ReaderScrapeOptions,
} from "@longline/core";
import type { Caller } from "@longline/pipeline";
import { z } from "zod";
import type { Deps } from "../deps.ts";
import { callerOf, warningOf } from "../http/calls.ts";
import type { GatewayContext } from "../http/context.ts";
import { withData } from "../http/json-schema.ts";
import { createRoutes, describe, type Routes } from "../http/routing.ts";
import { CRAWL_RULE_NAMES, CrawlRuleFields, toCrawlRules } from "../input/crawl-rules.ts";
import { entryList } from "../input/entries.ts";
import { concurrency, flag, list, selector, selectors, whole } from "../input/fields.ts";
import { invalidInput } from "../input/invalid-input.ts";
import { JOB_FIELD_NAMES, JobFields, toJobOptions } from "../input/job-fields.ts";
import { readBatchJson } from "../input/json-body.ts";
import { LIMITS } from "../input/limits.ts";
import {
  chooseModel,
  JsonFields,
  OwnModelFields,
  type ServerModel,
  toJsonRequest,
  warnOfOwnFields,
} from "../input/model-fields.ts";
import { firstGiven, parseInput } from "../input/parse-input.ts";
import { readTarget, readTargets } from "../input/targets.ts";
import { READER_JOB, READER_PAGE } from "./answers.ts";
import { rethrowFor } from "./errors.ts";
import { presentJob, presentScrape } from "./present.ts";
import { InlineWebhook, toWebhook } from "./webhooks/fields.ts";

const MAX_URLS = 1_000;
const DEFAULTS = { timeoutMs: 30_000, maxDepth: 2, maxPages: 20, maxAgeMs: 24 * 3_600_000 };
const FORMATS = ["markdown", "html"] as const;
const POOLS = { standard: "basic", premium: "stealth", stealth: "stealth", auto: "auto" } as const;

const ReadBody = z
  .object({
    url: z.string(),
    urls: entryList
      .min(1, "must hold at least one URL")
      .max(MAX_URLS, `must hold at most ${MAX_URLS} URLs; /v2/batch/scrape takes more`),
    formats: list(z.enum([...FORMATS, "screenshot"], { error: "must be markdown, html or screenshot" })),
    onlyMainContent: flag,
    includeTags: selectors,
    excludeTags: selectors,
    timeoutMs: whole(1_000, 120_000),
    maxDepth: whole(0, 10),
    maxPages: whole(1, 10_000),
    ...CrawlRuleFields.shape,
    scrape: flag,
    proxyMode: z.enum(["standard", "premium", "stealth", "auto"], {
      error: "must be standard, premium, stealth or auto",
    }),
    batchConcurrency: whole(1, 20),
    maxConcurrency: concurrency,
    webhook: InlineWebhook,
    ...JobFields.shape,
    waitForSelector: selector,
    extract: JsonFields,
    ...OwnModelFields.shape,
    cache: flag,
    // The JavaScript SDK's own setting, which it sends along.
    pollTimeout: z.unknown().meta({ hidden: true }),
  })
  .partial();

type ReadFields = z.output<typeof ReadBody>;

interface Call {
  c: GatewayContext;
  body: ReadFields;
  caller: Caller;
  warnings: string[];
}

/** One route for a scrape, a batch and a crawl. The fields that are given decide which. */
export function readRoute({ jobs, settings }: Deps): Routes {
  async function scrapeOne(url: string, call: Call): Promise<Response> {
    const { c, body, caller, warnings } = call;
    warnIgnored(
      body,
      ["batchConcurrency", "maxConcurrency", "webhook", ...JOB_FIELD_NAMES, ...CRAWL_RULE_NAMES],
      "a single URL is answered at once",
      warnings,
    );
    const scrape = withExtract(toScrapeOptions(body, warnings), body, settings, warnings);
    const document = await jobs
      .scrape({ target: readTarget(url), scrape }, caller)
      .catch(rethrowFor({ url, timeoutMs: scrape.timeoutMs }));
    const { scrapeId, cachedAt } = document.metadata;
    c.set("jobId", scrapeId);

    if (document.warning) warnings.push(document.warning);
    // Under an idempotency key, this may be an earlier call's page.
    const endedAt = caller.idempotency && (await jobs.find(caller.teamId, scrapeId)).endedAt;
    return answer(call, presentScrape(document, cachedAt ? new Date(cachedAt) : (endedAt ?? new Date()), scrape), 200);
  }

  async function startBatch(urls: unknown[], call: Call): Promise<string> {
    const { body, caller, warnings } = call;
    warnIgnored(body, ["maxDepth", "maxPages", ...CRAWL_RULE_NAMES], "a batch follows no links", warnings);
    const { targets, issues } = await readTargets(urls, warnings);
    if (issues.length > 0) throw invalidInput(issues, "invalid_url");

    return jobs.startBatch({ targets, appendToId: null, ...jobOptionsOf(call) }, caller);
  }

  function startCrawl(url: string, call: Call): Promise<string> {
    const request = { target: readTarget(url), crawl: toCrawlOptions(call.body), ...jobOptionsOf(call) };
    return jobs.startCrawl(request, call.caller).catch(rethrowFor({ url, timeoutMs: request.scrape.timeoutMs }));
  }

  async function answerStarted(id: string, call: Call): Promise<Response> {
    call.c.set("jobId", id);
    // In this answer, the SDKs take anything with `metadata` for a page.
    return answer(call, { ...presentJob(await jobs.find(call.caller.teamId, id)), metadata: undefined }, 201);
  }

  return createRoutes().post(
    "/v1/read",
    describe({
      tag: "Reader",
      summary: "Scrape a page, or start a batch or a crawl",
      access: "scrapesPage",
      description:
        "`url` alone is a scrape (200). `urls` is a batch, and `url` with `maxDepth` or `maxPages` a crawl (201).",
      body: { name: "ReadRequest", schema: ReadBody, example: { url: "https://example.com" } },
      takesIdempotencyKey: true,
      answers: { 200: withData(READER_PAGE), 201: withData(READER_JOB) },
    }),
    async (c) => {
      const call = await readCall(c);
      const { url, urls, maxDepth, maxPages } = call.body;
      if (urls !== undefined) {
        if (url !== undefined) throw invalidInput([{ path: ["urls"], message: "cannot be given together with url" }]);
        return answerStarted(await startBatch(urls, call), call);
      }
      if (url === undefined) throw invalidInput([{ path: ["url"], message: "is required, unless urls is given" }]);
      if (maxDepth === undefined && maxPages === undefined) return scrapeOne(url, call);
      return answerStarted(await startCrawl(url, call), call);
    },
  );
}

async function readCall(c: GatewayContext): Promise<Call> {
  const warnings: string[] = [];
  const { text, value } = await readBatchJson(c.req.raw, LIMITS.bodyBytes);
  const body = parseInput(ReadBody, value, warnings);
  if (!body.extract) warnOfOwnFields(body, "there is no extract", warnings);

  const caller = callerOf(c, { dialect: "reader", route: c.req.path, body: text, warnings });
  return { c, body, caller, warnings };
}

function jobOptionsOf({ body, warnings }: Call) {
  const { batchConcurrency, maxConcurrency, webhook } = body;
  if (body.extract) {
    throw invalidInput([
      { path: ["extract"], message: "is for a single url; /v2/batch/scrape and /v2/crawl take the format json" },
    ]);
  }
  return {
    scrape: toScrapeOptions(body, warnings),
    maxConcurrency: firstGiven({ batchConcurrency, maxConcurrency }, warnings) ?? null,
    ...(webhook && { webhook: toWebhook(webhook) }),
    ...toJobOptions(body),
  };
}

function answer({ c, warnings }: Call, data: object, status: 200 | 201): Response {
  const warning = warningOf(warnings);
  // The SDKs give their caller only `data`, so the warning goes there too.
  return c.json({ success: true, data: { ...data, warning }, warning }, status);
}

/** Adds `extract`, which is made of the page's Markdown, to a single page's options. */
function withExtract(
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
function warnIgnored(fields: ReadFields, names: (keyof ReadFields)[], because: string, warnings: string[]) {
  for (const name of names) {
    if (fields[name] !== undefined) warnings.push(`${name} was ignored, because ${because}.`);
  }
}

function toScrapeOptions(fields: ReadFields, warnings: string[]): ReaderScrapeOptions {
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
const toCrawlOptions = ({ maxDepth, maxPages, ...fields }: ReadFields): CrawlOptions => ({
  ...DEFAULT_CRAWL_OPTIONS,
  ...toCrawlRules(fields, DEFAULT_CRAWL_OPTIONS),
  entireDomain: true,
  sitemap: "skip",
  maxHops: maxDepth ?? DEFAULTS.maxDepth,
  limit: maxPages ?? DEFAULTS.maxPages,
});
