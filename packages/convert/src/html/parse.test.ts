import * as fc from "fast-check";
import { parse as parseAsBrowser } from "parse5";
import { describe, expect, it } from "vitest";
import { MAX_HTML_BYTES, MAX_NODES, MAX_OPEN_ELEMENTS, MAX_TREE_DEPTH } from "./limits.ts";
import { parseHtml } from "./parse.ts";
import { findElement, textOf } from "./tree.ts";

/** Writes a tree of ours or of parse5's, joining the text that a comment divides. */
function outline(node): string {
  if (node.type === "text" || node.nodeName === "#text") return node.data ?? node.value;
  const inside = ((node.content ?? node).childNodes ?? []).map(outline).join("");
  if (!node.tagName) return inside;
  const pairs = node.attrs?.map(({ name, value }) => [name, value]) ?? Object.entries(node.attribs);
  const attributes = pairs.map(([name, value]) => ` ${name.toLowerCase()}="${value}"`).sort();
  return `<${node.tagName.toLowerCase()}${attributes.join("")}>${inside}</>`;
}

const named = (root, name: string) => findElement(root, (element) => element.name === name);
const bodyOf = (html: string, options?) => named(parseHtml(html, options), "body").children.map(outline).join("");
function expectBrowsersTree(html: string): void {
  expect(outline(parseHtml(html))).toBe(outline(parseAsBrowser(`<!doctype html>${html}`)));
}

/** Gives the depth, and throws if a node's links disagree with its parent's children. */
function checkedDepth(node): number {
  let depth = 0;
  for (const [index, child] of (node.children ?? []).entries()) {
    const [prev = null, next = null] = [node.children[index - 1], node.children[index + 1]];
    if (child.parent !== node || child.prev !== prev || child.next !== next) throw new Error("Broken links");
    depth = Math.max(depth, 1 + checkedDepth(child));
  }
  return depth;
}

describe("the tree is a browser's", () => {
  it.each([
    "",
    "<title>a &amp; <b></title><meta name=a><div>ends the head</div>",
    "<html lang=de><head></head><link rel=a><body id=a>x</body></html><p>after<body id=b class=c>",
    "<p>a<p>b<div>c</div></p>d</br>e",
    "<ul><li>a<ul><li>b<li>c</ul><li><div>d<li>e</ul><dl><dt>f<dd>g<dt>h</dl>",
    "<select><optgroup><option>a<option>b<optgroup><option>c</select>d<select><option>e<input>f",
    "<h1>a<h2>b</h3>c",
    "<table><caption>a<col><td>b<th>c<tr><td>d<tfoot><tr><td>e</table>f",
    "<table>a<b>b<tr><td>c</td><div>d</div></tr></table>e",
    "<table><form><tr><td><table><tr><td>a</table>b</form><table></table></table>",
    "<div><table><tr><td>a</div>b</td></tr></table>c</div><td>d",
    "<span><div>a</span>b</div>c",
    "<a href=1>a<a href=2>b<div>c<a href=3>d</div>e",
    "<p><b>a<i>b<p>c</b>d</i>e",
    "<b>a<i>b<div>c<p>d</b>e</p>f</div>g",
    "<form><div>a<form>b</form>c</div>d",
    "<div/>a<br/>b<svg viewBox=1><path/><title>c</title><foreignObject><p>d</p></foreignObject></svg>e",
    "<svg><g><p>a<math><mi>b</mi><mspace/><![CDATA[<c>]]></math><svg><title>d</svg>e",
    "<ruby>a<rp>(<rt>b<rp>)</ruby><button>c<button>d<image src=e>",
    "<template><tr><td>a</td></tr></template><p>b",
    "<pre>\r\n\r\na\rb</pre><textarea>\n<b>&lt;</textarea><xmp><b>&lt;</xmp><plaintext></plaintext>",
    '<script>"</scripts><p>"</SCRIPT >a<style>/*<b>*/</style>b',
    '<script><!-- write("<script></script>") --></script>a<script><!-- --><script></script>b',
    "a<!-->b<!--->c<!-- > --!>d<!x>e<?y>f</ z>g</>h<![CDATA[i]]>j<!-- cut",
    "a < b <3 &copy c &notit; &#x1F600; &#128; &#0; &nope; 日本語 <",
    `<A HREF = "?a&copy=1&amp;b" href=2 c='"' d=e/f g/h ="i" é=ü constructor=j>k</a l=">"><p m="cut`,
  ])("for %j", expectBrowsersTree);

  it("for a long script", () => expectBrowsersTree(`<script>${"é\r\n".repeat(1_000)}</script>`));

  const soupOf = (pieces: string[], size: number) =>
    fc.array(fc.constantFrom(...pieces), { maxLength: size, size: "max" }).map((all) => all.join(""));
  const tagsOf = (names: string) => names.split(" ").flatMap((name) => [`<${name}>`, `</${name}>`]);

  it("for any order of blocks, lists and table parts", () => {
    const tags = tagsOf("p div span h1 h2 ul li dl dd dt blockquote button table tbody tr td th caption br hr");
    fc.assert(fc.property(soupOf([...tags, "a", "b", "c", "é"], 30), expectBrowsersTree), { seed: 1, numRuns: 2_000 });
  });

  it("for any broken syntax", () => {
    const pieces = [..."<>/=\"'!-?&;# \nxé", "<q", "</q", " x=", "<!--", "-->", "&amp", "&#6", "\r\n"];
    const soup = soupOf(pieces, 30).map((html) => `<body>${html}>`);
    fc.assert(fc.property(soup, expectBrowsersTree), { seed: 2, numRuns: 2_000 });
  });

  it("in its text and order, however formatting is misnested", () => {
    const soup = soupOf([...tagsOf("a b i font span p div li table tr td"), ..."123456"], 40);
    const textIn = (root) => outline(root).replace(/<.*?>/g, "");
    const check = (html: string) => {
      expect(textIn(parseHtml(html))).toBe(textIn(parseAsBrowser(`<!doctype html>${html}`)));
    };
    fc.assert(fc.property(soup, check), { seed: 3, numRuns: 2_000 });
  });

  it("or at least a sound one, for any tags and bytes at any depth", () => {
    const tags = tagsOf(
      "a b nobr p div li h1 form table tr td col select option svg math mi title desc template noscript script head body html",
    );
    const page = fc.tuple(
      fc.constantFrom(0, MAX_TREE_DEPTH - 5),
      soupOf([...tags, "x", "\0", "\xff", "<", "<!--"], 60),
    );
    const check = ([depth, soup]) => {
      const root = parseHtml(Buffer.from("<div>".repeat(depth) + soup, "latin1"));
      expect(checkedDepth(root)).toBeLessThanOrEqual(MAX_TREE_DEPTH + 3);
      expect(textOf(root)).not.toContain("\0");
    };
    fc.assert(fc.property(page, check), { seed: 4, numRuns: 2_000 });
  });
});

