import { describe, expect, it } from "vitest";
import { markdownOf, render, rendered, treeOf } from "./fixtures/convert.ts";
import { escapeHtml } from "./html.ts";
import { writeHtml, writePlainText } from "./index.ts";
import { writeWithTurndown } from "./turndown.ts";

describe("a list", () => {
  it.each([
    "<ul><li>a<ul><li>b<ol><li>c</li></ol></li></ul></li><li>d</li></ul>",
    '<ol start="9"><li><p>a</p></li><li><p>b</p><p>c</p><ul><li>d</li></ul></li></ol>',
    '<ul><li><p>a</p><ol start="3"><li>b</li></ol></li></ul>',
    "<ul><li>a</li></ul><ul><li>b</li></ul><ol><li>c</li></ol><ol><li>d</li></ol>",
    "<blockquote><p>a</p><blockquote><ul><li>b<br>c</li></ul></blockquote></blockquote><hr /><p>d</p>",
  ])("%s survives the round trip", (html) => {
    expect(rendered(html)).toBe(html);
  });

  it.each([
    ["<ul><li>a</li><ul><li>b</li></ul><li>c</ul>", "- a\n  - b\n- c"],
    ["<ul><div><li>a</li></div><li></li><div><li>b</li></div></ul>", "- a\n- b"],
    ["<ol>Steps<li>a</ol>", "Steps\n\n1. a"],
    ["<li>a</li><li>b</li>", "- a\n- b"],
    ["<ul><li><input type=checkbox checked> a<li><p><input type=checkbox>b</ul>", "- [x] a\n- [ ] b"],
    ["<dl><dt>Term<dd>Meaning<dt><code>f</code><dd><p>One<p>Two</dl>", "**Term**\n\nMeaning\n\n`f`\n\nOne\n\nTwo"],
    ["<dl><dt>1. A<dd><dl><dt>B</dl><dt>C</dl>", "- 1\\. A\n  - B\n- C"],
    [
      '<dl><dt class="sig"><em>class</em> F(<em>*a</em>)<a class="headerlink" href="#f">¶</a><dd>Text</dl>',
      "`class F(*a)`\n\nText",
    ],
  ])("%s is written as %j", (html, markdown) => {
    expect(markdownOf(html)).toBe(markdown);
  });

  it("keeps a number that jumps", () => {
    expect(rendered("<ol><li>a<li value=7>b<li>c</ol>")).toBe(
      '<ol><li>a</li></ol><ol start="7"><li>b</li><li>c</li></ol>',
    );
  });
});

describe("emphasis", () => {
  it.each([
    ["<b>one<br><br>two</b>", "<strong>one</strong></p><p><strong>two</strong>"],
    ["<i>one<br>two<div>three</div></i>", "<em>one</em><br><em>two</em></p><p><em>three</em>"],
    ["a<b> b </b>c<b></b><i> </i>d", "a <strong>b</strong> c d"],
    ["<b>a</b><b>b<strong>c</strong></b><i>d</i>", "<strong>abc</strong><em>d</em>"],
    ["<b><i>a</i></b> un<i>real</i>ly", "<em><strong>a</strong></em> un<em>real</em>ly"],
    ["<b>Note:</b>text", "<strong>Note</strong>:text"],
    ["これは<b>「強調」</b>です", "これは「<strong>強調</strong>」です"],
    ["<s>$9</s>$5 a<del>?</del>b", "<del>$9</del>$5 a<del>?</del>b"],
    ['<b style="font-weight:normal"><span style="font-weight:700">a</span> b</b>', "<strong>a</strong> b"],
    ["1999<sub>7</sub> 10<sup>3</sup>", "1999<sub>7</sub> 10<sup>3</sup>"],
  ])("%s renders as %s", (html, expected) => {
    expect(rendered(html)).toBe(`<p>${expected}</p>`);
  });
});

