import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { markdownOf, render, treeOf, visibleText } from "./fixtures/convert.ts";
import { escapeHtml } from "./html.ts";
import { writeHtml, writeMarkdown, writePlainText } from "./index.ts";
import { writeWithTurndown } from "./turndown.ts";

const RUNS = { seed: 1, numRuns: 200 };
const TIMEOUT_MS = 120_000;

const joined = (part: fc.Arbitrary<string>, maxLength: number) =>
  fc.array(part, { minLength: 1, maxLength }).map((parts) => parts.join(""));
const inTag = (names: string[], content: fc.Arbitrary<string>) =>
  fc.tuple(fc.constantFrom(...names), content).map(([tag, inner]) => `<${tag}>${inner}</${tag.split(" ")[0]}>`);

const PIECES = [
  ..."a b word 7 1. 2) 語 「 。 😀 € <div> &amp; [x](y) [x]: ~~ ** __ ``` --- === |-| http://b.test/ www.b.test".split(
    " ",
  ),
  ...'*_~`[]()<>&#-+=|\\!:."$     \n',
];
const text = joined(fc.constantFrom(...PIECES), 4).map(escapeHtml);

function inline(depth: number, inLink = false): fc.Arbitrary<string> {
  if (depth === 0) return text;
  return joined(
    fc.oneof(
      { weight: 4, arbitrary: text },
      { weight: 4, arbitrary: inTag(["b", "i", "em", "strong", "del", "span", "sup"], inline(depth - 1, inLink)) },
      inTag(
        ["code"],
        text.map((code) => code.replaceAll("\n", "")),
      ),
      inLink ? text : inTag(['a href="/x"'], inline(depth - 1, true)),
      fc.constantFrom("<br>", '<img src="i.png">'),
    ),
    3,
  );
}

function blocks(depth: number): fc.Arbitrary<string> {
  const line = inline(3);
  const row = fc.tuple(line, line).map(([left, right]) => `<tr><td>${left}<td>${right}`);
  const leaves = [line, inTag(["p", "h2", "div"], line), inTag(["pre"], text), inTag(["table"], joined(row, 3))];
  if (depth === 0) return joined(fc.oneof(...leaves), 2);
  const inner = blocks(depth - 1);
  const list = inTag(["ul", "ol", 'ol start="9"'], joined(inTag(["li"], inner), 2));
  return joined(fc.oneof(...leaves, list, inTag(["blockquote", "b"], inner)), 3);
}

describe("any page", () => {
  it(
    "reads the same as its Markdown, from either writer",
    async () => {
      const readsTheSame = fc.property(blocks(2), (html) => {
        const root = treeOf(html);
        const direct = visibleText(render(writeMarkdown(root)));
        expect(direct, writeMarkdown(root)).toBe(visibleText(html));
        expect(visibleText(render(writeWithTurndown(root))), writeWithTurndown(root)).toBe(direct);
      });
      await fc.assert(readsTheSame, RUNS);
    },
    TIMEOUT_MS,
  );

  it(
    "keeps dense inline formatting from showing as text",
    async () => {
      const readsTheSame = fc.property(inline(4), (html) => {
        expect(visibleText(render(markdownOf(html))), markdownOf(html)).toBe(visibleText(html));
      });
      await fc.assert(readsTheSame, { ...RUNS, numRuns: 3 * RUNS.numRuns });
    },
    TIMEOUT_MS,
  );

  it(
    "is written without a crash or a change to the tree, however broken its markup",
    async () => {
      const names = "a b table tr td th thead caption ul ol li dl dt dd pre code h2 q rt math mfrac img br div span";
      const attributes = fc.constantFrom(
        ...['href="#"', 'href="/x"', "colspan=999", "rowspan=0", "rowspan=3", "start=-4", "value=1e99", "src=i", ""],
        ...["katex", "gutter", "line", "sig", "flex", "math", "CodeMirror"].map((name) => `class=${name}`),
        ...["table", "row", "cell", "list", "heading"].map((role) => `role=${role}`),
        ...["display:block", "white-space:pre"].map((style) => `style=${style}`),
      );
      const name = fc.constantFrom(...names.split(" "));
      const open = fc.tuple(name, attributes).map(([tag, attribute]) => `<${tag} ${attribute}>`);
      const soup = fc.array(
        fc.oneof(
          open,
          open,
          name.map((tag) => `</${tag}>`),
          text,
        ),
        { maxLength: 60, size: "max" },
      );
      const survives = fc.property(soup, (parts) => {
        const root = treeOf(parts.join(""));
        const before = writeHtml(root);
        for (const write of [writeMarkdown, writePlainText, writeWithTurndown]) write(root);
        expect(writeHtml(root)).toBe(before);
      });
      await fc.assert(survives, RUNS);
    },
    TIMEOUT_MS,
  );
});
