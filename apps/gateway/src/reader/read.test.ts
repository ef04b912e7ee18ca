import { LonglineError, readerResultOf } from "@longline/core";
import { describe, expect, it } from "vitest";
import { aJob, createHarness, DOCUMENT, PAGE_URL } from "../../test/harness.ts";

const READ = "/v1/read";
const URLS = { url: null, urls: [PAGE_URL] };
const WEBHOOK = { url: "https://receiver.test/" };

describe("a read's options", () => {
  it("reach the cluster", async () => {
    const { submit, jobs } = createHarness();
    const scrape = {
      formats: ["html"],
      onlyMainContent: false,
      includeTags: ["a"],
      excludeTags: ["b"],
      timeoutMs: 5_000,
    };
    await submit(READ, { ...scrape, maxDepth: 3, maxPages: 7, batchConcurrency: 2, webhook: WEBHOOK });
    expect(jobs.startCrawl.mock.calls[0]).toMatchObject([
      { scrape, crawl: { maxHops: 3, limit: 7 }, maxConcurrency: 2, webhook: { ...WEBHOOK, style: "reader" } },
      { dialect: "reader" },
    ]);
  });

  it.each([
    ["formats.0", { formats: ["pdf"] }],
    ["waitForSelector", { waitForSelector: "a[" }],
    ["extract", { ...URLS, extract: { prompt: "The price" } }],
    ["extract.schema", { extract: { schema: 7 } }],
    ["url", { url: null }],
    ["url", { url: "ftp://site.test/" }],
    ["urls", { urls: [PAGE_URL] }],
    ["urls", { url: null, urls: [] }],
    ["urls", { url: null, urls: Array(1_001).fill(PAGE_URL) }],
    ["urls.1", { url: null, urls: [PAGE_URL, 7] }],
    ["timeoutMs", { timeoutMs: 999 }],
    ["maxDepth", { maxDepth: 11 }],
    ["maxPages", { maxPages: 10_001 }],
    ["batchConcurrency", { ...URLS, batchConcurrency: 21 }],
    ["includeTags.0", { includeTags: ["a["] }],
    ["proxyMode", { proxyMode: "best" }],
    ["webhook.secret", { ...URLS, webhook: { ...WEBHOOK, secret: "short" } }],
  ])("are refused by the name %s, and start nothing (case %#)", async (path, options) => {
    const { submit, jobs } = createHarness();
    expect(await submit(READ, options)).toMatchObject({
      status: 400,
      body: { error: { code: "invalid_request", details: { issues: [{ path, message: expect.any(String) }] } } },
    });
    for (const start of [jobs.scrape, jobs.startBatch, jobs.startCrawl]) expect(start).not.toHaveBeenCalled();
  });

  it.each([
    ["bogus", { bogus: 1 }],
    ["webhook", { webhook: WEBHOOK }],
    ["batchConcurrency", { batchConcurrency: 2 }],
    ["formats", { maxPages: 2, scrape: false, formats: ["html"] }],
    ["maxDepth", { ...URLS, maxDepth: 1 }],
    ["maxConcurrency", { ...URLS, batchConcurrency: 2, maxConcurrency: 3 }],
    ["repeats", { url: null, urls: [PAGE_URL, PAGE_URL] }],
  ])("warn of %s", async (name, options) => {
    const { body } = await createHarness().submit(READ, options);
    expect(body.warning).toContain(name);
    expect(body.data.warning).toBe(body.warning);
  });

  it("ask for a screenshot as a whole page in base64, with no Markdown unless that is asked for too", async () => {
    const { submit, jobs } = createHarness();
    await submit(READ, { formats: ["screenshot"], waitForSelector: " #app " });
    const screenshot = { fullPage: true, inline: true };
    expect(jobs.scrape.mock.calls[0][0].scrape).toMatchObject({ formats: [], screenshot, waitForSelector: "#app" });
  });

  it.each([
    [undefined, "basic", "basic", "standard"],
    ["premium", "stealth", "stealth", "premium"],
    ["premium", "stealth", "basic", "standard"],
    ["stealth", "stealth", "stealth", "stealth"],
    ["auto", "auto", "stealth", "stealth"],
  ])(
    "read proxyMode %s as %s, and call the pool %s %s in a scrape and a job",
    async (asked, proxy, proxyUsed, name) => {
      const { submit, jobs } = createHarness();
      const document = { ...DOCUMENT, metadata: { ...DOCUMENT.metadata, proxyUsed } };
      jobs.scrape.mockResolvedValue(document);
      expect((await submit(READ, { proxyMode: asked })).body.data.metadata.proxyMode).toBe(name);

      const { scrape } = jobs.scrape.mock.calls[0][0];
      expect(scrape.proxy).toBe(proxy);
      const result = readerResultOf({ url: PAGE_URL, json: JSON.stringify(document) }, aJob({ spec: { scrape } }));
      expect(result).toMatchObject({ proxyMode: name, metadata: { proxyMode: name } });
    },
  );

  it("pass in silence when they are met", async () => {
    const { body } = await createHarness().submit(READ, { cache: false, pollTimeout: 300_000, proxyMode: "auto" });
    expect(body.data.metadata.proxyMode).toBe("standard");
    expect(body).not.toHaveProperty("warning");
  });
});

describe("Reader's error envelope", () => {
  it.each([
    ["GET /v1/read", 405, "invalid_request"],
    ["POST /v1/read", 400, "invalid_request"],
    ["GET /v1/jobs/1/nothing", 404, "not_found"],
    ["GET /v1/jobs/1?limit=101", 400, "invalid_request"],
    ["GET /v1/jobs?status=scraping", 400, "invalid_request"],
    ["GET /v1/usage/history", 501, "invalid_request"],
    ["POST /v1/sessions", 501, "invalid_request"],
    ["GET /v1/queue/status", 501, "invalid_request"],
  ])("answers %s with %i", async (request, status, code) => {
    const answer = await createHarness().send(...request.split(" "));
    expect(answer).toMatchObject({ status, body: { success: false, error: { code, docsUrl: expect.any(String) } } });
    expect(answer.headers.get("x-request-id")).toBeTruthy();
  });

  it("is not used on a path that only begins like Reader's", async () => {
    expect((await createHarness().get("/v1/reader")).body.code).toBe("NOT_FOUND");
  });

  it("asks for the key, which x-api-key carries", async () => {
    const key = "k".repeat(32);
    const { submit } = createHarness({ LONGLINE_API_KEY: key });
    expect(await submit(READ)).toMatchObject({ status: 401, body: { error: { code: "unauthenticated" } } });
    expect((await submit(READ, {}, { "x-api-key": key })).status).toBe(200);
  });

  it("says when to come back while a store is down", async () => {
    const { submit, jobs } = createHarness();
    jobs.scrape.mockRejectedValue(new LonglineError("unavailable", "Postgres cannot be reached."));
    const answer = await submit(READ);
    expect(answer).toMatchObject({ status: 503, body: { error: { code: "upstream_unavailable" } } });
    expect(answer.headers.get("retry-after")).toBe("2");
  });
});