describe("text", () => {
  it.each([
    "snake_case, 2 * 3, 5*3, a_b_c and _private",
    "[unclosed, [1] and (a) [b]",
    "AT&T, a < b > c, <3, C:\\Users, ~5 to ~10, it`s $5 or $6!",
    "#1 seller | 1.5 - +2",
    "See https://b.test/a_b/~c?d=1&e=2.",
  ])("%s needs no backslash", (text) => {
    expect(markdownOf(escapeHtml(text))).toBe(text);
  });

  it.each([
    ...[
      "# a",
      "> a",
      "- a",
      "+ a",
      "* a",
      "1. a",
      "1) a",
      "---",
      "***",
      "===",
      "```",
      "~~~",
      "[a]: b",
      "[^a]: b",
      "[x] a",
    ],
    ...[
      "*a*",
      "__init__",
      "~~a~~",
      "`a`",
      "[x](y)",
      "![x](y)",
      "<div>",
      "<!-- a",
      "&amp; &#35;",
      "a\\*",
      "| - |",
      "a\\",
    ],
  ])("%s stays text wherever it stands", (text) => {
    const html = escapeHtml(text);
    const page = `<p>${html}</p><p>| a |<br>${html}<br>b</p><ul><li>${html}</li></ul><h2>${html}</h2>`;
    expect(rendered(page)).toBe(page);
  });

  it.each([
    ["a \n\t b&nbsp;&nbsp;c&#8203;d&shy;e", "a b cde"],
    ["a<span></span>b<i></i> c", "ab c"],
    ['<span style="display:block">a</span><span>b</span>', "a\n\nb"],
    ['<div style="display:flex"><span>a</span><span>b</span></div>', "a b"],
    ['<div style="white-space:pre-wrap">a\nb\n\nc</div>', "a  \nb\n\nc"],
    ["<button>Yes</button><button>No</button><label>Maybe</label>", "Yes No Maybe"],
    [
      '<span class="a">Acme</span><span class="b">Stove</span><span class="c">$1</span><span class="d">.99</span>',
      "Acme Stove $1.99",
    ],
    ["<span>Java</span><span>Script</span> <code>*a</code> 5*3", "JavaScript `*a` 5*3"],
    ["<q>a <q>b</q></q>", "“a ‘b’”"],
    ["<ruby>漢<rp>(</rp><rt>kan</rt><rp>)</rp>字<rt>ji</rt></ruby>", "漢(kan)字(ji)"],
    ["<details><summary>Why?</summary>Because</details>", "**Why?**\n\nBecause"],
    ['<figure><img src="i.png" alt="A"><figcaption>B</figcaption></figure>', "![A](https://a.test/i.png)\n\nB"],
  ])("%s is written as %j", (html, markdown) => {
    expect(markdownOf(html)).toBe(markdown);
  });
});

describe("the other writers", () => {
  const PAGE =
    "<h1>Title</h1><p>One <b>*two*</b><br>10<sup>3</sup></p><ol><li>a<ul><li>b</ul><li>c</ol>" +
    '<table><tr><th>A<th>B<tr><td><td>x|y</table><pre class="language-js">f(\n  1)</pre>';

  it("give plain text with paragraphs, items and rows on their lines", () => {
    expect(writePlainText(treeOf(PAGE))).toBe(
      "Title\n\nOne *two*\n10³\n\n1. a\n   - b\n2. c\n\nA\tB\n\tx|y\n\nf(\n  1)",
    );
  });

  it("give the same structure through Turndown", () => {
    expect(render(writeWithTurndown(treeOf(PAGE)))).toBe(rendered(PAGE));
  });

  it("give HTML with absolute URLs and nothing that runs", () => {
    const html = `<p class="a" onclick="go()">&lt;é<a href="x">x</a> <a href="java\nscript:go()">y</a></p><form action=" javascript:go()"></form><script>go()</script>`;
    expect(writeHtml(treeOf(html))).toBe(
      '<p class="a">&lt;é<a href="https://a.test/x">x</a> <span>y</span></p><form></form>',
    );
  });
});
