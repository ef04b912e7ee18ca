import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import {
  anyPage,
  file,
  numbered,
  page,
  type Routes,
  redirect,
  robots,
  sitemap,
  sitemapXml,
  startSite,
  status,
} from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";

// No map here is to be cut short by the clock.
const { api } = await sharedCluster({ LONGLINE_MAP_LINK_SECONDS: "60" });

const PAGES = ["/guides/a", "/news/b"];
const rss = (urls: string[], head = "") =>
  `<?xml version="1.0"?><rss><channel>${head}${urls.map((url) => `<item><link>${url}</link></item>`).join("")}</channel></rss>`;
const llms = (urls: string[]) =>
  `# Notes\n\n> Ours.\n\n${urls.map((url) => `- [A page](${url}): about it\n`).join("")}`;
const siteWith = (routes: Routes) => startSite({ ...routes, "*": anyPage });
const withHead = (head: string, links: string[] = []) => page("Page", links).replace("</head>", `${head}</head>`);
const mapped = async (url: string, options = {}) =>
  (await api.map(url, options)).links.map((link) => new URL(link.url).pathname).sort();

describe.concurrent("a start URL that lists pages", () => {
  const jsonFeed = (urls: string[]) =>
    JSON.stringify({ version: "https://jsonfeed.org/version/1", items: urls.map((url) => ({ url })) });

  it.each([
    ["/maps/all.xml.gz", "application/gzip", (urls: string[]) => gzipSync(sitemapXml(urls)), false],
    ["/maps/list.php", "text/html", (urls: string[]) => sitemapXml(urls), false],
    ["/maps/urls", "text/plain", (urls: string[]) => urls.join("\n"), false],
    ["/feed/", "text/html", rss, true],
    ["/feeds/main.json", "application/feed+json", jsonFeed, true],
    ["/docs/llms.txt", "text/html", llms, true],
  ])("gives them from %s, outside its folder, and again from the cache", async (path, type, write, isDocument) => {
    const site = await siteWith({ [path]: () => file(type, write(PAGES.map((each) => site.url(each)))) });
    const paths = [...(isDocument ? [path] : []), ...PAGES].sort();
    const options = { scrapeOptions: { maxAge: 60_000 } };

    expect(await api.crawl(site.url(path), options)).toMatchObject({ paths, errors: [] });
    expect((await api.crawl(site.url(path), options)).paths).toEqual(paths);
    expect(await mapped(site.url(path))).toEqual(paths);
  });

  it("gives those of an index, whatever the sitemap option, and follows their redirects", async () => {
    const site = await siteWith({
      "/maps/index.xml": sitemap(["/maps/inner.xml"], "sitemapindex"),
      "/maps/inner.xml": sitemap(["/maps/one.xml"], "sitemapindex"),
      "/maps/one.xml": sitemap(["/guides/a", "/old"]),
      "/old": redirect("/news/b"),
    });

    for (const sitemap of ["include", "skip", "only"]) {
      const { documents } = await api.crawl(site.url("/maps/index.xml"), { sitemap });
      expect(documents.map(({ metadata }) => metadata.url).sort()).toEqual(PAGES.map((path) => site.url(path)));
    }
    expect([site.hits("/sitemap.xml"), site.hits("/wp-sitemap.xml")]).toEqual([1, 0]);
  });

  it("follows a listed page that has moved out of the start path", async () => {
    const site = await siteWith({ "/maps/sitemap.xml": sitemap(["/maps/old"]), "/maps/old": redirect("/news/b") });

    const { documents } = await api.crawl(site.url("/maps/sitemap.xml"));

    expect(documents.map(({ metadata }) => metadata.url)).toEqual([site.url("/news/b")]);
  });

  it("keeps to patterns, robots.txt, its own site and the limit", async () => {
    const other = await startSite(anyPage);
    const site = await siteWith({
      "/robots.txt": robots("User-agent: *", "Disallow: /private"),
      "/maps/a.xml": sitemap([other.url("/x"), "/private", "/drafts/1", ...numbered(9)]),
    });

    const { paths } = await api.crawl(site.url("/maps/a.xml"), { excludePaths: ["^/drafts"], limit: 3 });

    expect(paths).toEqual(numbered(3));
    expect(other.visits).toEqual([]);
  });

  it("goes on from them only within the usual scope", async () => {
    const site = await siteWith({
      "/docs/llms.txt": file("text/plain", llms(["/guides/a"])),
      "/guides/a": page("A", ["/docs/more", "/shop"]),
    });
    const crawl = async (options = {}) => (await api.crawl(site.url("/docs/llms.txt"), options)).paths;

    expect(await crawl()).toEqual(["/docs/llms.txt", "/docs/more", "/guides/a"]);
    expect(await crawl({ crawlEntireDomain: true })).toContain("/shop");
    expect(await crawl({ sitemap: "only" })).toEqual(["/docs/llms.txt", "/guides/a"]);
    expect(await crawl({ maxDiscoveryDepth: 0 })).toEqual(["/docs/llms.txt", "/guides/a"]);
  });

  it("reads a feed's further pages until one is empty", async () => {
    const site = await siteWith({
      "/feed": ({ path }) => {
        const number = Number(path.split("=")[1] ?? 1);
        return file(
          "text/xml",
          rss(number < 4 ? [`/p/${number}`] : [], `<atom:link rel="next" href="?n=${number + 1}"/>`),
        );
      },
    });

    expect((await api.crawl(site.url("/feed"))).paths).toEqual(["/feed", "/p/1", "/p/2", "/p/3"]);
    expect(site.hits("/feed?n=5")).toBe(0);
  });
});

