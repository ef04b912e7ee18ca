import { describe, expect, it } from "vitest";
import { parseHtml } from "./html/parse.ts";
import { readMetadata } from "./metadata.ts";

const read = (html: string) => readMetadata(parseHtml(html), "https://a.test/docs/");
const meta = (name: string, content: string) => `<meta name="${name}" content="${content}">`;

describe("metadata", () => {
  it("has the named fields, with absolute URLs", () => {
    const { metadata } = read(`<html lang="de"><title> A &amp;\n B </title>
      <link rel="Shortcut Icon" href="/i.ico"><link rel="canonical" href="a">${meta("Description", "About")}
      <meta property="og:image" content="p.png"><meta property="og:locale:alternate" content="fr_FR">
      <meta property="article:published_time" content="2024-01-02">`);
    expect(metadata).toEqual({
      title: "A & B",
      language: "de",
      description: "About",
      favicon: "https://a.test/i.ico",
      canonicalUrl: "https://a.test/docs/a",
      ogImage: "https://a.test/docs/p.png",
      ogLocaleAlternate: ["fr_FR"],
      publishedTime: "2024-01-02",
      "og:image": "p.png",
      "og:locale:alternate": "fr_FR",
      "article:published_time": "2024-01-02",
    });
  });

  it("takes the title from the document's own title element", () => {
    const html = `<svg><title>Icon</title></svg>${meta("title", "Tag")}<title>Own</title><title>Second</title>`;
    expect(read(html).metadata).toEqual({ title: "Own" });
  });

  it("keeps named fields single and lists other repeated tags", () => {
    const html = ["description", "robots", "author"].map((name) => meta(name, "a") + meta(name, "b")).join("");
    expect(read(html).metadata).toEqual({ description: "a", robots: "a, b", author: ["a", "b"] });
  });

  it("never lets a tag take a reserved name in any spelling", () => {
    const names = [
      "statusCode",
      "status_code",
      "url",
      "error",
      "source_url",
      "og_title",
      "num_pages",
      "cacheState",
      "quality",
      "json_ld",
    ];
    const { metadata } = read([...names, "__proto__", "__proto__", "toString"].map((name) => meta(name, "x")).join(""));
    expect(metadata).toStrictEqual({});
  });

  it("is bounded, says so, and still finds the named fields", () => {
    const many = Array.from({ length: 600 }, (_, index) => meta(`tag${index}`, "x")).join("");
    const { metadata, warnings } = read(many + meta("description", "d".repeat(20_000)));
    expect(Object.keys(metadata)).toHaveLength(501);
    expect(metadata.description).toHaveLength(8192);
    expect(warnings).toEqual([expect.stringContaining("100 meta tags")]);
    expect(JSON.stringify(read(meta("big", "x".repeat(8000)).repeat(100)).metadata).length).toBeLessThan(140_000);
  });
});

describe("JSON-LD", () => {
  const script = (json: unknown) =>
    `<script type="application/ld+json">${typeof json === "string" ? json : JSON.stringify(json)}</script>`;

  it("is listed, and fills the fields that tags leave empty from what describes the page itself", () => {
    const graph = {
      "@graph": [
        { "@type": "WebSite", description: "The site" },
        { "@type": "WebPage", description: "Cod &amp; ling", datePublished: "2020-01-01" },
        {
          "@type": ["NewsArticle"],
          author: [{ "@id": "#a" }, "Bo"],
          datePublished: "2024-01-02",
          dateModified: "2024",
        },
        { "@type": "Person", "@id": "#a", name: "Ann" },
      ],
    };
    expect(read(script(graph) + script([{ a: 1 }, 2]) + meta("article:modified_time", "2025")).metadata).toEqual({
      jsonLd: [graph, { a: 1 }],
      author: "Ann, Bo",
      description: "Cod & ling",
      publishedTime: "2024-01-02",
      modifiedTime: "2025",
      "article:modified_time": "2025",
    });
  });

  it("never puts anything but a string in a named field", () => {
    const block = { "@type": "Article", description: { a: 1 }, datePublished: 2024, author: [null, { name: [] }] };
    expect(read(script(block)).metadata).toEqual({ jsonLd: [block] });
  });

  it.each([
    ['//<![CDATA[\n{"a": "http://b"};\n//]]>', "http://b"],
    ['<!-- {"a": "b,]", /* c */ } -->', "b,]"],
    ['{"a": "one\n\ttwo"}', "one\n\ttwo"],
    ['{"a": "it\\\'s \\d \\"q\\""}', 'it\'s \\d "q"'],
    ['{"a": "b\\u0000\\ud800"}', "b\ufffd"],
  ])("is read from the sloppy %j", (json, value) => {
    expect(read(script(json)).metadata.jsonLd).toEqual([{ a: value }]);
  });

  it("leaves out what is unreadable, and says when a block is too large or deep", () => {
    const deep = `${'{"a":'.repeat(10_000)}1${"}".repeat(10_000)}`;
    const { metadata, warnings } = read(["{oops", { a: "x".repeat(300_000) }, deep, { b: 1 }].map(script).join(""));
    expect(metadata.jsonLd).toEqual([{ b: 1 }]);
    expect(warnings).toEqual([expect.stringContaining("2 blocks")]);
  });
});
