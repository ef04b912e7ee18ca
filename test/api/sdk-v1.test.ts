import { Firecrawl } from "@mendable/firecrawl-js";
import { describe, expect, it } from "vitest";
import { anyPage, gate, linked, numbered, page, refusingUrl, sitemap, startSite } from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";

const apiKey = "test-key";
const { url: apiUrl, api } = await sharedCluster({ LONGLINE_API_KEY: apiKey });
const client = new Firecrawl({ apiUrl, apiKey }).v1;

const sourcesOf = (job) => job.data.map((document) => document.metadata.sourceURL).sort();

describe.concurrent("Firecrawl's v1 client", () => {
  it("scrapes a page", async () => {
    const site = await startSite({ "/": page("Home", ["/about"]) });
    expect(await client.scrapeUrl(site.url(), { formats: ["markdown", "links"], parsePDF: true })).toMatchObject({
      success: true,
      warning: undefined,
      markdown: expect.stringContaining("# Home"),
      links: [site.url("/about")],
      metadata: { sourceURL: site.url(), statusCode: 200 },
    });
  });

  it("is told which field is bad, and gets a 501, whose text it drops, for an unsupported option", async () => {
    const site = await startSite(anyPage);
    await expect(client.scrapeUrl(site.url(), { lockdown: true })).rejects.toMatchObject({ statusCode: 501 });
    await expect(client.scrapeUrl(site.url(), { waitFor: -1 })).rejects.toThrow(/400.*waitFor/);
    expect(site.visits).toEqual([]);
  });

  it("crawls to a depth in path segments", async () => {
    const site = await startSite(linked({ "/": ["/a", "/x/y"], "/a": ["/b"], "/b": [], "/x/y": [] }));
    const job = await client.crawlUrl(site.url(), { maxDepth: 1, ignoreSitemap: true });
    expect(job).toMatchObject({ success: true, status: "completed", total: 3, completed: 3 });
    expect(sourcesOf(job)).toEqual(["/", "/a", "/b"].map(site.url));
  });

  it("reads a running crawl's errors without cancelling it, and then cancels it", async () => {
    const held = gate();
    const site = await startSite({ "/": held.hold(page("Home")) });
    const { id, url } = await client.asyncCrawlUrl(site.url(), {}, site.host);
    expect(url).toBe(`${apiUrl}/v1/crawl/${id}`);
    expect(await client.asyncCrawlUrl(site.url(), {}, site.host)).toMatchObject({ id });

    expect(await client.checkCrawlErrors(id)).toMatchObject({ errors: [], robotsBlocked: [] });
    const status = await client.checkCrawlStatus(id);
    expect(status).toMatchObject({ status: "scraping", data: [] });
    expect(status.expiresAt.getTime()).toBeGreaterThan(Date.now());
    expect((await api.get("/v1/crawl/ongoing")).body.crawls).toContainEqual(expect.objectContaining({ id }));

    expect(await client.cancelCrawl(id)).toEqual({ success: true, status: "cancelled" });
    held.release();
    expect(await client.checkCrawlStatus(id)).toMatchObject({ status: "cancelled" });
  });

  it("reads a batch of 120 through its pages", async () => {
    const site = await startSite(anyPage);
    const urls = numbered(120).map(site.url);
    expect(sourcesOf(await client.batchScrapeUrls(urls))).toEqual(urls.toSorted());
  });

  it("is refused a batch with an invalid URL unless it says otherwise, and finds a batch under either path", async () => {
    const [site, refusing] = [await startSite(anyPage), await refusingUrl()];
    const urls = [site.url(), "http://[bad", refusing];
    await expect(client.batchScrapeUrls(urls)).rejects.toThrow(/400.*urls\.1/);

    const { id, url, invalidURLs } = await client.asyncBatchScrapeUrls(urls, {}, undefined, undefined, true);
    expect(invalidURLs).toEqual(["http://[bad"]);
    await api.job(url).result();
    expect(sourcesOf(await client.checkBatchScrapeStatus(id, true))).toEqual([site.url()]);
    expect(sourcesOf(await client.checkCrawlStatus(id, true))).toEqual([site.url()]);
    expect(await client.checkBatchScrapeErrors(id)).toMatchObject({ errors: [{ url: refusing }] });
  });

  it("maps a site to strings", async () => {
    const site = await startSite({
      ...linked({ "/": ["/linked"], "/linked": [], "/listed": [] }),
      "/sitemap.xml": sitemap(["/listed"]),
    });
    expect((await client.mapUrl(site.url())).links.sort()).toEqual(["/", "/linked", "/listed"].map(site.url));
    const { links } = await client.mapUrl(site.url(), { sitemapOnly: true });
    expect(links).toContain(site.url("/listed"));
    expect(links).not.toContain(site.url("/linked"));
  });
});

describe.concurrent("a request in fastCRW's shape", () => {
  it("counts maxDepth in hops, and gets all its documents on one page", async () => {
    const paths = numbered(120, "/deep/down/");
    const site = await startSite(linked({ "/": paths, ...Object.fromEntries(paths.map((path) => [path, ["/far"]])) }));
    const job = await api.start("/v1/crawl", { url: site.url(), max_depth: 1, max_pages: 500, render_js: false });
    await job.result();
    const status = await job.status();
    expect([status.data.length, status.next, site.hits("/far")]).toEqual([121, undefined, 0]);
  });
});
