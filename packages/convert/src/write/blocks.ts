import type { ChildNode, Element, ParentNode } from "domhandler";
import { isIndentation } from "../html/nodes.ts";
import { findElement, isElement, isText, textOf } from "../html/tree.ts";
import { BLOCKS, elementsIn, HEADINGS } from "../normalise/nodes.ts";
import { createLineBuilder, tidyText } from "./lines.ts";
import { type Block, type Item, joinLines, type Line, linesOf, type Mark } from "./model.ts";

const STRONG: Mark = { kind: "strong" };
const MARKS = new Map<string, Mark>([
  ["b", STRONG],
  ["strong", STRONG],
  ...["i", "em"].map((name) => [name, { kind: "emphasis" }] as const),
  ...["s", "del", "strike"].map((name) => [name, { kind: "strike" }] as const),
  ["sub", { kind: "sub" }],
  ["sup", { kind: "sup" }],
]);
/** Each level indents every line inside it, so deeper ones are written flat. */
const DEEPEST_NESTING = 24;
const LARGEST_ITEM_NUMBER = 999_999_999;

/** Reads a normalised tree as the blocks that a reader sees. */
export function blocksOf(root: ParentNode): Block[] {
  const builder = createLineBuilder();
  let blocks: Block[] = [];
  let lines: Line[] = [];
  let item: Item | undefined;
  let nesting = 0;
  let codeDepth = 0;

  function endParagraph(): void {
    const line = builder.endLine();
    if (line) lines.push(line);
    if (lines.length === 0) return;
    blocks.push({ kind: "paragraph", lines });
    lines = [];
  }

  function addBlock(block: Block): void {
    endParagraph();
    blocks.push(block);
  }

  function blocksIn(parent: ParentNode): Block[] {
    endParagraph();
    const outer = blocks;
    const inner: Block[] = [];
    blocks = inner;
    nesting++;
    readChildren(parent);
    endParagraph();
    nesting--;
    blocks = outer;
    return inner;
  }

  function readChildren(parent: ParentNode): void {
    for (let at = 0; at < parent.children.length; at++) {
      const child = parent.children[at] as ChildNode;
      if (isText(child)) builder.addText(isIndentation(child) && child.data ? " " : child.data, codeDepth > 0);
      else if (isElement(child)) (BLOCKS.has(child.name) ? readBlock : readInline)(child);
    }
  }

  function readMarked(element: Element, mark: Mark | undefined): void {
    const isOpened = mark !== undefined && builder.open(mark);
    readChildren(element);
    if (isOpened) builder.close();
  }

  function readInline(element: Element): void {
    const { name, attribs } = element;
    if (name === "br") {
      const line = builder.endLine();
      if (line) lines.push(line);
      else endParagraph();
    } else if (name === "a") {
      readMarked(element, attribs.href ? { kind: "link", href: attribs.href } : undefined);
    } else if (name === "img") {
      if (attribs.src) builder.add({ kind: "image", text: tidyText(attribs.alt ?? "").trim(), source: attribs.src });
    } else if (name === "code") {
      codeDepth++;
      readChildren(element);
      codeDepth--;
    } else if (name === "tex-inline") builder.add({ kind: "formula", text: tidyText(textOf(element)) });
    else if (name === "input") readCheckbox(element);
    else readMarked(element, codeDepth > 0 && name !== "sub" && name !== "sup" ? undefined : MARKS.get(name));
  }

  function readCheckbox({ attribs }: Element): void {
    const startsItem = blocks.length === 0 && lines.length === 0 && builder.isEmpty();
    if (item && startsItem && attribs.type === "checkbox") item.checked = attribs.checked !== undefined;
    builder.addText(" ", false);
  }

  function readBlock(element: Element): void {
    const { name } = element;
    if (name === "hr") addBlock({ kind: "rule" });
    else if (name === "pre") addBlock({ kind: "code", text: textOf(element), language: languageOf(element) });
    else if (name === "tex-display") addBlock({ kind: "formula", text: tidyText(textOf(element)) });
    else if (name === "table") readTable(element);
    else if (HEADINGS.has(name)) readHeading(element);
    else if (nesting < DEEPEST_NESTING && (name === "ul" || name === "ol")) readList(element);
    else if (nesting < DEEPEST_NESTING && name === "li") readStrayItem(element);
    else if (nesting < DEEPEST_NESTING && name === "blockquote") {
      const quoted = blocksIn(element);
      if (quoted.length > 0) addBlock({ kind: "quote", blocks: quoted });
    } else {
      endParagraph();
      readMarked(element, isLabel(element) ? STRONG : undefined);
      endParagraph();
    }
  }

  function readHeading(heading: Element): void {
    const inside = blocksIn(heading);
    // An unclosed heading swallows the blocks that follow it.
    const end = inside.findIndex(({ kind }) => kind !== "paragraph" && kind !== "heading");
    const line = withoutOuterStrong(joinLines(linesOf(end < 0 ? inside : inside.slice(0, end))));
    const hasWords = line.some(({ kind }) => kind === "text" || kind === "code" || kind === "formula");
    if (hasWords) addBlock({ kind: "heading", level: Number(heading.name[1]), line });
    else if (line.length > 0) addBlock({ kind: "paragraph", lines: [line] });
    if (end >= 0) for (const block of inside.slice(end)) addBlock(block);
  }

  function readItem(element: Element, number: number | undefined): Item {
    const outer = item;
    const read: Item = { number, checked: undefined, blocks: [] };
    item = read;
    read.blocks = blocksIn(element).filter(({ kind }) => kind !== "rule");
    item = outer;
    return read;
  }

  function readList(list: Element): void {
    endParagraph();
    const elements = elementsIn(list);
    const step = list.attribs.reversed === undefined ? 1 : -1;
    let number = integerOf(list.attribs.start) ?? (step > 0 ? 1 : elements.length);
    const items: Item[] = [];
    for (const element of elements) {
      number = integerOf(element.attribs.value) ?? number;
      const isWritable = list.name === "ol" && number >= 0 && number <= LARGEST_ITEM_NUMBER;
      const read = readItem(element, isWritable ? number : undefined);
      number += step;
      const [first] = read.blocks;
      const above = items.at(-1);
      // An item that only holds a list is how editors indent under the item above.
      if (above && first?.kind === "list" && read.blocks.length === 1 && list.name === "ul") above.blocks.push(first);
      else if (first) items.push(read);
    }
    if (items.length > 0) addBlock({ kind: "list", items });
  }

  function readStrayItem(element: Element): void {
    const read = readItem(element, undefined);
    const last = blocks.at(-1);
    if (read.blocks.length === 0) return;
    if (last?.kind === "list") last.items.push(read);
    else addBlock({ kind: "list", items: [read] });
  }

  function readTable(table: Element): void {
    endParagraph();
    const rows: Line[][][] = [];
    for (const part of elementsIn(table)) {
      if (part.name === "caption") readBlock(part);
      else for (const row of elementsIn(part)) rows.push(elementsIn(row).map((cell) => linesOf(blocksIn(cell))));
    }
    if (rows.length > 0) addBlock({ kind: "table", rows });
  }

  return blocksIn(root);
}

function integerOf(value: string | undefined): number | undefined {
  const integer = Number.parseInt(value ?? "", 10);
  return Number.isNaN(integer) ? undefined : integer;
}

const languageOf = (pre: Element): string => elementsIn(pre)[0]?.attribs.class?.slice("language-".length) ?? "";

/** A term or a summary is set in bold, unless it is code or has a heading and so stands out already. */
function isLabel(element: Element): boolean {
  if (element.name !== "dt" && element.name !== "summary") return false;
  return !findElement(element, ({ name }) => name === "code" || HEADINGS.has(name));
}

function withoutOuterStrong(line: Line): Line {
  const closing = line.findIndex((inline) => inline.kind === "close" && inline.mark.kind === "strong");
  return line[0]?.kind === "open" && line[0].mark.kind === "strong" && closing === line.length - 1
    ? line.slice(1, -1)
    : line;
}
