import { describe, expect, it } from "vitest";
import { readTextLinks } from "./text-links.ts";

const linksOf = (text: string, path = "/docs/a.md", type = "text/plain") =>
  readTextLinks(text, `https://a.test${path}`, type).map((link) => link.replace("https://a.test", ""));

describe("the links of a Markdown file", () => {
  it.each([
    ["inline", '[one](b.md) and [two](../c "Title") and [three](</with space>)', ["/docs/b.md", "/c", "/with%20space"]],
    ["wrapped", "[a text\nof two lines](/b)", ["/b"]],
    [
      "with brackets and escapes",
      "[x](/wiki/Pear_(fruit)) [y](/a\\_b?c=1&amp;d=2)",
      ["/wiki/Pear_(fruit)", "/a_b?c=1&d=2"],
    ],
    ["references", "See [it][one].\r\n\r\n[one]: /b 'Title'\r\n[two]: <c.md>\r\n[^1]: note", ["/b", "/docs/c.md"]],
    ["autolinks", "<https://a.test/b> <me@a.test>", ["/b"]],
    ["bare", "At https://a.test/b. (Or https://a.test/c_(d)), **https://a.test/e**", ["/b", "/c_(d)", "/e"]],
    ["HTML", '<a class="x" href="/b">b</a> <img src="https://a.test/c.png">', ["/b"]],
    ["around a picture", "[![badge](https://a.test/b.svg)](/c) ![d][pic]\n\n[pic]: /d.png", ["/c"]],
    ["named by a URL", "[https://a.test/shown](/real)", ["/real"]],
    ["in nested lists and notes", "- a\n\n    - [b](/b)\n\n!!! note\n\n    [c](/c)", ["/b", "/c"]],
    ["repeated, or jumps", "[a](/b#x) [a](/b#y) [top](#top) [none]() [mail](mailto:a@a.test)", ["/b"]],
  ])("are read when %s", (_kind, text, links) => expect(linksOf(text)).toEqual(links));

  it.each([
    ["a span", "`[a](/no)` ``a ` https://a.test/no``"],
    ["a fence", "```sh\ncurl https://a.test/no\n\n[a](/no)\n```"],
    ["a fence in a fence", "````md\n```\n[a](/no)\n```\n````"],
    ["a fence in a list", "1. Run:\n   ~~~\n   [a](/no)\n   ~~~"],
    ["an indented block", "Text\n\n    [a](/no)\n    https://a.test/no"],
    ["a comment, or escaped", "<!-- [a](/no) --> \\[a](/no)"],
  ])("are not those in %s", (_kind, text) => expect(linksOf(`${text}\n\n[b](/yes)`)).toEqual(["/yes"]));

  it.each(["[", "](", "`a``", "<!--", "<a ", "](a(", "[a]: "])("are found after a long run of %s", (piece) => {
    expect(linksOf(`${piece.repeat(20_000)}\n\n[b](/yes)`)).toContain("/yes");
  });
});

describe("other text", () => {
  it("is Markdown by its type or its first line, under any name", () => {
    expect(linksOf("[a](/b)", "/page", "text/markdown")).toEqual(["/b"]);
    expect(linksOf("# Notes\n[a](/b)", "/notes.txt")).toEqual(["/b"]);
  });

  it("has only absolute links", () => {
    expect(linksOf("# A script\nhandlers[0](event)\n    https://a.test/b", "/run.py")).toEqual(["/b"]);
  });

  it.each(["application/json", "text/plain", "text/javascript", "text/csv"])("has none as data in %s", (type) => {
    expect(linksOf('{"next": "https://a.test/b"}', "/data", type)).toEqual([]);
  });
});
