import { DEFAULT_SCRAPE_OPTIONS } from "@longline/core";
import { describe, expect, it } from "vitest";
import { type ConversionOptions, convert } from "./index.ts";

const run = (html: string, options: Partial<ConversionOptions> = {}, contentType = "text/html") =>
  convert(
    { bytes: Buffer.from(html), url: "https://a.test/a/b", contentType },
    { ...DEFAULT_SCRAPE_OPTIONS, ...options },
  );
const markdownOf = async (html: string, options?: Partial<ConversionOptions>) =>
  (await run(html, options)).content.markdown;

describe("formats", () => {
  it("are given only when asked for", async () => {
    const html = "<title>T</title><p>é &lt; <a href=x>x</a><script>go()</script></p>";
    expect(await run(html, { formats: [] })).toEqual({
      kind: "html",
      content: {},
      metadata: { title: "T" },
      quality: "appShell",
      warnings: [expect.any(String)],
      discovered: [],
    });
    expect((await run(html, { formats: ["html", "rawHtml"] })).content).toEqual({
      html: '<p>é &lt; <a href="https://a.test/a/x">x</a></p>',
      rawHtml: html,
    });
  });

  it("include plain text, and chunks without the Markdown that they are cut from", async () => {
    const { content } = await run("<p>A <b>bold</b> move", { formats: ["plainText"], chunks: { type: "topic" } });
    expect(content).toEqual({ plainText: "A bold move", chunks: [{ content: "A **bold** move", index: 0 }] });
  });

  it("list each image of the whole page once, at its real address", async () => {
    const html = `<meta property="og:image" content="/og.png"><nav><img src="logo.png"></nav><img src="logo.png">
      <img src="data:image/gif;base64,AA" data-src="/lazy.png"><img src="data:image/png;base64,AA"><img>
      <video poster="//b.test/p.jpg"></video><div style="background: #fff url('/b (1).png')"></div>`;
    const { images } = (await run(html, { formats: ["images"] })).content;
    expect(images?.map((url) => url.replace("https://a.test", ""))).toEqual([
      "/og.png",
      "/a/logo.png",
      "/lazy.png",
      "https://b.test/p.jpg",
      "/b%20(1).png",
    ]);
  });

  it("list the attributes that were asked for", async () => {
    const attributes = [
      { selector: "li", attribute: "ID" },
      { selector: "li", attribute: "constructor" },
    ];
    const { content } = await run('<li id="a&amp;b"><li><li data-id=c><li id>', {
      formats: ["attributes"],
      attributes,
    });
    expect(content.attributes).toEqual([
      { ...attributes[0], values: ["a&b", "c", ""] },
      { ...attributes[1], values: [] },
    ]);
  });

  it("of a PDF that is not to be parsed are its bytes in base64", async () => {
    const page = await run("%PDF-1.7", { formats: ["markdown", "links"], pdf: { parse: false } });
    expect(page).toMatchObject({ kind: "pdf", warnings: [expect.stringContaining("links")] });
    expect(page.content).toEqual({ markdown: btoa("%PDF-1.7") });
  });

  it("of plain text show it as text, and say that selectors do not apply", async () => {
    const page = await run("a <b>", { formats: ["html", "links"], includeTags: ["p"] }, "text/plain");
    expect(page.content).toEqual({ html: "<pre>a &lt;b></pre>", links: [] });
    expect(page.warnings).toEqual([expect.stringContaining("not HTML")]);
  });
});

describe("links", () => {
  it("honour <base> in Markdown, in links and in discovery", async () => {
    const page = await run('<base href="/"><a href="c.php">c</a>', { formats: ["markdown", "links"], discover: true });
    expect(page.content).toEqual({ markdown: "[c](https://a.test/c.php)", links: ["https://a.test/c.php"] });
    expect(page.discovered).toEqual(["https://a.test/c.php"]);
  });

  it("are discovered once each on the whole page, whatever is cut from the content", async () => {
    const html = `<base href="javascript:x"><meta http-equiv="Refresh" content="0; URL='/next'">
      <nav><a href="/guide#setup">1</a><a href="/guide">2</a></nav><map><area href="area"></map>
      <a href="mailto:a@a.test">3</a><a href="http://[bad">4</a><a href="#/route">5</a>
      <iframe src="/inner"></iframe><frame src="//b.test/">`;
    const { discovered, content } = await run(html, { discover: true, formats: ["links"], excludeTags: ["nav"] });
    const paths = (urls: string[] = []) => urls.map((url) => url.replace("https://a.test", ""));
    expect(paths(discovered)).toEqual(["/next", "/guide", "/a/area", "/a/b#/route", "/inner", "https://b.test/"]);
    expect(paths(content.links)).toEqual(["/guide", "/a/area", "/a/b#/route"]);
  });
});

describe("the content", () => {
  it.each([
    ["<main></main><p>Text</p>", "Text"],
    ["<nav>Only a menu</nav>", "Only a menu"],
    ['<frameset><frame src="a"><noframes><p>No frames</p></noframes></frameset>', "No frames"],
    ["<p hidden>Only hidden text</p>", "Only hidden text"],
    ["<textarea>Only a paste</textarea>", "Only a paste"],
    ["<html><head><title>T</title><p>No body tag", "No body tag"],
  ])("of %s is %j", async (html, markdown) => {
    expect(await markdownOf(html)).toBe(markdown);
  });

  it("is complete for a long page with no root element", async () => {
    expect((await markdownOf("<p>x</p>".repeat(5_000)))?.split("\n\n")).toHaveLength(5_000);
  });

  it("is the whole page without onlyMainContent", async () => {
    expect(await markdownOf("<nav>Menu</nav><main>Text</main>", { onlyMainContent: false })).toBe("Menu\n\nText");
  });

  it("is the same from either writer", async () => {
    for (const writer of ["direct", "turndown"] as const) {
      expect(await markdownOf("<h1>Title</h1><p>A <b>bold</b> move", { writer })).toBe("# Title\n\nA **bold** move");
    }
  });

  it("keeps a base64 image only when asked to", async () => {
    const html = '<img alt="Logo" src="data:image/png;base64,AAAA">';
    expect(await markdownOf(html)).toBe("Logo");
    expect(await markdownOf(html, { removeBase64Images: false })).toBe("![Logo](data:image/png;base64,AAAA)");
  });
});
