import { describe, expect, it } from "vitest";
import { anyPage, file, linked, numbered, page, redirect, slow, startSite } from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";

const cluster = await sharedCluster({ LONGLINE_DOMAIN_CONCURRENCY: "8" });
const { api } = cluster;
for (let fetchers = 1; fetchers < 4; fetchers++) await cluster.startWorker("fetcher");

/** Three links a page, `depth` levels deep. A path has one digit for each hop: `/`, `/0`, `/01`. */
function tree(depth: number, path = "/"): Record<string, string[]> {
  const children = depth === 0 ? [] : numbered(3, path);
  return Object.assign({ [path]: children }, ...children.map((child) => tree(depth - 1, child)));
}
const hopsTo = (path: string) => path.length - 1;

describe.concurrent("a crawl's limit, with four fetchers", () => {
  it("is exact in documents and in requests on 200 pages that all link to each other", async () => {
    const paths = ["/", ...numbered(199)];
    const site = await startSite(linked(Object.fromEntries(paths.map((path) => [path, paths]))));

    const result = await api.crawl(site.url(), { limit: 10 });

    expect(result).toMatchObject({ status: "completed", total: 10, completed: 10 });
    expect(new Set(result.paths).size).toBe(10);
    expect(site.pagePaths().sort()).toEqual(result.paths);
  });

  it("is not spent on links that the filters refuse", async () => {
    const site = await startSite({ "/": page("Home", [...numbered(20, "/other/"), ...numbered(5)]), "*": anyPage });

    const result = await api.crawl(site.url(), { limit: 2, includePaths: ["^/p/"] });

    expect(result.paths).toEqual(["/p/0", "/p/1"]);
  });

  it("is refilled when pages give no document", async () => {
    const site = await startSite({
      "/": page("Home", ["/dropped", "/archive", "/home-again", ...numbered(10)]),
      "/dropped": (_visit, response) => void response.destroy(),
      "/archive": file("application/zip", "PK\u0003\u0004\u0000\u0000"),
      "/home-again": redirect("/"),
      "*": anyPage,
    });

    const result = await api.crawl(site.url(), { limit: 4 });

    expect(result).toMatchObject({ status: "completed", total: 4, paths: ["/", ...numbered(3)] });
    expect(site.pagePaths().filter((path) => path.startsWith("/p/"))).toHaveLength(3);
  });

  it("of 1 gives the start page", async () => {
    const site = await startSite(linked(tree(1)));

    expect(await api.crawl(site.url(), { limit: 1 })).toMatchObject({ status: "completed", paths: ["/"] });
    expect(site.pagePaths()).toEqual(["/"]);
  });
});

describe.concurrent("a crawl's order", () => {
  it("is breadth-first", async () => {
    const site = await startSite(linked(tree(3)));

    await api.crawl(site.url(), { maxConcurrency: 1 });

    const hops = site.pagePaths().map(hopsTo);
    expect(hops).toHaveLength(40);
    expect(hops).toEqual(hops.toSorted());
  });

  it("spends a limit on the nearest pages, even when one branch answers late", async () => {
    const routes = linked(tree(3));
    const site = await startSite({ ...routes, "/0": slow(1_000, routes["/0"]) });

    const result = await api.crawl(site.url(), { limit: 13 });

    expect(result.paths).toEqual(Object.keys(tree(2)).sort());
  });
});

describe.concurrent("a crawl's depth", () => {
  it.each([0, 1, 2])("stops at maxDiscoveryDepth %i", async (maxDiscoveryDepth) => {
    const site = await startSite(linked(tree(3)));

    const result = await api.crawl(site.url(), { maxDiscoveryDepth });

    expect(result.paths).toEqual(Object.keys(tree(maxDiscoveryDepth)).sort());
    expect(site.pagePaths().sort()).toEqual(result.paths);
  });

  it("is a page's shortest way from the start, even when a longer way answers first", async () => {
    const site = await startSite({
      ...linked({
        "/": ["/short", "/long"],
        "/long": ["/longer"],
        "/longer": ["/meeting"],
        "/meeting": ["/third-hop"],
        "/third-hop": ["/fourth-hop"],
        "/fourth-hop": [],
      }),
      "/short": slow(1_500, page("Short", ["/meeting"])),
    });

    const result = await api.crawl(site.url(), { maxDiscoveryDepth: 3 });

    expect(result.paths).toEqual(["/", "/long", "/longer", "/meeting", "/short", "/third-hop"]);
    expect(site.pagePaths().sort()).toEqual(result.paths);
  });

  it("counts path segments below the start URL, not hops, for v1's maxDepth", async () => {
    const site = await startSite(
      linked({
        "/docs/": ["/docs/a", "/docs/a/deep"],
        "/docs/a": ["/docs/b"],
        "/docs/b": ["/docs/c"],
        "/docs/c": [],
        "/docs/a/deep": [],
      }),
    );

    const job = await api.start("/v1/crawl", { url: site.url("/docs/"), maxDepth: 1 });

    expect((await job.result()).paths).toEqual(["/docs/", "/docs/a", "/docs/b", "/docs/c"]);
  });
});
