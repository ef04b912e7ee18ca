import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { createHarness, PAGE_URL } from "../../test/harness.ts";
import { DiscoveryFields } from "../firecrawl/discovery-options.ts";
import { ScrapeFields } from "../firecrawl/scrape-options.ts";

describe("a bad field", () => {
  it.each([
    ["/v2/scrape", { url: undefined }, "url", /is required/],
    ["/v2/scrape", { url: 5 }, "url", /string/],
    ["/v2/scrape", { url: "ftp://site.test" }, "url", /http/],
    ["/v2/scrape", { url: "http://site.test/\ud800" }, "url", /surrogate/],
    ["/v2/scrape", { formats: "markdown" }, "formats", /array/],
    ["/v2/scrape", { formats: ["markdown", "mardown"] }, "formats.1", /markdown, html, rawHtml, plainText, links/],
    ["/v2/scrape", { formats: [{ type: "mardown" }] }, "formats.0", /markdown, html, rawHtml, plainText, links/],
    ["/v2/scrape", { timeout: 300_001 }, "timeout", /1 to 300000/],
    ["/v2/scrape", { timeout: "5" }, "timeout", /whole number/],
    ["/v2/scrape", { waitFor: -1 }, "waitFor", /0 to 60000/],
    ["/v2/scrape", { mobile: "yes" }, "mobile", /true or false/],
    ["/v2/scrape", { proxy: "http://proxy.test" }, "proxy", /own proxy/],
    ["/v2/scrape", { includeTags: ["main", "a[href"] }, "includeTags.1", /a\[href.*selector/],
    ["/v2/scrape", { excludeTags: ["a\0"] }, "excludeTags.0", /NUL/],
    ["/v2/scrape", { headers: { "a b": "c" } }, "headers.a b", /header name/],
    ["/v2/scrape", { headers: { a: "b\r\nc: d" } }, "headers.a", /line breaks/],
    ["/v2/scrape", { headers: { a: "\ud800" } }, "headers.a", /surrogate/],
    ["/v2/scrape", { headers: ["a"] }, "headers", /map header names/],
    ["/v2/scrape", { location: { languages: ["en\n"] } }, "location.languages.0", /tag/],
    ["/v2/crawl", { limit: 0 }, "limit", /from 1/],
    ["/v2/crawl", { delay: -1 }, "delay", /seconds/],
    ["/v2/crawl", { maxConcurrency: 0 }, "maxConcurrency", /1 or more/],
    ["/v2/crawl", { excludePaths: ["**/x"] }, "excludePaths.0", /\*\*\/x/],
    ["/v2/crawl", { scrapeOptions: { timeout: 0 } }, "scrapeOptions.timeout", /from 1/],
    ["/v2/crawl", { sitemap: true }, "sitemap", /include, skip or only/],
    ["/v2/map", { limit: 100_001 }, "limit", /100000/],
    ["/v1/map", { timeout: 999 }, "timeout", /seconds/],
    ["/v1/map", { ignoreSitemap: true, sitemapOnly: true }, "sitemapOnly", /ignoreSitemap/],
    ["/v2/batch/scrape", { urls: [] }, "urls", /at least one/],
    ["/v2/batch/scrape", { urls: [false] }, "urls.0", /string/],
    ["/v2/batch/scrape", { urls: [PAGE_URL], appendToId: "7" }, "appendToId", /id of a batch/],
  ])("on %s, %j, is a 400 that names %s", async (path, options, field, cause) => {
    const { submit, jobs } = createHarness();
    const { status, body } = await submit(path, options);
    expect(status).toBe(400);
    expect(body.details).toEqual([{ path: expect.any(Array), message: expect.stringMatching(cause) }]);
    expect(body.details[0].path.join(".")).toBe(field);
    expect(body.error).toBe(`${field}: ${body.details[0].message}`);
    for (const start of [jobs.scrape, jobs.map, jobs.startBatch, jobs.startCrawl]) expect(start).not.toHaveBeenCalled();
  });

  it("is a list of patterns too long in all, which is refused before any is compiled", async () => {
    const { body } = await createHarness().submit("/v2/crawl", { includePaths: Array(1_000).fill("(".repeat(51)) });
    expect(body.details).toEqual([{ path: ["includePaths"], message: "must have at most 50000 characters in all" }]);
  });

  it("never makes a 500, whatever it holds", async () => {
    const { submit } = createHarness();
    const fields = [...Object.keys({ ...ScrapeFields.shape, ...DiscoveryFields.shape }), "url", "urls", "search"];
    const awkward = fc.string({ unit: fc.constantFrom(..."a*[(:\\\0", "\ud800", "\udc00") });
    const value = fc.oneof(fc.jsonValue(), awkward, fc.array(awkward), fc.dictionary(awkward, awkward));
    const options = fc.dictionary(fc.oneof(fc.constantFrom(...fields), awkward), value, { maxKeys: 2 });
    const path = fc.constantFrom("/v2/scrape", "/v1/crawl", "/v1/map", "/v2/batch/scrape");
    await fc.assert(
      fc.asyncProperty(path, options, async (route, given) => {
        const { status, body } = await submit(route, { urls: [PAGE_URL], ...given });
        expect([200, 400, 501]).toContain(status);
        expect(body.error ?? body.warning ?? "").toSatisfy((text) => text.isWellFormed() && !text.includes("\0"));
      }),
      { seed: 1, numRuns: 1_000 },
    );
  }, 60_000);
});

describe("a bad body", () => {
  const { send, submit } = createHarness();

  it.each([
    ["empty", "", "BAD_REQUEST_INVALID_JSON", /empty/],
    ["cut short", '{"url":"a', "BAD_REQUEST_INVALID_JSON", /not valid JSON/],
    ["Latin-1", Buffer.from('{"url":"é"}', "latin1"), "BAD_REQUEST_INVALID_JSON", /UTF-8/],
    ["an array", "[]", "BAD_REQUEST", /JSON object/],
    ["null", "null", "BAD_REQUEST", /JSON object/],
    ["deeply nested", `{"a":${"[".repeat(100_000)}${"]".repeat(100_000)}}`, "BAD_REQUEST", /deeper than 64/],
    ["millions of values", `{"a":[${"{},".repeat(2_000_000)}0]}`, "BAD_REQUEST", /more than 300000 values/],
  ])("that is %s is a 400", async (_kind, body, code, error) => {
    expect(await send("POST", "/v2/batch/scrape", body)).toMatchObject({
      status: 400,
      body: { code, error: expect.stringMatching(error) },
    });
  });

  it("is not made by brackets inside strings, or by a byte order mark", async () => {
    const body = JSON.stringify({ url: PAGE_URL, origin: `\\"${"[".repeat(100)}` });
    expect((await send("POST", "/v2/scrape", `\ufeff${body}`)).status).toBe(200);
  });

  it("that is too large is a 413", async () => {
    expect(await submit("/v2/scrape", { origin: "x".repeat(2 ** 21) })).toMatchObject({
      status: 413,
      body: { error: expect.stringContaining("2 MiB") },
    });
  });

  it("gets a small answer, however much is wrong with it", async () => {
    const keys = Object.fromEntries(Array.from({ length: 19_000 }, (_, index) => [`k${index}`, 1]));
    const answers = [
      await submit("/v2/scrape", { includeTags: Array(290_000).fill(1) }),
      await submit("/v2/scrape", { headers: keys }),
      await submit("/v2/scrape", keys),
      await submit("/v2/batch/scrape", { urls: Array(200_000).fill(1) }),
    ];
    expect(answers.map(({ status }) => status)).toEqual([400, 400, 200, 400]);
    for (const { text } of answers) expect(text.length).toBeLessThan(20_000);
  }, 60_000);
});
