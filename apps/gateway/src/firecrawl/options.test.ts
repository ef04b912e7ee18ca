import { DEFAULT_CRAWL_OPTIONS, DEFAULT_SCRAPE_OPTIONS } from "@longline/core";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { createHarness, DOCUMENT, JOB_ID, PAGE_URL } from "../../test/harness.ts";
import { FIRECRAWL_TAGS } from "../http/description.ts";

/** What the cluster was asked for, and what the caller was told. */
async function submitted(path: string, options: object = {}, headers?: Record<string, string>) {
  const { submit, jobs } = createHarness();
  const { status, body } = await submit(path, options, headers);
  const calls = [jobs.scrape, jobs.map, jobs.startBatch, jobs.startCrawl].flatMap(({ mock }) => mock.calls);
  const [request, caller] = calls[0] ?? [];
  return { status, body, request, caller };
}

const batch = (version: string, options: object) =>
  submitted(`${version}/batch/scrape`, { url: undefined, ...options });

describe("scrape options", () => {
  it("have each version's defaults", async () => {
    const [v2, v1] = [await submitted("/v2/scrape"), await submitted("/v1/scrape")];
    expect(v2.request.scrape).toEqual({
      ...DEFAULT_SCRAPE_OPTIONS,
      timeoutMs: 60_000,
      skipTlsVerification: true,
      proxy: "auto",
      maxAgeMs: 172_800_000,
      storeInCache: true,
    });
    expect(v1.request.scrape).toEqual({
      ...DEFAULT_SCRAPE_OPTIONS,
      timeoutMs: 30_000,
      skipTlsVerification: false,
      proxy: "basic",
      maxAgeMs: 0,
      storeInCache: true,
    });
    expect(v2.body).toEqual({ success: true, data: DOCUMENT });
  });

  it.each([
    [{ formats: [] }, { formats: ["markdown"] }],
    [{ formats: [{ type: "links" }, "raw_html", "links"] }, { formats: ["rawHtml", "links"] }],
    [
      { only_main_content: false, include_tags: ["main", " "] },
      { onlyMainContent: false, includeTags: ["main"] },
    ],
    [{ formats: ["plain_text", "images"] }, { formats: ["plainText", "images"] }],
    [
      { css_selector: " main ", xpath: " " },
      { cssSelector: "main", xpath: undefined },
    ],
    [{ parsers: ["pdf", { type: "pdf", max_pages: 2, mode: "auto" }] }, { pdf: { parse: true, maxPages: 2 } }],
    [{ parsers: [] }, { pdf: { parse: false } }],
    [{ parsePDF: false }, { pdf: { parse: false } }],
    [{ chunk_strategy: { type: "sentence", max_chars: 90 } }, { chunks: { type: "sentence", maxChars: 90 } }],
    [{ query: "fish" }, { chunks: { type: "topic", rank: { query: "fish", mode: "bm25", topK: 5 } } }],
    [{ deadlineMs: 5_000 }, { timeoutMs: 5_000 }],
    [{ timeout: null, formats: null, prompt: "", bogus: null }, { timeoutMs: 60_000 }],
    [{ headers: { X_Name: "日本", Gone: null } }, { headers: { X_Name: "日本" } }],
    [{ location: { languages: ["de_DE", "en"] } }, { headers: { "Accept-Language": "de-DE,en;q=0.9" } }],
  ])("read %j", async (options, expected) => {
    const { request, body } = await submitted("/v2/scrape", options);
    expect(request.scrape).toMatchObject(expected);
    expect(body.warning).toBeUndefined();
  });

  it.each([
    [{ cssSelector: "a[" }, "cssSelector"],
    [{ xpath: "//a[" }, "xpath"],
    [{ formats: ["attributes"] }, "formats.0.selectors"],
    [
      { formats: [{ type: "attributes", selectors: [{ selector: "a[", attribute: "id" }] }] },
      "formats.0.selectors.0.selector",
    ],
    [{ formats: [{ type: "attributes", selectors: [{ selector: "a" }] }] }, "formats.0.selectors.0.attribute"],
    [{ parsers: ["epub"] }, "parsers.0.type"],
    [{ parsers: [{ type: "pdf", maxPages: 0 }] }, "parsers.0.maxPages"],
    [{ chunkStrategy: { type: "word" } }, "chunkStrategy.type"],
    [{ chunkStrategy: { type: "regex" } }, "chunkStrategy.pattern"],
    [{ chunkStrategy: { type: "regex", pattern: "(" } }, "chunkStrategy.pattern"],
    [{ chunkStrategy: { type: "topic", maxChars: 9, overlapChars: 9 } }, "chunkStrategy.overlapChars"],
    [{ query: "a", filterMode: "magic" }, "filterMode"],
    [{ query: "a", topK: 0 }, "topK"],
  ])("refuse %j, and name the field", async (options, field) => {
    const { status, body, request } = await submitted("/v2/scrape", options);
    expect([status, body.details[0].path.join("."), request]).toEqual([400, field, undefined]);
  });

  it("keep the caller's spelling of the URL", async () => {
    const { target } = (await submitted("/v2/scrape", { url: "Site.test/a" })).request;
    expect([target.url.href, target.sourceUrl]).toEqual(["http://site.test/a", "Site.test/a"]);
  });
});

