import { afterAll, describe, expect, it } from "vitest";
import { trustProxies } from "../support/proxy.ts";
import { anyPage, file, numbered, page, robots, sitemap } from "../support/site.ts";
import { LONG_TIMEOUT, sharedCluster } from "../support/suite.ts";
import { ENGINES, listOf, sharedProxies, watchedSite } from "./setup.ts";

const proxies = await sharedProxies("http", "https", "socks5");
const exits = proxies.map(({ exit }) => exit);
afterAll(trustProxies());
// The workers share nothing but Postgres and Redis.
const cluster = await sharedCluster({ LONGLINE_PROXIES: listOf(proxies) }, { workers: [] });
await Promise.all(["fetcher", "fetcher", "renderer"].map((role) => cluster.addWorker(role)));
const { api } = cluster;

const SHELL = `<!doctype html><title>App</title><div id="root"></div><script src="/app.js"></script>`;
const APP = `document.cookie = "drawn=yes"; root.innerHTML = ${JSON.stringify(page("Drawn", ["/last"]))}`;

describe("with proxies configured", LONG_TIMEOUT, () => {
  it("a crawl keeps one proxy and its cookies for robots.txt, sitemaps, pages and the browser, on every worker", async () => {
    const listed = numbered(20);
    const site = await watchedSite((visit, response) => {
      if (visit.path === "/robots.txt") return robots("User-agent: *", "Allow: /");
      if (visit.path === "/sitemap.xml") return sitemap(listed)(visit, response);
      if (visit.path === "/") return { headers: { "set-cookie": "session=7" }, body: page("Home", ["/app"]) };
      if (visit.path === "/app.js") return file("text/javascript", APP);
      return visit.path === "/app" ? SHELL : anyPage(visit);
    });
    const { paths, errors, documents } = await api.crawl(site.url());

    expect([paths, errors]).toEqual([["/", "/app", "/last", ...listed].sort(), []]);
    expect(documents.filter(({ metadata }) => metadata.renderedWith === "playwright")).toHaveLength(1);
    expect(site.exits()).toEqual([expect.toBeOneOf(exits)]);
    const cookiesAt = (path) => site.visits.findLast((visit) => visit.path === path).headers.cookie;
    for (const path of ["/sitemap.xml", "/app", "/app.js", ...listed])
      expect(cookiesAt(path), path).toContain("session=7");
    expect(cookiesAt("/last").split("; ").sort()).toEqual(["drawn=yes", "session=7"]);

    await api.crawl(site.url("/other"), { sitemap: "skip" });
    expect(cookiesAt("/other")).toBeUndefined();
  });

  it("a crawl stops sending a cookie that its site has deleted", async () => {
    const steps = { "/": ["a=1", "/out"], "/out": ["a=; Max-Age=0", "/end"], "/end": ["b=1", "/"] };
    const site = await watchedSite(
      ({ path }) => steps[path] && { headers: { "set-cookie": steps[path][0] }, body: page(path, [steps[path][1]]) },
    );
    await api.crawl(site.url(), { sitemap: "skip" });
    expect(site.pageVisits().map(({ headers }) => headers.cookie)).toEqual([undefined, "a=1", undefined]);
  });

  it("different crawls spread over the pool", async () => {
    const sites = await Promise.all(numbered(20).map(() => watchedSite(anyPage)));
    for (const site of sites) await api.crawl(site.url(), { sitemap: "skip" });
    for (const site of sites) expect(site.exits()).toEqual([expect.toBeOneOf(exits)]);
    expect(new Set(sites.flatMap((site) => site.exits())).size).toBeGreaterThan(1);
  });

  it.each(ENGINES)("a batch keeps one proxy per domain, in %s", async (engine, options) => {
    const sites = await Promise.all(numbered(engine === "http" ? 20 : 3).map(() => watchedSite(anyPage)));
    const { documents } = await api.batch(
      sites.flatMap((site) => numbered(3).map(site.url)),
      options,
    );
    expect(documents.map(({ metadata }) => metadata.renderedWith)).toEqual(Array(sites.length * 3).fill(engine));
    for (const site of sites) expect(site.exits()).toEqual([expect.toBeOneOf(exits)]);
    if (engine === "http") expect(new Set(sites.flatMap((site) => site.exits())).size).toBeGreaterThan(1);
  });

  it("a domain that answers 429 is waited for, and keeps its proxy", async () => {
    const site = await watchedSite((visit) =>
      visit.path === "/" && visit.nth === 1 ? { status: 429, headers: { "retry-after": "1" } } : anyPage(visit),
    );
    const { documents } = await api.crawl(site.url(), { sitemap: "skip" });
    expect(documents).toMatchObject([{ metadata: { statusCode: 200, proxyEscalated: false } }]);
    expect([site.hits("/"), site.exits()]).toEqual([2, [expect.toBeOneOf(exits)]]);
  });
});