describe.concurrent("a crawl follows", () => {
  it("links in Markdown and in a feed that it meets, within its scope", async () => {
    const site = await siteWith({
      "/docs/": page("Docs", ["a.md", "news.rss"]),
      "/docs/a.md": file("text/markdown", "Read [on](b) or [away](/shop), not `[this](code)`."),
      "/docs/news.rss": file("application/rss+xml", rss(["/docs/c", "/shop"])),
    });
    const paths = ["/docs/", "/docs/a.md", "/docs/b", "/docs/c", "/docs/news.rss"];

    const result = await api.crawl(site.url("/docs/"), { scrapeOptions: { formats: ["links"] } });

    expect(result.paths).toEqual(paths);
    expect(result.documents.map(({ links }) => links)).toContainEqual([site.url("/docs/b"), site.url("/shop")]);
    expect(result.documents.map(({ links }) => links)).toContainEqual([site.url("/docs/c"), site.url("/shop")]);
    expect(await mapped(site.url("/docs/"))).toEqual(paths);
  });

  it("a declared feed, which gives no document, unless it is of comments or sitemaps are skipped", async () => {
    const feed = (href: string) => `<link rel="alternate" type="application/rss+xml" href="${href}">`;
    const site = await siteWith({
      "/": withHead(feed("/rss") + feed("/comments/rss")),
      "/rss": file("text/xml", rss(["/post"])),
    });

    expect((await api.crawl(site.url())).paths).toEqual(["/", "/post"]);
    expect((await api.crawl(site.url(), { sitemap: "skip" })).paths).toEqual(["/"]);
    expect([site.hits("/rss"), site.hits("/comments/rss")]).toEqual([1, 0]);
  });

  it("rel=next in a tag or a header, and beside the start path only for the same listing", async () => {
    const site = await siteWith({
      "/news": withHead('<link rel="next" href="/news-2">'),
      "/news-2": { headers: { link: '</news>; rel="prev", </news-3>; rel="next"' }, body: page("2", ["/news/a"]) },
      "/news-3": `${page("3", ["/news-9"])}<a rel="next" href="/news-4">More</a>`,
      "/news-4": withHead('<link rel="next" href="/events-5">'),
      "/news/a": withHead('<link rel="next" href="b">'),
    });

    const { paths } = await api.crawl(site.url("/news"));

    expect(paths).toEqual(["/news", "/news-2", "/news-3", "/news-4", "/news/a", "/news/b"]);
    expect((await api.crawl(site.url("/news"), { maxDiscoveryDepth: 1 })).paths).toEqual(["/news", "/news-2"]);
  });
});

describe.concurrent("sitemaps at further places", () => {
  const sitemapPaths = ({ visits }) => visits.map(({ path }) => path).filter((path) => path.includes("sitemap"));

  it.each(["/sitemap_index.xml", "/wp-sitemap.xml", "/sitemap/sitemap.xml"])("are found at %s", async (path) => {
    const site = await siteWith({ [path]: sitemap(["/listed"]) });

    expect((await api.crawl(site.url())).paths).toEqual(["/", "/listed"]);
    expect(await mapped(site.url())).toEqual(["/", "/listed"]);
  });

  it.each([
    ["the usual one", { "/sitemap.xml": sitemap(["/listed"]) }],
    ["one in robots.txt", { "/robots.txt": ({ headers }) => robots(`Sitemap: http://${headers.host}/map`) }],
    ["one that the start page declares", { "/": withHead('<link rel="sitemap" href="/map">') }],
  ])("are not guessed once %s is found", async (_kind, routes) => {
    const site = await siteWith({ ...routes, "/map": sitemap(["/listed"]) });

    expect((await api.crawl(site.url(), { sitemap: "only" })).paths).toEqual(["/", "/listed"]);
    expect(sitemapPaths(site)).toEqual(["/sitemap.xml"]);
  });

  it("are not guessed at a site that fails", async () => {
    const site = await siteWith({ "/sitemap.xml": status(500) });

    await api.crawl(site.url());

    expect(new Set(sitemapPaths(site))).toEqual(new Set(["/sitemap.xml"]));
  });

  it("are asked for once, and are no gaps, where every path has a page", async () => {
    const site = await startSite({ "/": page("Home", ["/a"]), "/sitemap.txt": redirect("/"), "*": page("Any") });

    const job = await api.startCrawl(site.url(), { onlyChanged: site.host });

    expect((await job.result()).paths).toEqual(["/", "/a"]);
    expect(await job.status()).not.toHaveProperty("goneWarning");
    expect(await job.status()).not.toHaveProperty("warning");
    expect([sitemapPaths(site).length, site.hits("/")]).toEqual([7, 1]);
  });
});
