import { Firecrawl } from "@mendable/firecrawl-js";
import { describe, expect, it } from "vitest";
import { startSite } from "../support/site.ts";
import { LONG_TIMEOUT, ownCluster, sharedCluster } from "../support/suite.ts";
import { SHOP_PAGE } from "./files.ts";

const apiKey = "test-key";
const { url: apiUrl, api } = await sharedCluster({ LONGLINE_API_KEY: apiKey });
const client = new Firecrawl({ apiUrl, apiKey });
const shop = () => startSite({ "/": SHOP_PAGE });

const REFUNDS =
  "## Refunds\n\nSend back anything unused within thirty days. We pay the refund to the card that you used.";

describe.concurrent("formats", LONG_TIMEOUT, () => {
  it("give images and attributes to Firecrawl's client, and nothing else", async () => {
    const site = await shop();
    const selectors = [{ selector: "section", attribute: "data-days" }];
    expect(await client.scrape(site.url(), { formats: ["images", { type: "attributes", selectors }] })).toEqual({
      images: [site.url("/shop.png")],
      attributes: [{ ...selectors[0], values: ["2", "30"] }],
      metadata: expect.objectContaining({ quality: "ok", renderedWith: "http" }),
    });
  });

  it("give plain text with no markup", async () => {
    expect(await api.scrape((await shop()).url(), { formats: ["plainText"] })).toEqual({
      plainText: expect.stringContaining("We have sold hooks and lines"),
      metadata: expect.anything(),
    });
  });

  it("are written by the writer that the operator chose", async (test) => {
    const cluster = await ownCluster(test, { LONGLINE_MARKDOWN_WRITER: "turndown" });
    expect((await cluster.api.scrape((await shop()).url())).markdown).toContain(REFUNDS);
  });
});

describe.concurrent("narrowing", LONG_TIMEOUT, () => {
  it.each([{ cssSelector: "#refunds" }, { xpath: "//section[h2='Refunds']" }])(
    "by %j holds in a scrape, a batch and a crawl",
    async (options) => {
      const url = (await shop()).url();
      const jobs = await Promise.all([api.batch([url], options), api.crawl(url, { scrapeOptions: options })]);
      const documents = [await api.scrape(url, options), ...jobs.flatMap((job) => job.documents)];
      expect(documents.map(({ markdown }) => markdown)).toEqual([REFUNDS, REFUNDS, REFUNDS]);
    },
  );

  it.each([{ cssSelector: "p[" }, { xpath: "//p[" }, { chunkStrategy: { type: "regex", pattern: "(" } }])(
    "by a bad %j is a 400, and fetches nothing",
    async (options) => {
      const site = await shop();
      const { status, body } = await api.post("/v2/scrape", { url: site.url(), ...options });
      expect([status, body.error, site.visits]).toEqual([400, expect.stringContaining(Object.keys(options)[0]), []]);
    },
  );
});

describe.concurrent("chunks", LONG_TIMEOUT, () => {
  it.each([
    [{ type: "topic" }, REFUNDS],
    [{ type: "sentence", maxChars: 60 }, "We pay the refund to the card that you used."],
    [{ type: "regex", pattern: "\\n\\n" }, REFUNDS.split("\n\n")[1]],
  ])("by %j come without markdown among the formats", async (chunkStrategy, content) => {
    const document = await api.scrape((await shop()).url(), { formats: ["links"], chunkStrategy });
    expect(document).toHaveProperty("chunks", expect.arrayContaining([{ content, index: expect.any(Number) }]));
    expect(document.markdown).toBeUndefined();
  });

  it.each(["bm25", "cosine"])("are ranked by %s in a batch and a crawl", async (filterMode) => {
    const url = (await shop()).url();
    const options = { chunkStrategy: { type: "topic" }, query: "refund", filterMode, topK: 1 };
    for (const { documents } of [await api.batch([url], options), await api.crawl(url, options)]) {
      expect(documents).toMatchObject([{ chunks: [{ content: REFUNDS, index: 2, score: expect.any(Number) }] }]);
    }
  });
});

describe.concurrent("a challenge page served with 200", LONG_TIMEOUT, () => {
  it("is flagged as blocked, whatever the formats", async () => {
    const site = await startSite({
      "/": `<title>Just a moment...</title><h1>Checking your browser before accessing the site</h1>
        <p>Enable JavaScript and cookies to continue</p>
        <script src="/cdn-cgi/challenge-platform/h/b/orchestrate/chl_page/v1"></script>`,
    });
    for (const formats of [["markdown"], ["links"]]) {
      expect(await api.scrape(site.url(), { formats })).toMatchObject({
        warning: expect.any(String),
        metadata: { statusCode: 200, quality: "blocked" },
      });
    }
  });
});
