import { describe, expect, it } from "vitest";
import { pathOf } from "../support/api.ts";
import { anyPage, linked, numbered, robots, sitemap, startSite } from "../support/site.ts";
import { countRows } from "../support/stores.ts";
import { sharedCluster } from "../support/suite.ts";

const { api, databaseUrl } = await sharedCluster();

async function mapPaths(site, options = {}) {
  const { links } = await api.map(site.url(), options);
  return links.map(({ url }) => pathOf(url));
}

const shop = () =>
  startSite({
    ...linked({ "/": ["/about", "/pricing", "/about#team"], "/about": ["/about/history"] }),
    "/sitemap.xml": sitemap(["/", "/pricing", "/blog/first"]),
    "*": anyPage,
  });

describe.concurrent("a map", () => {
  it("lists each URL from the sitemap and the links once", async () => {
    expect((await mapPaths(await shop())).sort()).toEqual(["/", "/about", "/about/history", "/blog/first", "/pricing"]);
  });

  it("uses links alone when the sitemap is skipped", async () => {
    const site = await shop();

    expect((await mapPaths(site, { sitemap: "skip" })).sort()).toEqual(["/", "/about", "/about/history", "/pricing"]);
    expect(site.hits("/sitemap.xml")).toBe(0);
  });

  it("uses the sitemap alone when asked to", async () => {
    expect((await mapPaths(await shop(), { sitemap: "only" })).sort()).toEqual(["/", "/blog/first", "/pricing"]);
  });

  it("puts what matches a search first", async () => {
    expect((await mapPaths(await shop(), { search: "blog" }))[0]).toBe("/blog/first");
  });

  it("searches the whole site before it applies the limit", async () => {
    const site = await startSite({ "/sitemap.xml": sitemap([...numbered(30), "/refund-policy"]), "*": anyPage });

    expect(await mapPaths(site, { search: "refund", limit: 1 })).toEqual(["/refund-policy"]);
  });

  it("stops at its limit, without fetching the pages of a large sitemap", async () => {
    const site = await startSite({ "/sitemap.xml": sitemap(numbered(2_000)), "*": anyPage });

    const paths = await mapPaths(site, { limit: 500 });

    expect(paths).toHaveLength(500);
    expect(new Set(paths).size).toBe(500);
    expect(site.pagePaths().length).toBeLessThan(50);
  });

  it("folds queries unless told not to", async () => {
    const site = await startSite({ ...linked({ "/": ["/list?page=1", "/list?page=2"] }), "*": anyPage });

    expect(await mapPaths(site)).toHaveLength(2);
    expect(await mapPaths(site, { ignoreQueryParameters: false })).toHaveLength(3);
  });

  it("stays on the site and obeys robots.txt", async () => {
    const other = await startSite(anyPage);
    const site = await startSite({
      ...linked({ "/": [other.url("/external"), "/private", "/open"], "/private": ["/behind"] }),
      "/robots.txt": robots("User-agent: *", "Disallow: /private"),
      "*": anyPage,
    });

    expect((await mapPaths(site)).sort()).toEqual(["/", "/open"]);
    expect(site.hits("/private")).toBe(0);
    expect(other.visits).toEqual([]);
  });

  it("stores no documents", async () => {
    expect(await mapPaths(await shop())).not.toEqual([]);
    expect(await countRows(databaseUrl, "results")).toBe(0);
  });
});
