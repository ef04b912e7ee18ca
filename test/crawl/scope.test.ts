import { describe, expect, it } from "vitest";
import { anyPage, linked, page, startSite } from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";

const { api } = await sharedCluster();

/** Crawls a site whose start page has `links`, and where every other page exists and has none. */
async function crawlLinks(links, options = {}, start = "/") {
  const site = await startSite({ [start]: page("Start", links), "*": anyPage });
  const result = await api.crawl(site.url(start), options);
  expect(result).toMatchObject({ status: "completed", errors: [] });
  return { paths: result.paths, requested: site.pagePaths().sort() };
}

describe.concurrent("different spellings of a URL", () => {
  const spellings = ["/x", "/x/", "/x/index.html"];

  it("are one page when they differ by a trailing slash or index.html", async () => {
    expect(await crawlLinks(spellings)).toEqual({ paths: ["/", "/x"], requested: ["/", "/x"] });
  });

  it("are separate pages without deduplicateSimilarURLs", async () => {
    expect((await crawlLinks(spellings, { deduplicateSimilarURLs: false })).paths).toEqual(["/", ...spellings]);
  });

  it("are one page when they differ by the fragment", async () => {
    const { paths, requested } = await crawlLinks(["/guide#setup", "/guide#usage", "#top"]);

    expect(paths).toEqual(["/", "/guide"]);
    expect(requested).toEqual(paths);
  });

  it("are separate pages when they differ by the query", async () => {
    expect((await crawlLinks(["/list?page=1", "/list?page=2"])).paths).toEqual(["/", "/list?page=1", "/list?page=2"]);
  });

  it("are one page when they differ by the query and ignoreQueryParameters is on", async () => {
    const { paths } = await crawlLinks(["/list?page=1", "/list?page=2"], { ignoreQueryParameters: true });

    expect(paths).toEqual(["/", expect.stringMatching(/^\/list/)]);
  });
});

describe.concurrent("the links of a page", () => {
  it("resolve against <base> in the Markdown, in the links format and in the crawl", async () => {
    const body = '<main><p>Read all about it in <a href="c.php">the next part</a> of this story.</p></main>';
    const site = await startSite({ "/a/b": `<head><base href="/"></head><body>${body}</body>`, "*": anyPage });

    const { paths, documents } = await api.crawl(site.url("/a/b"), {
      crawlEntireDomain: true,
      scrapeOptions: { formats: ["markdown", "links"] },
    });

    expect(paths).toEqual(["/a/b", "/c.php"]);
    expect(documents[0].markdown).toContain(`[the next part](${site.url("/c.php")})`);
    expect(documents[0].links).toEqual([site.url("/c.php")]);
  });

  it("are followed past ones that are not web addresses", async () => {
    const links = ["mailto:a@example.test", "/a", "tel:+15550100", "javascript:void(0)", "http://[bad", "", "/b"];

    expect((await crawlLinks(links)).paths).toEqual(["/", "/a", "/b"]);
  });

  it("are followed from menus that the Markdown leaves out", async () => {
    const home = '<body><nav><a href="/menu">Menu</a></nav><main><p>The story.</p></main></body>';
    const site = await startSite({ "/": home, "*": anyPage });

    const result = await api.crawl(site.url(), { scrapeOptions: { excludeTags: ["nav"] } });

    expect(result.paths).toEqual(["/", "/menu"]);
  });

  it("are not followed from an error page, which is a document with its status", async () => {
    const site = await startSite({
      "/": page("Home", ["/gone"]),
      "/gone": { status: 404, body: page("Not found", ["/suggestion"]) },
      "*": anyPage,
    });

    const { paths, documents } = await api.crawl(site.url());

    expect(paths).toEqual(["/", "/gone"]);
    expect(documents[1].metadata.statusCode).toBe(404);
  });
});

describe.concurrent("a crawl's reach", () => {
  const links = ["/docs/a", "/docs-old/b", "/blog", "/"];

  it.each(["/docs/", "/docs"])("from %s is what lies under that path", async (start) => {
    expect((await crawlLinks(links, {}, start)).requested).toEqual([start, "/docs/a"]);
  });

  it("is the whole site with crawlEntireDomain", async () => {
    expect((await crawlLinks(links, { crawlEntireDomain: true }, "/docs/")).paths).toEqual([...links, "/docs/"].sort());
  });

  it("leaves other sites alone", async () => {
    const other = await startSite(anyPage);

    expect((await crawlLinks([other.url("/external")])).paths).toEqual(["/"]);
    expect(other.visits).toEqual([]);
  });

  it("is one step into other sites with allowExternalLinks", async () => {
    const other = await startSite(linked({ "/external": ["/deeper"], "/deeper": [] }));

    expect((await crawlLinks([other.url("/external")], { allowExternalLinks: true })).paths).toEqual([
      "/",
      "/external",
    ]);
    expect(other.pagePaths()).toEqual(["/external"]);
  });
});

describe.concurrent("includePaths and excludePaths", () => {
  it("read a start page that is not included for its links, without storing it", async () => {
    expect(await crawlLinks(["/about", "/blog/a"], { includePaths: ["^/blog/"] })).toEqual({
      paths: ["/blog/a"],
      requested: ["/", "/blog/a"],
    });
  });

  it("let exclusion win", async () => {
    const options = { includePaths: ["^/blog/"], excludePaths: ["draft"] };

    expect((await crawlLinks(["/blog/a", "/blog/draft-b"], options)).paths).toEqual(["/blog/a"]);
  });

  it("take globs", async () => {
    const links = ["/blog/a", "/blog/a/comments", "/notes.txt"];

    const { requested } = await crawlLinks(links, { excludePaths: ["/blog/*/comments", "*.txt"] });

    expect(requested).toEqual(["/", "/blog/a"]);
  });

  it("ignore an empty pattern", async () => {
    expect((await crawlLinks(["/a"], { excludePaths: [""] })).paths).toEqual(["/", "/a"]);
  });

  it.each(["**/x", "/docs/(draft"])("refuse the invalid pattern %s by name", async (pattern) => {
    const site = await startSite(anyPage);

    const { status, body } = await api.post("/v2/crawl", { url: site.url(), excludePaths: [pattern] });

    expect(status).toBe(400);
    expect(body.error).toContain("excludePaths");
    expect(body.error).toContain(pattern);
    expect(site.visits).toEqual([]);
  });

  it("see the query only with regexOnFullURL", async () => {
    const links = ["/shop?preview=1"];
    const excludePaths = ["preview="];

    expect((await crawlLinks(links, { excludePaths })).paths).toEqual(["/", ...links]);
    expect((await crawlLinks(links, { excludePaths, regexOnFullURL: true })).paths).toEqual(["/"]);
  });

  it("finish with a pattern that would backtrack for ever", async () => {
    const path = `/${"a".repeat(80)}-`;

    expect((await crawlLinks([path], { excludePaths: ["^/(a+)+$"] })).paths).toEqual(["/", path]);
  });

  it("apply afresh when a crawl is repeated", async () => {
    const site = await startSite(linked({ "/": ["/a", "/b"], "/a": [], "/b": ["/c"], "/c": [] }));

    expect((await api.crawl(site.url())).paths).toEqual(["/", "/a", "/b", "/c"]);
    expect((await api.crawl(site.url(), { excludePaths: ["^/b"] })).paths).toEqual(["/", "/a"]);
  });
});
