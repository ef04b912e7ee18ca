import { Firecrawl } from "@mendable/firecrawl-js";
import { describe, expect, it } from "vitest";
import { anyPage, gate, linked, numbered, page, refusingUrl, robots, sitemap, startSite } from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";

const apiKey = "test-key";
const { url: apiUrl, api } = await sharedCluster({ LONGLINE_API_KEY: apiKey });
const client = new Firecrawl({ apiUrl, apiKey });

const sourcesOf = (job: { data: { metadata?: { sourceURL?: string } }[] }) =>
  job.data.map((document) => document.metadata?.sourceURL).sort();

describe.concurrent("Firecrawl's v2 client", () => {
  it("scrapes a page into each format, with the caller's headers and languages", async () => {
    const site = await startSite({ "/": page("Home", ["/about"]) });
    const document = await client.scrape(site.url(), {
      formats: ["markdown", "html", { type: "rawHtml" }, "links"],
      headers: { Cookie: "a=1" },
      location: { languages: ["de"] },
    });
    expect(document).toMatchObject({
      markdown: expect.stringContaining("# Home"),
      html: expect.stringContaining("<h1>Home</h1>"),
      rawHtml: page("Home", ["/about"]),
      links: [site.url("/about")],
      metadata: { title: "Home", sourceURL: site.url(), statusCode: 200, proxyUsed: "basic", creditsUsed: 1 },
    });
    expect(document.warning).toBeUndefined();
    expect(site.pageVisits()[0].headers).toMatchObject({ cookie: "a=1", "accept-language": "de" });
  });

  it("gets a target's 404 as a document, and sees every warning", async () => {
    const site = await startSite({});
    expect(await client.scrape(site.url("/gone"), { minAge: 5 })).toMatchObject({
      metadata: { statusCode: 404, error: expect.any(String) },
      warning: expect.stringMatching(/minAge.*404/),
    });
  });

  it("throws errors with a status, a code and the field, named once", async () => {
    const site = await startSite(anyPage);
    await expect(client.scrape(site.url(), { timeout: 999_999 })).rejects.toMatchObject({
      status: 400,
      code: "BAD_REQUEST",
      message: "timeout: must be a whole number from 1 to 300000",
    });
    await expect(client.scrape(site.url(), { formats: ["summary"] })).rejects.toMatchObject({ status: 501 });
    await expect(client.scrape(site.url(), { formats: ["screenshot"] })).rejects.toMatchObject({
      status: 501,
      code: "BROWSER_UNAVAILABLE",
      message: expect.stringContaining("renderer"),
    });
    await expect(client.listBrowsers()).rejects.toMatchObject({ status: 501, code: "NOT_IMPLEMENTED" });
    await expect(new Firecrawl({ apiUrl, apiKey: "wrong" }).scrape(site.url())).rejects.toMatchObject({ status: 401 });
    expect(site.visits).toEqual([]);
  });

  it("crawls a site, and lists what failed and what robots.txt refused", async () => {
    const site = await startSite({
      ...linked({ "/": ["/a", "/skip", "/private", "/broken"], "/a": ["/b"], "/b": [] }),
      "/robots.txt": robots("User-agent: *", "Disallow: /private"),
      "/broken": (_visit, response) => void response.destroy(),
    });
    const job = await client.crawl(site.url(), { excludePaths: ["^/skip"], pollInterval: 1 });
    expect(job).toMatchObject({ status: "completed", total: 3, completed: 3, creditsUsed: 3 });
    expect(sourcesOf(job)).toEqual(["/", "/a", "/b"].map(site.url));
    expect(await client.getCrawlErrors(job.id)).toMatchObject({
      errors: [{ id: expect.any(String), url: site.url("/broken"), code: "SCRAPE_SITE_ERROR" }],
      robotsBlocked: [site.url("/private")],
    });
  });

  it("lists a running crawl without its headers, and cancels it once", async () => {
    const held = gate();
    const site = await startSite({ "/": held.hold(page("Home")) });
    const { id, url } = await client.startCrawl(site.url(), {
      limit: 7,
      scrapeOptions: { headers: { Cookie: "hunter2" } },
    });
    expect(url).toBe(`${apiUrl}/v2/crawl/${id}`);
    await held.reached;

    const { crawls } = await client.getActiveCrawls();
    expect(crawls.find((crawl) => crawl.id === id)).toMatchObject({
      teamId: expect.any(String),
      url: site.url(),
      options: { limit: 7 },
    });
    expect(JSON.stringify(crawls)).not.toContain("hunter2");
    expect(await client.getCrawlStatus(id)).toMatchObject({ status: "scraping", completed: 0 });

    expect([await client.cancelCrawl(id), await client.cancelCrawl(id)]).toEqual([true, false]);
    held.release();
    expect(await client.getCrawlStatus(id)).toMatchObject({ status: "cancelled", total: 0, completed: 0 });
    expect((await client.getActiveCrawls()).crawls.map((crawl) => crawl.id)).not.toContain(id);
  });

  it("reads a batch of 230 through its pages", async () => {
    const site = await startSite(anyPage);
    const urls = numbered(230).map(site.url);
    const job = await client.batchScrape(urls, { pollInterval: 1 });
    expect(job).toMatchObject({ status: "completed", total: 230, completed: 230 });
    expect(sourcesOf(job)).toEqual(urls.toSorted());

    const first = await client.getBatchScrapeStatus(job.id, { autoPaginate: false });
    expect([first.data.length, first.next]).toEqual([100, `${apiUrl}/v2/batch/scrape/${job.id}?skip=100`]);
  });

  it("accounts for each URL of a batch, and appends to it after it has completed", async () => {
    const [site, refusing] = [await startSite(anyPage), await refusingUrl()];
    const { id, url, invalidURLs } = await client.startBatchScrape([site.url("/a"), "http://[bad", refusing]);
    expect(invalidURLs).toEqual(["http://[bad"]);
    await api.job(url).result();
    expect((await client.getBatchScrapeErrors(id)).errors).toMatchObject([{ url: refusing }]);

    const appended = await client.batchScrape([site.url("/b")], { appendToId: id, pollInterval: 1 });
    expect([appended.id, sourcesOf(appended)]).toEqual([id, ["/a", "/b"].map(site.url)]);
  });

  it("starts a batch once under an idempotency key, and cancels it", async () => {
    const held = gate();
    const site = await startSite({ "/": held.hold(page("Home")) });
    const start = () => client.startBatchScrape([site.url()], { idempotencyKey: site.host });
    const started = await start();
    expect(await start()).toEqual(started);
    expect(await client.cancelBatchScrape(started.id)).toBe(true);
    held.release();
    await expect(client.cancelBatchScrape(started.id)).rejects.toMatchObject({ status: 409, code: "CONFLICT" });
  });

  it("maps a site from its sitemap and links", async () => {
    const site = await startSite({
      ...linked({ "/": ["/linked"], "/linked": [], "/pricing": [] }),
      "/sitemap.xml": sitemap(["/pricing"]),
    });
    const urlsOf = async (options = {}) => (await client.map(site.url(), options)).links.map(({ url }) => url).sort();
    expect(await urlsOf()).toEqual(["/", "/linked", "/pricing"].map(site.url));
    expect(await urlsOf({ sitemap: "skip" })).toEqual(["/", "/linked"].map(site.url));
    expect(await urlsOf({ search: "pricing" })).toEqual([site.url("/pricing")]);
  });
});