describe("an option that nothing acts on", () => {
  it("passes quietly when it asks for what happens anyway", async () => {
    const { status, body } = await submitted("/v2/scrape", {
      ...{ mobile: false, waitFor: 0, actions: [], renderJs: false, zeroDataRetention: false, lockdown: false },
      ...{ redactPII: false, threatProtection: { mode: "off" }, maxAge: 14_400_000, storeInCache: true },
      ...{ blockAds: true, fastMode: false, proxy: "auto" },
      ...{ origin: "js-sdk@4.52.0", integration: "n8n" },
    });
    expect([status, body.warning]).toEqual([200, undefined]);
  });

  it.each([
    [{ bogus: 1, minAge: 5 }, "bogus, minAge"],
    [{ constructor: 1, toString: 1 }, "constructor, toString"],
    [{ formats: [{ type: "markdown", flavour: "gfm" }] }, "formats.0.flavour"],
    [{ topK: 2, filterMode: "cosine" }, "topK"],
    [{ chunkStrategy: { type: "topic", pattern: "x" } }, "chunkStrategy.pattern"],
    [{ parsers: [{ type: "pdf", mode: "ocr" }] }, "ocr"],
    [{ parsers: ["pdf"], parsePDF: false }, "parsePDF"],
    [{ formats: [{ type: "links", selectors: [{ selector: "a", attribute: "id" }] }] }, "selectors"],
    [{ only_main_content: true, onlyMainContent: false }, "only_main_content"],
    [{ timeout: 1_000, deadlineMs: 2_000 }, "deadlineMs"],
    [{ headers: { Connection: "keep-alive" } }, "Connection"],
    [{ headers: { "accept-language": "fr" }, location: { languages: ["de"] } }, "location.languages"],
  ])("%j is named in both warnings", async (options, name) => {
    const { body } = await submitted("/v2/scrape", options);
    expect(body.warning).toContain(name);
    expect(body.data.warning).toBe(body.warning);
  });

  it("is named beside the page's own warning", async () => {
    const { submit, jobs } = createHarness();
    jobs.scrape.mockResolvedValue({ ...DOCUMENT, warning: "The site answered 404." });
    expect((await submit("/v2/scrape", { bogus: 1 })).body.data.warning).toMatch(/bogus.*404/);
  });

  it("is named by its path when nested", async () => {
    const { body } = await submitted("/v2/crawl", { scrape_options: { bogus: 1, minAge: 5 } });
    expect(body.warning).toMatch(/scrapeOptions\.bogus.*scrapeOptions\.minAge/);
  });

  it.each([
    [{ formats: [{ type: "json", prompt: "The price" }] }, "json"],
    [{ formats: ["branding"] }, "branding"],
    [{ checkPromptInjection: true }, "checkPromptInjection"],
    [{ redact_pii: {} }, "redactPII"],
    [{ threatProtection: { mode: "normal" } }, "threatProtection"],
    [{ formats: [{ type: "json", prompt: "A", checkPromptInjection: true }] }, "checkPromptInjection"],
  ])("%j is refused, at the top or nested, and starts nothing", async (options, name) => {
    const refusal = { status: 501, request: undefined, body: { error: expect.stringContaining(name) } };
    expect(await submitted("/v1/scrape", options)).toMatchObject(refusal);
    expect(await submitted("/v2/crawl", options)).toMatchObject(refusal);
    expect(await submitted("/v2/crawl", { scrapeOptions: options })).toMatchObject(refusal);
  });
});

describe("crawl options", () => {
  it("have each version's defaults", async () => {
    expect((await submitted("/v2/crawl")).request.crawl).toEqual(DEFAULT_CRAWL_OPTIONS);
    expect((await submitted("/v1/crawl")).request.crawl).toEqual({ ...DEFAULT_CRAWL_OPTIONS, maxPathDepth: 10 });
  });

  it.each([
    [
      { allowBackwardLinks: true, ignoreSitemap: true },
      { entireDomain: true, sitemap: "skip" },
    ],
    [
      { sitemap: "only", ignoreSitemap: false, ignoreRobotsTxt: true },
      { sitemap: "only", ignoreRobotsTxt: true },
    ],
    [
      { regex_on_full_url: true, deduplicate_similar_urls: false },
      { regexOnFullUrl: true, deduplicateSimilarUrls: false },
    ],
    [
      { excludePaths: ["", "*.pdf"], delay: 0.25 },
      { excludePaths: ["*.pdf"], delayMs: 250 },
    ],
    [
      { maxDepth: 2, maxDiscoveryDepth: 0, origin: "sdk" },
      { maxPathDepth: 2, maxHops: 0 },
    ],
    [
      { maxDepth: 2, max_pages: 7 },
      { maxPathDepth: null, maxHops: 2, limit: 7 },
    ],
    [
      { maxDepth: 2, renderJs: false },
      { maxPathDepth: null, maxHops: 2, limit: 10_000 },
    ],
  ])("read %j in both versions", async (options, expected) => {
    for (const path of ["/v1/crawl", "/v2/crawl"]) {
      const { request, body } = await submitted(path, options);
      expect(request.crawl).toMatchObject(expected);
      expect(body.warning).toBeUndefined();
    }
  });

  it("take scrape options at the top level too, where nested ones win", async () => {
    const options = { formats: ["html"], onlyMainContent: false, scrapeOptions: { formats: ["links"] } };
    const { request, caller } = await submitted("/v1/crawl", options);
    expect(request.scrape).toMatchObject({ formats: ["links"], onlyMainContent: false });
    expect(caller.dialect).toBe("fastcrw");
  });

  it("clamp maxConcurrency", async () => {
    expect((await submitted("/v2/crawl", { maxConcurrency: 2 ** 40 })).request.maxConcurrency).toBe(10_000);
  });
});