describe("unlike a browser, the parser", () => {
  it.each([
    ["<body><noscript><p>a</noscript>b", "<noscript><p>a</></>b"],
    ["<body><noscript><noscript><b>a</noscript>b</noscript>c", "<noscript><b>a</></>bc"],
    ["<head><noscript><img></noscript><title>a</title></head>b", "b"],
    ["<body><noscript><iframe/></noscript>a<iframe></iframe>", "<noscript><iframe></></>a<iframe></>"],
    ["<title>a<p>b", "<p>b</>"],
    ["<iframe><p>a", "<iframe></><p>a</>"],
    ["<script/><p>a", "<p>a</>"],
  ])("keeps the content of %j", (html, body) => {
    expect(bodyOf(html)).toBe(body);
  });

  it("drops an attribute named __proto__", () => {
    expect(named(parseHtml("<p __proto__=a id=b>"), "p").attribs).toStrictEqual({ id: "b" });
  });
});

it("closes an element at its slash in XHTML", () => {
  expect(bodyOf("<title/><a/>a<div/><![CDATA[<b>]]>", { xhtml: true })).toBe("<a></>a<div></><b>");
});

describe("limits", () => {
  it("flatten deep nesting and keep the text in order", () => {
    const numbers = Array.from({ length: 1_000 }, (_, index) => index);
    const root = parseHtml(numbers.map((n) => `<div>${n},`).join("") + numbers.map((n) => `${n};</div>`).join(""));
    expect(checkedDepth(root)).toBe(MAX_TREE_DEPTH + 3);
    expect(textOf(root)).toBe(`${numbers.join(",")},${numbers.join(";")};`);
  });

  it.each([
    ["levels of nesting", () => "<div>".repeat(MAX_OPEN_ELEMENTS + 1)],
    ["nodes", () => `<p><a href="${"x".repeat(MAX_NODES)}">${"<p>x".repeat(100)}`],
    ["bytes", () => Buffer.alloc(MAX_HTML_BYTES + 1)],
  ])("refuse too many %s by name", (unit, page) => {
    const refusal = { code: "response_too_large", message: expect.stringContaining(unit) };
    expect(() => parseHtml(page())).toThrow(expect.objectContaining(refusal));
  });
});
