import { DEFAULT_SCRAPE_OPTIONS } from "@longline/core";
import { describe, expect, it } from "vitest";
import { convert } from "../convert.ts";
import { parseHtml } from "../html/parse.ts";
import { createDescriber } from "./features.ts";
import model from "./model.json" with { type: "json" };
import { outlineOf } from "./outline.ts";
import { Row } from "./row.ts";
import { modelOf } from "./score.ts";
import { surveyOf } from "./survey.ts";

async function markdownOf(html, options = {}) {
  const source = { bytes: Buffer.from(html), url: "https://example.test/page", contentType: "text/html" };
  return (await convert(source, { ...DEFAULT_SCRAPE_OPTIONS, ...options })).content.markdown;
}

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join("");
const paragraph = (index) =>
  `<p>On day ${index} the boats left the harbour before dawn, and the crews baited their lines while the tide turned. ` +
  "By noon the catch was iced, weighed and on its way to the market in town.</p>";
const STORY = `<h1>A season at sea</h1>${times(6, paragraph)}`;
const MENU = ["Home", "Products", "Pricing", "Contact"]
  .map((name) => `<li><a href="/${name}">${name}</a></li>`)
  .join("");

const bare = (body) => `<!doctype html><html><head><title>A season at sea</title></head><body>${body}</body></html>`;
/** Enough of a template that the model decides, rather than the rules for plain pages. */
const templated = (body) =>
  bare(`
    <div class="top"><ul class="links">${times(30, (n) => `<li class="l${n}"><a href="/s/${n}">Section ${n}</a></li>`)}</ul></div>
    ${body}
    <div class="site-footer"><p class="legal">© 2026 Harbour Press. All rights reserved. <a href="/p">Privacy policy</a></p></div>`);

function expectStory(markdown) {
  expect(markdown).toContain("# A season at sea");
  for (let day = 0; day < 6; day++) expect(markdown).toContain(`On day ${day} the boats`);
  expect(markdown).not.toMatch(/Section \d|All rights reserved|Pricing/);
}

