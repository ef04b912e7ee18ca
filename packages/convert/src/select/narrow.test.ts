import { DEFAULT_SCRAPE_OPTIONS } from "@longline/core";
import { describe, expect, it } from "vitest";
import { type ConversionOptions, checkSelector, checkXpath, convert } from "../index.ts";

const PAGE = `<title>Log</title><nav>Menu</nav><p id="top">The tide turned at dawn, and the crew hauled the line aboard.</p>
  <article>One<p class="ad">Ad</p><article>Two<br>Three</article></article>
  <ol><li><a href="/a">A</a><li><a href="/b" title="Bee">B</a></ol>
  <table><tr><th>Fish<th>Boxes<tr><td>Cod<td>4</table><pre><code>a\n  b</code></pre>`;

const run = (options: Partial<ConversionOptions>, html = PAGE) =>
  convert(
    { bytes: Buffer.from(html), url: "https://a.test/", contentType: "text/html" },
    { ...DEFAULT_SCRAPE_OPTIONS, ...options },
  );

describe("narrowing a page", () => {
  it.each([
    [{ includeTags: ["article", "nav"], excludeTags: [".ad", "br", "article article"] }, "Menu\n\nOne"],
    [{ includeTags: ["title"] }, "Log"],
    [{ cssSelector: "ol > li" }, "1. [A](https://a.test/a)\n2. [B](https://a.test/b)"],
    [{ cssSelector: "table > tbody > tr" }, "| Fish | Boxes |\n| --- | --- |\n| Cod | 4 |"],
    [{ cssSelector: "td" }, "Cod\n\n4"],
    [{ cssSelector: "pre code" }, "```\na\n  b\n```"],
    [{ cssSelector: "article", includeTags: ["p"] }, "Ad"],
    [{ xpath: "/html/body/table/tbody/tr[2]/td[last()] | //NAV" }, "Menu\n\n4"],
    [{ xpath: "//article[contains(text(), 'Two')]/text()" }, "Two\n\nThree"],
    [{ xpath: "(//a)[2]/@title | //a/@href" }, "/a\n\n/b\n\nBee"],
    [{ xpath: "//a/@href", excludeTags: ["li:first-child"] }, "/b"],
    [{ xpath: "//@title/../text() | id('top')/preceding-sibling::*" }, "Menu\n\nB"],
    [{ xpath: "concat(count(//li), ' items')" }, "2 items"],
  ])("with %j gives %j", async (options, markdown) => {
    expect(await run(options)).toMatchObject({ content: { markdown }, warnings: [] });
  });

  it("gives nested matches once", async () => {
    expect((await run({ includeTags: ["article"] })).content.markdown?.match(/Two/g)).toHaveLength(1);
  });

  it.each([
    [{ includeTags: ["video"] }, "includeTags"],
    [{ cssSelector: "video" }, "cssSelector"],
    [{ xpath: "//video" }, "xpath"],
    [{ cssSelector: "nav", xpath: "//table" }, "cssSelector and xpath"],
  ])("with %j leaves nothing, and says why", async (options, cause) => {
    expect(await run(options)).toMatchObject({ content: { markdown: "" }, warnings: [expect.stringContaining(cause)] });
  });

  it("never brings back what was excluded", async () => {
    expect((await run({ excludeTags: ["body"] })).content.markdown).toBe("");
  });

  it("selects 50,000 nodes with an xpath", async () => {
    const { content } = await run({ xpath: "//p[text()]" }, "<p>x".repeat(50_000));
    expect(content.markdown?.split("\n\n")).toHaveLength(50_000);
  });

  it("refuses an xpath that would run without end", async () => {
    await expect(run({ xpath: "//*[//*[//*[//*]]]" }, "<p>x".repeat(500))).rejects.toMatchObject({
      code: "invalid_request",
      message: expect.stringContaining("too many steps"),
    });
  });
});

describe("a selector", () => {
  it.each(["article > p.lead", "a[href$='.pdf'], #x", "div:not(.ad):has(p)", "li:nth-child(2n)", "p:contains(a)"])(
    "%s is valid",
    (selector) => {
      expect(checkSelector(selector)).toBeNull();
    },
  );

  it.each(["", "div[", "<div>", "div >", "p:nonsense", "p::before", "a,,b"])("%j is refused", async (selector) => {
    expect(checkSelector(selector)).toMatch(/\w/);
    await expect(run({ excludeTags: [selector] })).rejects.toMatchObject({ code: "invalid_request" });
  });
});

describe("an xpath", () => {
  it.each(["//a[@b and (c or not(d))]", "//p[. = 'f(x): $1']/following::text()"])("%s is valid", (xpath) => {
    expect(checkXpath(xpath)).toBeNull();
  });

  it.each(["", "//a[", "div.lead > ", "//a[ends-with(., 'x')]", "//a/sibling::b", "//svg:g", "//a[$b]", "count()"])(
    "%j is refused",
    async (xpath) => {
      expect(checkXpath(xpath)).toMatch(/\w/);
      await expect(run({ xpath })).rejects.toMatchObject({ code: "invalid_request" });
    },
  );
});
