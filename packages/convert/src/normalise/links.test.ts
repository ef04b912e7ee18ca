import { describe, expect, it } from "vitest";
import { markdownOf, rendered, treeOf } from "../write/fixtures/convert.ts";
import { writeMarkdown } from "../write/index.ts";

const short = (text: string) => text.replaceAll("https://a.test", "");

describe("a link", () => {
  it.each([
    ['<a href="/x"><div><img src="i.png"></div></a>', '<p><a href="/x"><img src="/i.png" alt="" /></a></p>'],
    ['<a href="/x"><div>One</div><p>two<br>three</p></a>', '<p><a href="/x">One two three</a></p>'],
    ['<a href="/x"><h3>Title</h3><p>Text</p></a>', '<h3><a href="/x">Title</a></h3><p>Text</p>'],
    ['<a href="/x">Top<ul><li>Item</ul></a>', '<p><a href="/x">Top</a></p><ul><li>Item</li></ul>'],
    ['<a href="/My File (1).pdf">f</a>', '<p><a href="/My%20File%20(1).pdf">f</a></p>'],
    ['<a href="/a)b?c&amp;copy;">f</a>', '<p><a href="/a)b?c&amp;copy;">f</a></p>'],
    ['<a href="/x"></a>a <a href=" JavaScript:go()">b</a> <a href="#">c</a> <a>d</a>', "<p>a b c d</p>"],
    ['Wow!<a href="/x">a] [1]</a>', '<p>Wow!<a href="/x">a] [1]</a></p>'],
    ['<a href="/x">a</a><span><a href="/y">b</a></span>', '<p><a href="/x">a</a> <a href="/y">b</a></p>'],
    ['<iframe src="/embed/1" title="Talk"></iframe><iframe src="/ad"></iframe>', '<p><a href="/embed/1">Talk</a></p>'],
    ['<video><source src="/v.mp4">No support</video>', '<p><a href="/v.mp4">v.mp4</a></p>'],
  ])("%s renders as %s", (html, expected) => {
    expect(short(rendered(html))).toBe(expected);
  });

  it("whose text is its address is written once", () => {
    expect(markdownOf('<a href="https://b.test/a_b_">https://b.test/a_b_</a>')).toBe("<https://b.test/a_b_>");
  });
});

describe("a heading", () => {
  it.each([
    '<h2>Set up<a class="headerlink" href="#s">¶</a></h2>',
    '<h2><a href="#s">#</a> Set up</h2>',
    '<h2><a href="https://a.test/#s">Set up</a></h2>',
    '<a href="#s"><h2>Set up</h2></a>',
    '<h2>Set up<a class="hash-link" href="#s">&#8203;</a></h2>',
    '<h2>Set up <a href="#s">Permalink</a><span>¶</span></h2>',
    '<h2>Set up<span class="mw-editsection">[<a href="/e">edit</a>]</span></h2>',
    "<h2><b>Set<br>up</b></h2><h3> </h3>",
    '<div role="heading" aria-level="2">Set up</div>',
  ])("%s is only its text", (html) => {
    expect(markdownOf(html)).toBe("## Set up");
  });

  it("keeps a word that merely sounds like an anchor", () => {
    expect(markdownOf('<h2>The <a href="#link">link</a> element</h2>')).toBe("## The link element");
  });

  it("keeps a trailing # and a link that leads elsewhere", () => {
    expect(short(rendered('<h1>C# and #</h1><h2><a href="/b#c">B</a></h2>'))).toBe(
      '<h1>C# and #</h1><h2><a href="/b#c">B</a></h2>',
    );
  });
});

describe("an image", () => {
  const BLANK = "data:image/gif;base64,AA";

  it.each([
    `<img src="${BLANK}" data-src="real.png">`,
    '<img src="small.png" data-original="real.png" width="1" height="1">',
    '<img data-lazy-src="real.png">',
    '<img src="/img/placeholder.png" srcset="a,b.png 100w, real.png 900w,c.png 300w">',
    `<img src="${BLANK}" data-srcset="real.png">`,
    `<picture><source srcset="real.png 2x, a.png"><img src="${BLANK}"></picture>`,
    `<img src="${BLANK}" data-src="real.png"><noscript><img src="real.png"></noscript>`,
    '<span><img src="real.png"></span> <img src="loading.gif">',
    '<img src="real.png"><img src="t.gif?id=1" width="1" height="1"><img src="spacer.gif"><img>',
  ])("%s is the real one, once", (html) => {
    expect(markdownOf(html)).toBe("![](https://a.test/real.png)");
  });

  it("keeps its description, whatever that holds", () => {
    expect(short(rendered('<img src="i.png" alt="a]\n*b*">'))).toBe('<p><img src="/i.png" alt="a] *b*" /></p>');
  });

  it("in base64 gives way to its description unless it is asked for", () => {
    const html = `<img alt="Logo" src="${BLANK}">`;
    expect(markdownOf(html)).toBe("Logo");
    expect(writeMarkdown(treeOf(html, { removeBase64Images: false }))).toBe(`![Logo](${BLANK})`);
  });

  it("of an emoji is that emoji", () => {
    expect(markdownOf('Hi <img class="emoji" alt="😀" src="e.png">')).toBe("Hi 😀");
  });
});
