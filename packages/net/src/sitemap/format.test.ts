import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { listFormatOf } from "./format.ts";
import { parseSitemap } from "./sitemap.ts";

const at = (path: string) => new URL(path, "https://a.test");
const JSON_FEED = { version: "https://jsonfeed.org/version/1.1", items: [{ url: "/a" }, null], next_url: "?page=2" };

describe("a list of pages is recognised by its content", () => {
  it.each([
    ["sitemap", '\ufeff<?xml version="1.0"?><?xml-stylesheet href="a.xsl"?><!-- made by us --><urlset>'],
    ["sitemap", '<b>Warning</b>: no time zone\n<?xml version="1.0"?>\n<sm:sitemapindex xmlns:sm="x">'],
    ["sitemap", "https://a.test/a\r\nhttps://a.test/b\r\n"],
    ["sitemap", gzipSync("<urlset>")],
    ["sitemap", Buffer.from("\ufeff<urlset>", "utf16le")],
    ["feed", '<rss version="2.0">'],
    ["feed", '<feed xmlns="http://www.w3.org/2005/Atom">'],
    ["feed", '<rdf:RDF xmlns="http://purl.org/rss/1.0/">'],
    ["feed", JSON.stringify(JSON_FEED)],
    ["llms.txt", "# Orchard\n\n> Notes.\n\n## Docs\n\n- [Soil](/soil.md): what to add\n"],
    [undefined, "# Orchard\n\nOne line.\n\nAnother.\n\n- [Soil](/soil.md)\n"],
    [undefined, "<html><body><pre><urlset></pre>"],
    [undefined, '<?xml version="1.0"?><catalogue><feed>oats</feed></catalogue>'],
    [undefined, '<rdf:RDF xmlns:owl="http://www.w3.org/2002/07/owl#">'],
    [undefined, "https://a.test/a is where we are"],
    [undefined, '{"items": [{"url": "/a"}]}'],
    [undefined, ""],
  ])("as %s: case %#", (format, body) => expect(listFormatOf(Buffer.from(body), at("/list"))).toBe(format));

  it("but llms-full.txt by its name, unless it is a site's page for unknown paths", () => {
    expect(listFormatOf(Buffer.from("All our prose."), at("/docs/llms-full.txt"))).toBe("llms.txt");
    expect(listFormatOf(Buffer.from("<!DOCTYPE html><p>Home"), at("/llms.txt"))).toBeUndefined();
  });
});

describe("a feed's entries and next page", () => {
  it.each([
    ["JSON Feed", JSON.stringify(JSON_FEED)],
    [
      "Atom",
      '<feed><link rel="next" href="?page=2"/><entry><link rel="next" href="/no"/><link href="/a"/></entry></feed>',
    ],
    [
      "RSS",
      '<rss><atom:link rel="next" href="?page=2"/><item><guid>https://a.test/?p=1</guid><link>/a</link></item></rss>',
    ],
    [
      "RSS with permalinks",
      `<rss><atom:link rel="prev-archive" href="?page=2"/><item><guid>https://a.test/a</guid></item>
       <item><guid isPermaLink="false">https://a.test/no</guid></item></rss>`,
    ],
  ])("are read from %s", async (_format, body) => {
    expect(await parseSitemap(Buffer.from(body), at("/feed"), { maxBytes: 10_000 })).toEqual({
      pages: ["https://a.test/a"],
      sitemaps: [],
      next: "https://a.test/feed?page=2",
    });
  });
});
