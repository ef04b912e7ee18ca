import { describe, expect, it } from "vitest";
import {
  anyPage,
  file,
  hang,
  linked,
  numbered,
  page,
  type Routes,
  redirect,
  refusingUrl,
  robots,
  sitemap,
  startSite,
  status,
} from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";
import { endOf, NOTHING_SKIPPED } from "./explained.ts";

const { api } = await sharedCluster();

// No request goes there: these are only links.
const OUTSIDE = numbered(6, "http://outside.invalid/");
const CHAIN = linked({ "/": ["/a"], "/a": ["/a/b"], "/a/b": ["/a/b/c"], "/a/b/c": ["/"] });

async function warningOf(routes: Routes, options: Record<string, unknown> = {}, start = "/", route = "/v2/crawl") {
  const site = await startSite(routes);
  const { warning } = await endOf(await api.start(route, { url: site.url(start), ...options }));
  return warning?.replaceAll(site.origin, "");
}

type Case = [name: string, routes: Routes, options: Record<string, unknown>, start: string];

describe.concurrent("a crawl's warning", () => {
  it.each<[...Case, RegExp]>([
    ["its limit", CHAIN, { limit: 2 }, "/", /stopped at its limit of 2 pages, and left out .*1 URL\. Raise limit/],
    [
      "its limit, when only a sitemap has more",
      { "/sitemap.xml": sitemap(numbered(3)), "*": anyPage },
      { limit: 1 },
      "/",
      /limit of 1 page, and left out .*3 URLs/,
    ],
    [
      "its depth",
      CHAIN,
      { maxDiscoveryDepth: 1 },
      "/",
      /depth of 1 link, and left out 1 URL\. Raise maxDiscoveryDepth/,
    ],
    ["its paths' depth", CHAIN, { maxDepth: 1 }, "/", /depth of 1 path segment\. Raise maxDepth/],
    [
      "the siblings of its start page",
      { "/docs/overview": page("Overview", [...numbered(5, "/docs/"), "/", ...OUTSIDE]) },
      {},
      "/docs/overview",
      /^The crawl found only 1 page\. 6 links were out of scope.* set crawlEntireDomain, or start at \/docs\/\.$/,
    ],
    [
      "nearly all of its links",
      { "/docs/overview": page("Overview", [...numbered(30, "/docs/"), "/docs/overview/more"]), "*": anyPage },
      {},
      "/docs/overview",
      /only 2 pages\. 30 links were out of scope/,
    ],
    [
      "another site",
      { "/": page("Home", OUTSIDE) },
      {},
      "/",
      /start at http:\/\/outside\.invalid, or set allowExternalLinks/,
    ],
    [
      "an including pattern",
      CHAIN,
      { includePaths: ["^/blog"] },
      "/",
      /no page\. 1 link matches no pattern in includePaths/,
    ],
    ["an excluding pattern", CHAIN, { excludePaths: ["^/a"] }, "/", /excluded by a pattern in excludePaths/],
    [
      "robots.txt",
      { ...CHAIN, "/robots.txt": robots("User-agent: *", "Disallow: /a") },
      {},
      "/",
      /forbidden by robots\.txt.* ignoreRobotsTxt\. 1 of this job's URLs gave no document/,
    ],
    [
      "a forbidden start page",
      { ...CHAIN, "/robots.txt": robots("User-agent: *", "Disallow: /") },
      {},
      "/",
      /forbids the start page.* ignoreRobotsTxt/,
    ],
    ["a start page that is not there", {}, {}, "/gone", /^The start page answered 404.* Check the URL\.$/],
    [
      "a start page that is not there, though a sitemap is",
      { "/": { status: 404, body: page("Our shop") }, "/sitemap.xml": sitemap(numbered(3)), "*": anyPage },
      {},
      "/",
      /^The start page answered 404/,
    ],
    ["links that act", { "/": page("Home", ["/logout"]) }, {}, "/", /1 link was not followed.* avoidActionLinks/],
    [
      "links that all redirect to one page",
      { "/": page("Home", numbered(12)), "/login": page("Members"), "*": redirect("/login") },
      { sitemap: "skip" },
      "/",
      /11 links redirect to a page that it has\. If that is a login .* scrapeOptions\.headers\.$/,
    ],
    [
      "links that all redirect out of its scope",
      { "/news/": page("News", numbered(3, "/news/")), "/robots.txt": status(404), "*": redirect("/consent") },
      { sitemap: "skip" },
      "/news/",
      /3 links redirect to a page out of scope.* scrapeOptions\.headers.* crawlEntireDomain/,
    ],
    ["a start page that is a file", { "/a.csv": file("text/csv", "a,b\n1,2") }, {}, "/a.csv", /start page is a file/],
    ["a start page with no links", { "/": page("Home", ["/", "#top"]) }, {}, "/", /no links .*renderJs/],
    ["links to files only", { "/": page("Home", ["/a.zip", "/b.mp4"]) }, {}, "/", /2 links were to files/],
    [
      "an unrendered shell",
      { "/": '<!doctype html><title>App</title><div id="root"></div><script src="/app.js"></script>' },
      { scrapeOptions: { renderJs: false } },
      "/",
      /until its scripts have run.* scrapeOptions\.renderJs/,
    ],
    ["a missing sitemap, when it follows no links", CHAIN, { sitemap: "only" }, "/", /No sitemap lists a page/],
    ["mostly failed pages", { "/": page("Home", numbered(5)) }, {}, "/", /^5 of the 6 pages failed/],
    [
      "a sitemap that robots.txt names in vain",
      { ...CHAIN, "/robots.txt": robots("Sitemap: /map.xml") },
      {},
      "/",
      /^The sitemap \/map\.xml could not be read \(status 404\)/,
    ],
    [
      "a broken part of a sitemap index",
      { ...CHAIN, "/sitemap.xml": sitemap(["/part.xml"], "sitemapindex"), "/part.xml": status(403) },
      {},
      "/",
      /^The sitemap \/part\.xml could not be read \(status 403\)/,
    ],
  ])("names %s", async (_name, routes, options, start, expected) => {
    expect(await warningOf(routes, options, start)).toMatch(expected);
  });

  it.each<Case>([
    [
      "with outside links, files and a dead link",
      linked({ "/": ["/a", "/b", "/dead", "/a.png", ...OUTSIDE], "/a": OUTSIDE, "/b": [] }),
      {},
      "/",
    ],
    [
      "of a section",
      { "/docs/": page("Docs", [...numbered(3, "/docs/"), ...numbered(12)]), "*": anyPage },
      {},
      "/docs/",
    ],
    ["with just as many pages as its limit", CHAIN, { limit: 4 }, "/"],
    ["whose deepest pages link back", CHAIN, { maxDiscoveryDepth: 3 }, "/"],
    ["that excludes a part", CHAIN, { excludePaths: ["/c$"] }, "/"],
    ["of a site that answers every path with a page", { ...CHAIN, "*": page("Any") }, {}, "/"],
    ["of a site that refuses the usual sitemaps", { ...CHAIN, "*": status(403) }, {}, "/"],
    ["whose start redirects", { ...linked({ "/en/": ["/en/a"], "/en/a": [] }), "/": redirect("/en/") }, {}, "/"],
  ])("is absent from a whole crawl %s", async (_name, routes, options, start) => {
    expect(await warningOf(routes, options, start)).toBeUndefined();
  });

  it("names a start page that cannot be reached, and one that leads to another site", async () => {
    const other = await startSite({ "*": anyPage });

    expect((await endOf(await api.startCrawl(await refusingUrl()))).warning).toMatch(/^The start page failed \(/);
    expect(await warningOf({ "/": redirect(other.url("/parked")) })).toContain(
      `another site, ${other.url("/parked")},`,
    );
  });

  it("uses the option names of the job's own dialect, on whichever route it is read", async () => {
    const site = await startSite(CHAIN);
    const { body } = await api.post<{ data: { id: string } }>("/v1/read", { url: site.url(), maxDepth: 1 });

    const { warning } = await endOf(api.job(`/v2/crawl/${body.data.id}`));

    expect(warning).toContain("Raise maxDepth");
    const told = { warning, skipped: { ...NOTHING_SKIPPED, depth: 1 } };
    expect((await api.get(`/v1/jobs/${body.data.id}`)).body).toMatchObject({ warning, data: told });
    expect((await api.get("/v1/jobs?limit=100")).body.data).toContainEqual(
      expect.objectContaining({ id: body.data.id, ...told }),
    );
    const stream = (await api.get(`/v1/jobs/${body.data.id}/stream`)).text;
    expect(JSON.parse(/event: done\ndata: (.*)/.exec(stream)?.[1] ?? "")).toMatchObject(told);
    expect(await warningOf(CHAIN, { maxPages: 1 }, "/", "/v1/crawl")).toContain("Raise maxPages");
    expect(await warningOf(CHAIN, {}, "/a/b/c", "/v1/crawl")).toContain("allowBackwardLinks");
  });
});

describe.concurrent("a crawl that reaches its limit with no link to spare", () => {
  const UNREAD = /limit of 1 page, and left sitemaps unread/;

  async function crawlOnePage(routes: Routes) {
    const site = await startSite({ "/about": page("About"), ...routes });
    const { warning, skippedAtLeast } = await endOf(await api.startCrawl(site.url("/about"), { limit: 1 }));
    return {
      warning,
      skippedAtLeast,
      sitemaps: site.visits.map(({ path }) => path).filter((path) => path.includes("sitemap")),
    };
  }

  it("does not read the many parts of an index, and says so", async () => {
    expect(await crawlOnePage({ "/sitemap.xml": sitemap(numbered(30, "/sitemap-"), "sitemapindex") })).toEqual({
      warning: expect.stringMatching(UNREAD),
      skippedAtLeast: ["limit"],
      sitemaps: ["/sitemap.xml"],
    });
  });

  it.each([
    ["is silent", hang],
    ["fails", status(500)],
  ])("does not wait for a sitemap that %s", async (_name, route) => {
    expect(await crawlOnePage({ "/sitemap.xml": route })).toMatchObject({
      warning: expect.stringMatching(UNREAD),
      sitemaps: ["/sitemap.xml"],
    });
  });

  it("guesses at no further sitemaps", async () => {
    expect(await crawlOnePage({})).toEqual({ sitemaps: ["/sitemap.xml"] });
  });
});

describe.concurrent("a map's warning", () => {
  async function mapWarning(routes: Routes, options: object = {}, start = "/") {
    const site = await startSite(routes);
    return (await api.post("/v2/map", { url: site.url(start), ...options })).body.warning;
  }

  it("says that it was cut short, or found little", async () => {
    expect(await mapWarning(CHAIN, { limit: 3 })).toMatch(/map stopped at its limit of 3 URLs/);
    expect(await mapWarning(CHAIN, { maxDepth: 1 })).toMatch(/map stopped at its depth/);
    expect(await mapWarning(CHAIN, {}, "/a/b/c")).toMatch(/only 1 page.* crawlEntireDomain/);
    expect(await mapWarning({}, {}, "/gone")).toMatch(/start page answered 404/);
  });

  it("is absent when it is whole, even if it is just full", async () => {
    expect([await mapWarning(CHAIN), await mapWarning(CHAIN, { limit: 4 })]).toEqual([undefined, undefined]);
  });
});