describe("map options", () => {
  it("have their own defaults", async () => {
    const { request } = await submitted("/v2/map");
    const differences = { limit: 5_000, maxHops: null, allowSubdomains: true, ignoreQueryParameters: true };
    expect(request).toMatchObject({ search: null, crawl: { ...DEFAULT_CRAWL_OPTIONS, ...differences } });
  });

  it.each([
    [{ sitemapOnly: true }, { sitemap: "only" }],
    [{ crawlFallback: false }, { sitemap: "only" }],
    [
      { useSitemap: false, maxDepth: 2 },
      { sitemap: "skip", maxHops: 2 },
    ],
    [
      { includeSubdomains: false, ignoreRobotsTxt: true },
      { allowSubdomains: false, ignoreRobotsTxt: true },
    ],
  ])("read %j", async (options, expected) => {
    expect((await submitted("/v1/map", options)).request.crawl).toMatchObject(expected);
  });

  it.each([
    ["/v1/map", 120, 120_000],
    ["/v1/map", 1_000, 1_000],
    ["/v2/map", 120, 120],
  ])("on %s read a timeout of %i as %i ms", async (path, timeout, timeoutMs) => {
    expect((await submitted(path, { timeout })).request.scrape.timeoutMs).toBe(timeoutMs);
  });

  it("give objects on v2, and strings in both places on v1", async () => {
    expect((await submitted("/v2/map")).body).toEqual({
      success: true,
      id: JOB_ID,
      links: [{ url: PAGE_URL, title: "Docs" }],
    });
    expect((await submitted("/v1/map")).body).toMatchObject({ links: [PAGE_URL], data: { links: [PAGE_URL] } });
  });
});

describe("a batch", () => {
  const urls = [PAGE_URL, "ftp://site.test", null, 7, "http://site.test/\0"];

  it("sets invalid entries aside", async () => {
    for (const { request, body } of [
      await batch("/v2", { urls }),
      await batch("/v1", { urls, ignoreInvalidURLs: true }),
    ]) {
      expect(request.targets).toMatchObject([{ sourceUrl: PAGE_URL }]);
      expect(body.invalidURLs).toEqual(["ftp://site.test", "null", "7", "http://site.test/\0"]);
    }
  });

  it("is refused for them on v1, with the place of each", async () => {
    const { status, body, request } = await batch("/v1", { urls });
    expect([status, request]).toEqual([400, undefined]);
    expect(body.details).toMatchObject([1, 2, 3, 4].map((index) => ({ path: ["urls", index] })));
  });

  it("takes 100,000 URLs of 300 characters", async () => {
    const many = Array.from({ length: 100_000 }, (_, index) => `${PAGE_URL}/${index}/`.padEnd(300, "x"));
    expect((await batch("/v2", { urls: many })).request.targets).toHaveLength(100_000);
  }, 60_000);

  it("says when URLs repeat, and when appending leaves options unused", async () => {
    expect((await batch("/v2", { urls: [PAGE_URL, PAGE_URL] })).body.warning).toMatch(/repeats 1/);
    const append = { urls: [PAGE_URL], appendToId: JOB_ID };
    expect((await batch("/v2", append)).body.warning).toBeUndefined();
    expect((await batch("/v2", { ...append, formats: ["html"] })).body.warning).toContain("appendToId");
  });
});

describe("every route that takes a body", () => {
  it("passes an idempotency key on with its route and the body as sent", async () => {
    const { caller } = await submitted("/v1/crawl", {}, { "x-idempotency-key": "once" });
    expect(caller.idempotency).toEqual({ route: "/v1/crawl", key: "once", body: `{"url":"${PAGE_URL}"}` });
  });

  it("has a schema that converts to JSON Schema", () => {
    const routes = createHarness().routes.filter(({ tag }) => FIRECRAWL_TAGS.includes(tag));
    const required = routes.flatMap(({ body }) =>
      body ? (z.toJSONSchema(body.schema, { io: "input" }).required ?? []) : [],
    );
    expect(new Set(required)).toEqual(new Set(["url", "urls", "query", "prompt", "name", "schedule", "targets"]));
  });
});
