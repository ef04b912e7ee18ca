import { DEFAULT_SCRAPE_OPTIONS } from "@longline/core";
import { describe, expect, it } from "vitest";
import { checkSelector, type ExtractionOptions, extract } from "./index.ts";

const run = (html: string, options: Partial<ExtractionOptions> = {}, contentType = "text/html") =>
  extract(
    { bytes: Buffer.from(html), url: "https://a.test/a/b", contentType },
    { ...DEFAULT_SCRAPE_OPTIONS, ...options },
  );
const markdownOf = async (html: string, options?: Partial<ExtractionOptions>) =>
  (await run(html, options)).content.markdown;

describe("formats", () => {
  it("are given only when asked for", async () => {
    const html = "<title>T</title><p>é &lt; <a href=x>x</a><script>go()</script></p>";
    expect(await run(html, { formats: [] })).toEqual({
      content: {},
      metadata: { title: "T" },
      warnings: [],
      discovered: [],
    });
    expect((await run(html, { formats: ["html", "rawHtml"] })).content).toEqual({
      html: '<p>é &lt; <a href="https://a.test/a/x">x</a></p>',
      rawHtml: html,
    });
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
    ["<header>Site</header><article><header>Head</header>Text</article><footer>End</footer>", "Head\n\nText"],
    ["<header>Site<main>Text<nav>Menu</nav></main>", "Text"],
    ['<div class="has-sidebar">Text</div><div class="sidebar">More</div>', "Text"],
    ["<main></main><p>Text</p>", "Text"],
    ["<nav>Only a menu</nav>", "Only a menu"],
    ['<frameset><frame src="a"><noframes><p>No frames</p></noframes></frameset>', "No frames"],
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

  it("obeys includeTags and excludeTags together, with nested matches once and in page order", async () => {
    const html = '<nav>Menu</nav><p>No</p><article>A<p class="ad">Ad</p><article>B</article></article>';
    const options = { includeTags: ["article", "nav"], excludeTags: [".ad"] };
    expect(await markdownOf(html, options)).toBe("Menu\n\nA\n\nB");
  });

  it("is empty, with a warning, when includeTags matches nothing", async () => {
    expect(await run("<p>Text</p>", { includeTags: ["table"] })).toMatchObject({
      content: { markdown: "" },
      warnings: [expect.stringContaining("includeTags")],
    });
  });

  it("keeps a base64 image only when asked to", async () => {
    const html = '<img alt="Logo" src="data:image/png;base64,AAAA">';
    expect(await markdownOf(html)).toBe("Logo");
    expect(await markdownOf(html, { removeBase64Images: false })).toBe("![Logo](data:image/png;base64,AAAA)");
  });
});

it.each([
  ['<pre class="language-js">a_b\n\n\n\n  ```</pre>', "````js\na_b\n\n\n\n  ```\n````"],
  ["<pre><div>a</div><div>  b</div></pre>", "```\na\n  b\n```"],
  [
    "<table><caption>Cap</caption><tr><td>a<td><td>c<tr><td colspan=2>x|y<td><p>1<p>2</table>",
    "Cap\n\n| a |  | c |\n| --- | --- | --- |\n| x\\|y |  | 1 2 |",
  ],
  ["<table></table><p>After", "After"],
  ["<table><tr><td><h1>Title</h1><td><pre>code</pre></table>", "# Title\n\n```\ncode\n```"],
  ['<a href="/x"><div><img src="i.png"></div></a>', "[![](https://a.test/a/i.png)](https://a.test/x)"],
  ['<a href="/My File (1).pdf">f</a>', "[f](https://a.test/My%20File%20\\(1\\).pdf)"],
  ['<img src="data:image/gif;base64,AA" data-src="/real.png">', "![](https://a.test/real.png)"],
  ["1999<sub>7</sub>", "1999<sub>7</sub>"],
])("%j is written as %j", async (html, markdown) => {
  expect(await markdownOf(html)).toBe(markdown);
});

describe("a selector", () => {
  it.each(["article > p.lead", "a[href$='.pdf'], #x", "div:not(.ad):has(p)", "li:nth-child(2n)"])(
    "%s is valid",
    (selector) => expect(checkSelector(selector)).toBeNull(),
  );

  it.each(["", "div[", "<div>", "div >", "p:nonsense", "p::before", "a,,b"])("%j is refused", async (selector) => {
    expect(checkSelector(selector)).toMatch(/\w/);
    await expect(run("<p>x", { excludeTags: [selector] })).rejects.toMatchObject({ code: "invalid_request" });
  });
});
