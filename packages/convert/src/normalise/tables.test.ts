import { describe, expect, it } from "vitest";
import { markdownOf, rendered } from "../write/fixtures/convert.ts";

/** The rendered table, a row to a string, with ` / ` between cells. */
const rowsOf = (html: string) =>
  [...rendered(html).matchAll(/<tr>(.*?)<\/tr>/g)].map(([, row = ""]) =>
    [...row.matchAll(/<t[dh]>(.*?)<\/t[dh]>/g)].map(([, cell]) => cell).join(" / "),
  );

describe("a table of data", () => {
  it.each([
    ["with no th", "<tr><td>a<td>b<tr><td>1<td>2", ["a / b", "1 / 2"]],
    ["with empty cells", "<tr><td><th>A<th>B<tr><th>x<td><td>2", [" / A / B", "x /  / 2"]],
    ["with ragged rows", "<tr><th>A<th>B<tr><td>1<tr><td>1<td>2<td>3", ["A / B / ", "1 /  / ", "1 / 2 / 3"]],
    ["with only row headers", "<tr><th>Size<td>4<tr><th>Mass<td>5", [" / ", "Size / 4", "Mass / 5"]],
    ["with a rowspan", "<tr><th>A<th>B<tr><td rowspan=2>x<td>1<tr><td>2", ["A / B", "x / 1", "x / 2"]],
    ["with a wide label", "<tr><th>A<th>B<th>C<tr><td colspan=2>Total<td>9", ["A / B / C", "Total /  / 9"]],
    ["with a wide value", "<tr><th>A<th>B<th>C<tr><td>x<td colspan=2>Free", ["A / B / C", "x / Free / Free"]],
    [
      "with two header rows",
      "<thead><tr><th rowspan=2>Name<th colspan=2>2020<tr><th>Q1<th>Q2<tbody><tr><td>x<td>1<td>2",
      ["Name / 2020 Q1 / 2020 Q2", "x / 1 / 2"],
    ],
    [
      "with absurd spans",
      "<tr><th>A<th>B<tr><td colspan=99999999>x<tr><td rowspan=99999999>y<td>1",
      ["A / B", "x / ", "y / 1"],
    ],
    [
      "with its foot first",
      "<tfoot><tr><td>f<td>9<thead><tr><th>A<th>B<tbody><tr><td>x<td>1",
      ["A / B", "x / 1", "f / 9"],
    ],
    [
      "with pipes",
      '<tr><th>a|b<th>B<tr><td><code>x|y</code> <code>\\|</code><td><a href="/?p|q">r|s</a>',
      ["a|b / B", '<code>x|y</code> <code>\\|</code> / <a href="https://a.test/?p%7Cq">r|s</a>'],
    ],
    [
      "with blocks in cells",
      "<tr><th>A<th>B<th>C<tr><td><p>1<p>2<td><ul><li>x<li>y</ul><td><pre>f()\ng()</pre>",
      ["A / B / C", "1<br>2 / - x<br>- y / <code>f()</code><br><code>g()</code>"],
    ],
    [
      "with a table in a cell",
      "<tr><th>A<th>B<tr><td>x<td><table><tr><td>1<td>2<tr><td>3<td>4</table>",
      ["A / B", "x / 1 2<br>3 4"],
    ],
  ])("%s keeps each value under its header", (_, rows, expected) => {
    expect(rowsOf(`<table>${rows}</table>`)).toEqual(expected);
  });

  it("has its caption and its title row above it", () => {
    const html = "<table><caption>Cap</caption><tr><th colspan=2>Title<tr><th>A<th>B<tr><td>1<td>2</table>";
    expect(markdownOf(html)).toBe("Cap\n\nTitle\n\n| A | B |\n| --- | --- |\n| 1 | 2 |");
  });

  it("does not repeat a long spanned cell", () => {
    const long = "word ".repeat(30).trim();
    const html = `<table><tr><th>A<th>B<tr><td rowspan=2>${long}<td>1<tr><td>2</table>`;
    expect(rowsOf(html)).toEqual(["A / B", `${long} / 1`, " / 2"]);
  });

  it("may be made of roles", () => {
    const row = (role: string, cells: string[]) =>
      `<div role=row>${cells.map((cell) => `<span role=${role}>${cell}</span>`).join("")}</div>`;
    expect(rowsOf(`<div role=table>${row("columnheader", ["A", "B"])}${row("cell", ["1", "2"])}</div>`)).toEqual([
      "A / B",
      "1 / 2",
    ]);
  });

  it("may have 10,000 rows", () => {
    const markdown = markdownOf(`<table><tr><th>A<th>B${"<tr><td>1<td>2".repeat(10_000)}</table>`);
    expect(markdown.split("\n")).toHaveLength(10_002);
  });

  it("is not padded out to a square by one very long row", () => {
    const html = `<table><tr>${"<td>x".repeat(2_000)}${"<tr><td>y".repeat(2_000)}</table>`;
    expect(markdownOf(html).length).toBeLessThan(html.length);
  });
});

describe("a table that only arranges the page", () => {
  it.each([
    ["<table></table>After", "After"],
    ["<table><tr><td> <td></table>After", "After"],
    ["<table><tr><td>One<tr><td>Two</table>", "One\n\nTwo"],
    ["<table role=presentation><tr><td>a<td>b<tr><td>c<td>d</table>", "a\n\nb\n\nc\n\nd"],
    ["<table><tr><td><h1>Title</h1><td><pre>code</pre></table>", "# Title\n\n```\ncode\n```"],
    [
      "<table><tr><td>Menu<td><table><tr><th>A<th>B<tr><td>1<td>2</table></table>",
      "Menu\n\n| A | B |\n| --- | --- |\n| 1 | 2 |",
    ],
  ])("%s is read in order", (html, markdown) => {
    expect(markdownOf(html)).toBe(markdown);
  });
});