describe.each([
  ["a plain page", bare],
  ["a templated page", templated],
])("the main content of %s", (_, page) => {
  it.each(["has-sidebar", "elementor-widget", "sidebar-layout", "nav-open ad-free", "comments-enabled share-wrap"])(
    "is kept inside class=%s",
    async (name) => expectStory(await markdownOf(page(`<nav>${MENU}</nav><div class="${name}">${STORY}</div>`))),
  );

  it("keeps an article's own header, and not the site's", async () => {
    const article = `<article><header><h1>A season at sea</h1></header>${times(6, paragraph)}</article>`;
    const markdown = await markdownOf(page(`<header><p>Harbour Press</p><ul>${MENU}</ul></header>${article}`));
    expectStory(markdown);
    expect(markdown).not.toContain("Harbour Press");
  });

  it.each(["header", "nav", "aside", 'div role="banner"'])(
    "is kept inside a <%s> that was never closed",
    async (tag) => {
      expectStory(await markdownOf(page(`<${tag}><nav>${MENU}</nav><main>${STORY}</main>`)));
    },
  );

  it.each(["navigation", "banner", "contentinfo", "complementary"])("leaves out role=%s", async (role) => {
    const region = `<div role="${role}"><p>Furniture can be wordy too, and may run to a whole sentence or more.</p></div>`;
    const markdown = await markdownOf(page(`<main>${STORY}${region}</main>`));
    expectStory(markdown);
    expect(markdown).not.toContain("Furniture");
  });

  it("has neither the desktop nor the mobile copy of a menu", async () => {
    expectStory(
      await markdownOf(page(`<ul class="wide">${MENU}</ul><ul class="narrow">${MENU}</ul><div>${STORY}</div>`)),
    );
  });

  it("leaves out a cookie notice, share buttons, related links and comments", async () => {
    const markdown = await markdownOf(
      page(`
        <div class="cookie-banner"><p>We use cookies to improve your experience. By going on you accept them.</p></div>
        <article>${STORY}<div class="share"><a href="/t">Share on Twitter</a></div></article>
        <div class="related"><h2>Related posts</h2><a href="/o">Another story</a></div>
        <div id="comments"><div class="comment"><p>Great post, thanks so much for sharing it with all of us!</p></div></div>`),
    );
    expectStory(markdown);
    expect(markdown).not.toMatch(/cookies|Twitter|Related|Great post/);
  });

  it("survives <noscript> inside <noscript>", async () => {
    const notice = "<noscript><noscript><img src=/p.gif></noscript>Please enable JavaScript.</noscript>";
    const markdown = await markdownOf(page(`${notice}<article>${STORY}</article>`));
    expectStory(markdown);
    expect(markdown).not.toContain("JavaScript");
  });

  it("is read from <noscript> when it is only there", async () => {
    expectStory(await markdownOf(page(`<div id="app"></div><noscript>${STORY}</noscript>`)));
  });

  it.each([
    ['<main><template id="B:0"></template><p>Loading…</p></main>', ' id="S:0"'],
    ['<div id="shell">Loading…</div>', ""],
  ])("is the streamed article, not the shell %s", async (shell, id) => {
    const markdown = await markdownOf(page(`${shell}<div hidden${id}><article>${STORY}</article></div>`));
    expectStory(markdown);
    expect(markdown).not.toContain("Loading");
  });

  it("leaves out hidden text, but not a closed panel", async () => {
    const extras = `<p hidden>Secret one</p><p style="display: none">Secret two</p><span class="sr-only">Secret three</span>
      <div role="tabpanel" hidden>${paragraph(77)}</div>`;
    const markdown = await markdownOf(page(`<article>${STORY}${extras}${paragraph(8)}</article>`));
    expect(markdown).toContain("On day 77");
    expect(markdown).not.toContain("Secret");
  });

  it("keeps headings, code, tables, pictures and short items", async () => {
    const parts = `<h2>Gear</h2><ul><li>Hooks</li><li>Bait</li></ul><pre>haul --all</pre>
      <table><tr><th>Boat</th><th>Kg</th></tr><tr><td>Ada</td><td>12</td></tr></table><p><img src="/a.jpg" alt="Ada"></p>`;
    const markdown = await markdownOf(page(`<article>${STORY}${parts}${paragraph(8)}</article>`));
    for (const part of ["## Gear", "- Hooks", "- Bait", "```\nhaul --all\n```", "| Ada | 12 |", "![Ada]"]) {
      expect(markdown).toContain(part);
    }
  });

  it("keeps the answers of a closed accordion", async () => {
    const item = (n) =>
      `<h3><button aria-controls="a${n}">Question ${n}?</button></h3><div id="a${n}" hidden>${paragraph(n)}</div>`;
    const markdown = await markdownOf(page(`<main><h1>Help</h1>${times(4, item)}</main>`));
    expect([markdown.match(/Question/g).length, markdown.match(/On day/g).length]).toEqual([4, 4]);
  });

  it("keeps a price that is set in pieces inside a form", async () => {
    const price = '<span class="a-offscreen">$19.99</span><span aria-hidden="true"><b>$</b><b>19</b><b>99</b></span>';
    const markdown = await markdownOf(
      page(`<main><h1>Kettle</h1><form><p>${price}</p></form>${times(3, paragraph)}</main>`),
    );
    expect(markdown).toContain("# Kettle\n\n$19.99\n");
  });

  it("keeps a restaurant's menu and a cookie recipe", async () => {
    const dishes = times(
      6,
      (n) => `<div class="menu-item"><h3>Soup ${n}</h3><p>With leeks, barley and smoked haddock.</p></div>`,
    );
    const recipe = '<div class="cookie-recipe"><h2>Ingredients</h2><ul><li>Butter</li><li>Oats</li></ul></div>';
    const markdown = await markdownOf(
      page(`<main>${STORY}<div class="menu">${dishes}</div>${recipe}${paragraph(9)}</main>`),
    );
    expect(markdown.match(/Soup/g)).toHaveLength(6);
    expect(markdown).toContain("- Oats");
  });

  it("reads the icons of a comparison table, and a button in a sentence", async () => {
    const row = '<td>SSO<td><svg aria-label="No"></svg><td><svg></svg><span class="sr-only">Included</span>';
    const table = `<table><tr><th>Feature<th>Free<th>Pro<tr>${row}</table><p>Press <button>Save</button> to finish.</p>`;
    const markdown = await markdownOf(page(`<article>${STORY}${table}${paragraph(9)}</article>`));
    expect(markdown).toContain("| SSO | No | Included |");
    expect(markdown).toContain("Press Save to finish.");
  });

  it("is the navigation, when the main region is an index", async () => {
    const links = times(30, (n) => `<li><a href="/g/${n}">Guide to knot ${n}</a>`);
    const markdown = await markdownOf(page(`<main><h1>Guides</h1><p>Pick one.</p><nav><ul>${links}</ul></nav></main>`));
    expect(markdown.match(/Guide to knot/g)).toHaveLength(30);
  });

  it("is all of a long manual, repeated notes included", async () => {
    const entry = (n) => `<section id="cookie-${n}"><h2>haul_${n}</h2><dl><dt><code>haul_${n}(line)</code></dt>
      <dd><p>Hauls line ${n} and returns what was on its hooks.</p><p>New in version 3.</p></dd></dl></section>`;
    const markdown = await markdownOf(page(`<div role="main"><h1>Reference</h1>${times(300, entry)}</div>`));
    expect(markdown.match(/Hauls line/g)).toHaveLength(300);
    expect(markdown.match(/New in version 3/g)).toHaveLength(300);
  });

  it("is the listing, when that is mostly links", async () => {
    const cards = times(
      24,
      (n) => `<li class="product"><a href="/i/${n}">Brass swivel size ${n}</a> <span>$${n}.50</span></li>`,
    );
    const markdown = await markdownOf(
      page(`<nav>${MENU}</nav><main><h1>Swivels</h1><ul class="grid">${cards}</ul></main>`),
    );
    expect(markdown.match(/Brass swivel/g)).toHaveLength(24);
    expect(markdown).not.toContain("Pricing");
  });

  it.each([
    [
      "ja",
      "漁船は夜明け前に港を出て、潮が変わるあいだに乗組員は縄に餌を付けた。昼までに魚は氷詰めにされ、町の市場へ運ばれた。",
    ],
    ["zh", "渔船在黎明前离开港口，船员们趁着潮水转向给鱼线装上鱼饵。到了中午，渔获已经加冰称重，运往镇上的市场。"],
    ["th", "เรือออกจากท่าก่อนรุ่งสาง และลูกเรือเกี่ยวเหยื่อระหว่างที่น้ำเปลี่ยนทิศ พอถึงเที่ยงปลาก็ถูกส่งไปยังตลาดในเมือง"],
    [
      "ru",
      "Лодки вышли из гавани до рассвета, и команды наживляли ярусы, пока менялся прилив. К полудню улов был на рынке.",
    ],
    [
      "de",
      "Die Boote verließen den Hafen vor Tagesanbruch, und die Mannschaften beköderten ihre Leinen, als die Tide kenterte.",
    ],
  ])("is found in %s", async (language, text) => {
    const html = page(`<nav>${MENU}</nav><div><h1>1</h1>${times(5, (n) => `<p>${n} ${text}</p>`)}</div>`);
    const markdown = await markdownOf(html.replace("<html>", `<html lang="${language}">`));
    expect(markdown.split(text)).toHaveLength(6);
    expect(markdown).not.toMatch(/Section \d|Pricing/);
  });
});

