import { describe, expect, it } from "vitest";
import { anyPage, linked, page, redirect, robots, sitemap, startSite } from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";

const { api } = await sharedCluster();

describe.concurrent("a start URL that redirects", () => {
  it("takes its scope, robots.txt and sitemap from the new host", async () => {
    const moved = await startSite({
      "/": page("Home", ["/linked", "/private"]),
      "/robots.txt": robots("User-agent: *", "Disallow: /private"),
      "/sitemap.xml": sitemap(["/listed"]),
      "*": anyPage,
    });
    const old = await startSite({ "/": redirect(moved.url(), 301) });

    const result = await api.crawl(old.url());

    expect(result).toMatchObject({ paths: ["/", "/linked", "/listed"], robotsBlocked: [moved.url("/private")] });
    expect(result.documents.find(({ metadata }) => metadata.url === moved.url()).metadata.sourceURL).toBe(old.url());
    expect(old.pagePaths()).toEqual(["/"]);
    expect(moved.hits("/private")).toBe(0);
  });

  it("goes on over HTTPS on the same host, under that origin's robots.txt", async () => {
    const routes = {
      "/": page("Home", ["/linked", "/private"]),
      "/robots.txt": robots("User-agent: *", "Disallow: /private"),
      "*": anyPage,
    };
    const secure = await startSite(routes, { https: true });
    const plain = await startSite({ "/": redirect(secure.url(), 301) }, { host: secure.host });

    const { documents } = await api.crawl(plain.url(), { scrapeOptions: { skipTlsVerification: true } });

    expect(documents.map(({ metadata }) => metadata.url)).toEqual([secure.url(), secure.url("/linked")]);
  });

  it("resolves links against where it ended", async () => {
    const site = await startSite({
      "/old": redirect("/docs/new/"),
      ...linked({ "/docs/new/": ["next"], "/docs/new/next": [] }),
    });

    expect((await api.crawl(site.url("/old"))).paths).toEqual(["/docs/new/", "/docs/new/next"]);
  });
});

describe.concurrent("a later page that redirects", () => {
  async function siteThatRedirectsAway() {
    const elsewhere = await startSite({ "/landing": page("Landing", ["/deeper"]), "*": anyPage });
    const site = await startSite({
      ...linked({ "/": ["/away", "/a"], "/a": ["/b"], "/b": [] }),
      "/away": redirect(elsewhere.url("/landing")),
    });
    return { site, elsewhere };
  }

  it("to another site is not stored or followed, and the crawl stays where it was", async () => {
    const { site, elsewhere } = await siteThatRedirectsAway();

    expect(await api.crawl(site.url())).toMatchObject({ status: "completed", total: 3, paths: ["/", "/a", "/b"] });
    expect(elsewhere.hits("/deeper")).toBe(0);
  });

  it("to another site is stored with allowExternalLinks", async () => {
    const { site, elsewhere } = await siteThatRedirectsAway();

    const result = await api.crawl(site.url(), { allowExternalLinks: true });

    expect(result.paths).toEqual(["/", "/a", "/b", "/landing"]);
    expect(result.documents.map(({ metadata }) => metadata)).toContainEqual(
      expect.objectContaining({ sourceURL: site.url("/away"), url: elsewhere.url("/landing") }),
    );
  });

  it("to an excluded path is not stored or followed", async () => {
    const site = await startSite({
      ...linked({ "/": ["/account"], "/login": ["/behind"], "/behind": [] }),
      "/account": redirect("/login"),
    });

    expect(await api.crawl(site.url(), { excludePaths: ["^/login"] })).toMatchObject({ total: 1, paths: ["/"] });
    expect(site.hits("/behind")).toBe(0);
  });

  it.each([
    ["only by redirects", ["/a", "/b"]],
    ["by redirects and a link", ["/a", "/b", "/c"]],
  ])("gives one document and no error for a page reached %s", async (_how, links) => {
    const site = await startSite({ ...linked({ "/": links, "/c": [] }), "/a": redirect("/c"), "/b": redirect("/c") });

    expect(await api.crawl(site.url())).toMatchObject({ total: 2, completed: 2, paths: ["/", "/c"], errors: [] });
  });

  it("is not fetched again when a link names its destination", async () => {
    const site = await startSite({ ...linked({ "/": ["/a"], "/c": ["/d"], "/d": ["/c"] }), "/a": redirect("/c") });

    expect((await api.crawl(site.url())).paths).toEqual(["/", "/c", "/d"]);
    expect(site.hits("/c")).toBe(1);
  });

  it("to its own path with a slash is stored", async () => {
    const site = await startSite({ ...linked({ "/": ["/docs"], "/docs/": [] }), "/docs": redirect("/docs/", 301) });

    expect(await api.crawl(site.url())).toMatchObject({ paths: ["/", "/docs/"], errors: [] });
  });

  it("resolves its links against where it ended", async () => {
    const site = await startSite({
      "/old": redirect("/docs/new/"),
      ...linked({ "/": ["/old"], "/docs/new/": ["next"], "/docs/new/next": [] }),
    });

    expect((await api.crawl(site.url())).paths).toEqual(["/", "/docs/new/", "/docs/new/next"]);
  });

  it("in a circle is an error", async () => {
    const site = await startSite({
      "/": page("Home", ["/ping"]),
      "/ping": redirect("/pong"),
      "/pong": redirect("/ping"),
    });

    expect(await api.crawl(site.url())).toMatchObject({
      status: "completed",
      paths: ["/"],
      errors: [{ url: site.url("/ping"), error: expect.stringMatching(/redirect/i) }],
    });
  });
});

describe.concurrent("a batch whose URLs redirect to one page", () => {
  it("still has a document for each URL", async () => {
    const site = await startSite({ "/a": redirect("/c"), "/b": redirect("/c"), "/c": page("C") });
    const urls = [site.url("/a"), site.url("/b")];

    const result = await api.batch(urls);

    expect(result.paths).toEqual(["/c", "/c"]);
    expect(result.documents.map(({ metadata }) => metadata.sourceURL).sort()).toEqual(urls);
  });
});
