import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import {
  anyPage,
  file,
  hang,
  numbered,
  page,
  robots,
  sitemap,
  sitemapXml,
  startSite,
  status,
} from "../support/site.ts";
import { ownCluster, sharedCluster } from "../support/suite.ts";

const { api } = await sharedCluster();

/** A site that links `/linked` from its start page. Any other page exists, but only a sitemap can reveal it. */
const siteWith = (routes) => startSite({ "/": page("Home", ["/linked"]), "*": anyPage, ...routes });
const naming = (path) => (visit) => robots(`Sitemap: http://${visit.headers.host}${path}`);

describe.concurrent("the sitemap option", () => {
  const routes = { "/sitemap.xml": sitemap(["/", "/listed"]), "/listed": page("Listed", ["/from-listed"]) };

  it("includes both links and the sitemap by default", async () => {
    const site = await siteWith(routes);

    expect((await api.crawl(site.url())).paths).toEqual(["/", "/from-listed", "/linked", "/listed"]);
    expect(site.hits("/")).toBe(1);
  });

  it.each([{ sitemap: "skip" }, { ignoreSitemap: true }])("never asks for the sitemap with %o", async (options) => {
    const site = await siteWith(routes);

    expect((await api.crawl(site.url(), options)).paths).toEqual(["/", "/linked"]);
    expect(site.hits("/sitemap.xml")).toBe(0);
  });

  it("follows no links with only", async () => {
    const site = await siteWith(routes);

    expect((await api.crawl(site.url(), { sitemap: "only" })).paths).toEqual(["/", "/listed"]);
  });
});

describe.concurrent("a sitemap's entries", () => {
  it("are filtered like links", async () => {
    const other = await startSite(anyPage);
    const site = await siteWith({
      "/robots.txt": robots("User-agent: *", "Disallow: /private"),
      "/sitemap.xml": sitemap([other.url("/external"), "/admin/users", "/private", "/listed"]),
    });

    const result = await api.crawl(site.url(), { excludePaths: ["^/admin"] });

    expect(result.paths).toEqual(["/", "/linked", "/listed"]);
    expect(site.pagePaths().sort()).toEqual(result.paths);
    expect(other.visits).toEqual([]);
  });

  it("are at depth 0", async () => {
    const site = await siteWith({ "/sitemap.xml": sitemap(["/listed"]) });

    expect((await api.crawl(site.url(), { maxDiscoveryDepth: 0 })).paths).toEqual(["/", "/listed"]);
  });

  it("stay within the limit", async () => {
    const site = await siteWith({ "/sitemap.xml": sitemap(numbered(300)) });

    const result = await api.crawl(site.url(), { limit: 5 });

    expect(result).toMatchObject({ status: "completed", total: 5, completed: 5 });
    expect(result.paths).toContain("/");
    expect(site.pagePaths()).toHaveLength(5);
  });

  it("are found through robots.txt and an index, in CDATA, padded or escaped", async () => {
    const site = await siteWith({
      "/robots.txt": naming("/maps/index.xml"),
      "/maps/index.xml": sitemap(["/maps/one.xml", "/maps/index.xml", "/maps/two.xml"], "sitemapindex"),
      "/maps/one.xml": () => file("text/xml", sitemapXml([`<![CDATA[${site.url("/cdata?a=1&b=2")}]]>`])),
      "/maps/two.xml": () => file("text/xml", sitemapXml([`\n  ${site.url("/padded")}\n`, site.url("/q?a=1&amp;b=2")])),
    });

    expect((await api.crawl(site.url())).paths).toEqual(["/", "/cdata?a=1&b=2", "/linked", "/padded", "/q?a=1&b=2"]);
    expect(site.hits("/maps/index.xml")).toBe(1);
  });

  it.each([
    ["gzip", (xml) => gzipSync(xml)],
    ["gzip twice", (xml) => gzipSync(gzipSync(xml))],
    ["plain XML", (xml) => xml],
  ])("are read from an .xml.gz that is %s", async (_kind, encode) => {
    const site = await siteWith({
      "/robots.txt": naming("/pages.xml.gz"),
      "/pages.xml.gz": () => file("application/gzip", encode(sitemapXml([site.url("/listed")]))),
    });

    expect((await api.crawl(site.url())).paths).toEqual(["/", "/linked", "/listed"]);
  });
});

describe.concurrent("a sitemap that cannot be read", () => {
  async function expectLinksAlone(client, route) {
    const site = await siteWith({ "/sitemap.xml": route });

    const [crawl, map] = await Promise.all([client.crawl(site.url()), client.map(site.url())]);

    expect(crawl).toMatchObject({ status: "completed", paths: ["/", "/linked"] });
    expect(map.links.map(({ url }) => url).sort()).toEqual([site.url(), site.url("/linked")]);
  }

  it.each([
    ["broken XML", file("application/xml", "<urlset><url><loc>http://[</url")],
    ["broken gzip", file("application/gzip", gzipSync(sitemapXml([])).subarray(0, 20))],
    ["an HTML page", page("Not a sitemap", ["/from-html"])],
    ["a 500", status(500)],
  ])("leaves crawl and map with the links when it is %s", (_kind, route) => expectLinksAlone(api, route));

  it("leaves crawl and map with the links when it hangs, at once or halfway", async (test) => {
    const shortTimeout = await ownCluster(test, { LONGLINE_SITEMAP_TIMEOUT_SECONDS: "0.5" });
    const hangHalfway = (_visit, response) => void response.writeHead(200).write("<urlset>");

    await Promise.all([expectLinksAlone(shortTimeout.api, hang), expectLinksAlone(shortTimeout.api, hangHalfway)]);
  });
});