describe("a page with little on it", () => {
  it("keeps its few words, and still loses its furniture", async () => {
    const footer =
      "<footer>Harbour Press is a trading name of a company with a much longer legal notice than this.</footer>";
    expect(await markdownOf(bare(`<nav>${MENU}</nav><main><p>Closed today.</p></main>${footer}`))).toBe(
      "Closed today.",
    );
  });

  it("is kept when it is an index of links", async () => {
    const markdown = await markdownOf(
      bare(`<h1>Index</h1><ul>${times(40, (n) => `<li><a href="/${n}">Chapter ${n}</a>`)}</ul>`),
    );
    expect(markdown.match(/Chapter/g)).toHaveLength(40);
  });

  it("keeps a list of links under its own heading", async () => {
    const books = times(10, (n) => `<li><a href="/b/${n}">Book ${n}</a>`);
    expect((await markdownOf(bare(`${STORY}<h2>Books</h2><ul>${books}</ul>`))).match(/\[Book/g)).toHaveLength(10);
  });

  it.each(["nav", "footer", "aside", 'div class="sidebar"'])("is kept whole when all of it is a <%s>", async (tag) => {
    expect(await markdownOf(bare(`<${tag}>Opening hours: nine to five`))).toBe("Opening hours: nine to five");
  });
});

describe("includeTags with excludeTags", () => {
  it("applies both, and shows nested matches once", async () => {
    const html = bare('<p>Outside</p><article><p>One</p><p class="ad">Buy</p><article><p>Two</p></article></article>');
    expect(await markdownOf(html, { includeTags: ["article"], excludeTags: [".ad"] })).toBe("One\n\nTwo");
  });
});

describe("the shipped model", () => {
  it("was trained on the features that the code computes", () => {
    const survey = surveyOf(outlineOf(parseHtml("<p>Text</p>")), { url: "", metadata: {} }, modelOf(model).lexicons);
    const names = [];
    createDescriber(survey)(survey.blocks[0], new Row(new Float32Array(1_000), names));
    expect(names).toEqual(model.forest.features);
  });
});
