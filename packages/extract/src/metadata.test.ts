import { describe, expect, it } from "vitest";
import { readMetadata } from "./metadata.ts";
import { parseHtml } from "./parse.ts";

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
    const names = ["statusCode", "status_code", "url", "error", "source_url", "og_title", "num_pages", "cacheState"];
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
