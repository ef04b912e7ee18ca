import type { ChildNode, Element, ParentNode } from "domhandler";
import { isUnmarked, newText } from "../html/nodes.ts";
import { createElement, findElement, isElement, isText, textOf } from "../html/tree.ts";
import { languageOf } from "./code-language.ts";
import {
  BLOCK,
  BLOCKS,
  CODE_BLOCK,
  classOf,
  elementsIn,
  isBlank,
  neighbourOf,
  onlyChildOf,
  parentOf,
  rewrite,
  shortTextOf,
  TEXT,
} from "./nodes.ts";
import { rowsOf } from "./table-grid.ts";

const GUTTER_CLASS = /gutter|line-?(?:no|num)|(?:^|[\s_-])(?:lnt?|gl|nums?|rownum)(?:\s|$)|numbering|ln-n|select-none/i;
const GUTTER_STYLE = /user-select:\s*none|margin-right:\s*0?\.4em/;
const LINE_CLASS = /(?:^|\s)(?:(?:code|token|cm|ec|view|highlight)[-_]{1,2})?line(?:\s|$)/i;
const TOOL_CLASS =
  /(?:^|[\s_-])(?:copy(?:button|btn|code)?|clipboard|toolbar)(?:[\s_-]|$)|CodeMirror-(?:measure|cursors)/i;
const COPY_LABEL = /^(?:copy(?: code)?(?: to clipboard)?|copied!?| |复制(?:代码)?|コピー)+$/i;
const CODE_CLASS = /code|highlight|syntax|hljs|chroma/i;
const EDITOR_CLASS = /(?:^|\s)(?:CodeMirror|cm-editor|cm-content)(?:\s|$)/;
const LISTING_CLASS = /(?:^|[\s_-])(?:code|codeblock|highlight|fragment)(?:[\s_-]|$)/;
const ONLY_NUMBERS = /^[\d\s.:|›⌄]*$/;

/** Whether an element shows lines of code with no `<pre>` around them. */
export function isListing(element: Element): boolean {
  const classes = classOf(element);
  if (EDITOR_CLASS.test(classes)) return true;
  if (element.name !== "div" || !LISTING_CLASS.test(classes)) return false;
  const isCodeLine = (node: ChildNode) => isElement(node) && node.name === "div" && LINE_CLASS.test(classOf(node));
  return element.children.some(isCodeLine) && element.children.every((child) => isCodeLine(child) || isBlank(child));
}

/** Whether an element is the line numbers or the language's name beside a block of code. */
export function isBesideCode(element: Element): boolean {
  const isLabel = classOf(element) === "lang";
  if (!isLabel && (!isGutter(element) || element.name === "td")) return false;
  const sides = [neighbourOf(element, "prev"), neighbourOf(element, "next")];
  return sides.some((side) => side && (isPre(side) || (!isLabel && findElement(side, isPre))));
}

export const isCopyButton = (element: Element): boolean => COPY_LABEL.test(shortTextOf(element, 40));

const isGutter = (element: Element) =>
  GUTTER_CLASS.test(classOf(element)) && ONLY_NUMBERS.test(shortTextOf(element, 200));

function isFurniture(element: Element): boolean {
  const { name, attribs } = element;
  if (name === "button" || name === "script" || name === "style" || attribs.role === "button") return true;
  if (attribs.style && GUTTER_STYLE.test(attribs.style) && /^\d+$/.test(shortTextOf(element, 10))) return true;
  if (attribs.class === undefined) return false;
  if (name !== "code" && isGutter(element)) return true;
  return TOOL_CLASS.test(attribs.class) && name !== "code" && !findElement(element, isCode);
}

const isPre = ({ name }: Element) => name === "pre";
const isCode = ({ name }: Element) => name === "pre" || name === "code";

const styleOf = (element: Element) => (isUnmarked(element) ? undefined : element.attribs.style);

function isLine(element: Element): boolean {
  const { name, attribs } = element;
  if (name === "td" || name === "th") return false;
  if (BLOCKS.has(name) || attribs["data-line"] !== undefined) return true;
  const style = styleOf(element);
  return LINE_CLASS.test(attribs.class ?? "") || (style !== undefined && /display:\s*(?:block|flex)/.test(style));
}

/** The lines that a reader sees in these elements, each of which starts a line. */
function readCode(sources: Element[], isPreformatted: boolean): string {
  const parts: string[] = [];
  let atLineStart = true;
  // Highlighters that make an element of each line may or may not put a line feed after it too.
  let hasImpliedFeed = false;

  function add(text: string): void {
    const rest = hasImpliedFeed && text.startsWith("\n") ? text.slice(1) : text;
    hasImpliedFeed = false;
    if (!rest) return;
    parts.push(rest);
    atLineStart = rest.endsWith("\n");
  }

  function readLine(line: Element, keepsSpace: boolean): void {
    if (!atLineStart) add("\n");
    hasImpliedFeed = false;
    const before = parts.length;
    read(line, keepsSpace);
    // An empty line may be propped open by a line feed as well as ended by a break.
    if (parts.length === before + 2 && parts[before] === "\n" && parts[before + 1] === "\n") parts.pop();
    if (atLineStart && parts.length > before) return;
    add("\n");
    hasImpliedFeed = true;
  }

  function read(parent: ParentNode, keepsSpace: boolean): void {
    for (let at = 0; at < parent.children.length; at++) {
      const child = parent.children[at] as ChildNode;
      if (isText(child)) {
        const isBetweenLines = !keepsSpace && /^[ \t]*\n[ \t\n]*$/.test(child.data);
        if (!isBetweenLines) add(child.data);
      } else if (!isElement(child) || isFurniture(child)) continue;
      else if (child.name === "br") add("\n");
      else if (isLine(child)) readLine(child, child.name === "pre" || (keepsSpace && !/^t/.test(child.name)));
      else read(child, keepsSpace || (child.name === "td" && !findElement(child, isLine)));
    }
  }

  for (const source of sources) readLine(source, isPreformatted || isPre(source) || !findElement(source, isLine));
  return parts
    .join("")
    .replace(/\r\n?/g, "\n")
    .replaceAll("\u00a0", " ")
    .replace(/[\u200b\ufeff]/g, "");
}

function becomeCodeBlock(element: Element, text: string, language: string | undefined): number {
  const code = text.trimEnd().slice(text.lastIndexOf("\n", text.search(/\S/)) + 1);
  if (!code) {
    // An empty block is kept as a `<div>`, as it still separates the text on either side.
    rewrite(element, "div", []);
    return BLOCK;
  }
  const attribs = language ? { class: `language-${language}` } : undefined;
  rewrite(
    element,
    "pre",
    [createElement("code", attribs, [newText(code)])],
    element.name === "pre" ? element.attribs : {},
  );
  return TEXT | BLOCK | CODE_BLOCK;
}

/** Leaves `<pre><code class="language-x">` around plain text. */
export function normaliseCodeBlock(block: Element): number {
  const table = findElement(block, ({ name }) => name === "table");
  const cells = table && codeCellsOf(table);
  const text = cells ? readCells(cells) : readCode([block], !isListing(block));
  const declaring = findElement(
    block,
    (inner) => inner.name === "code" || inner.attribs["data-language"] !== undefined,
  );
  return becomeCodeBlock(block, text, languageOf(block, declaring));
}

/** Whether a `<code>` outside any `<pre>` is shown as a block of lines. */
export function isBlockOfCode(code: Element): boolean {
  const style = styleOf(code) ?? "";
  if (style && /display:\s*block/.test(style)) return true;
  const hasLines = findElement(code, (inner) => inner.name === "br" || isLine(inner)) !== undefined;
  if (!hasLines && !textOf(code).trim().includes("\n")) return false;
  if (/white-space:\s*pre/.test(style) || /lang|hljs|block/.test(classOf(code))) return true;
  const parent = parentOf(code);
  const standsAlone = code.parent !== null && onlyChildOf(code.parent) === code;
  if (hasLines) return standsAlone || parent?.name !== "p";
  return standsAlone && !/^(?:p|a|li|dt|td|th|h\d|span|em|strong|b|i)$/.test(parent?.name ?? "");
}

/** The cells with the code, if the table only puts line numbers beside it. */
function codeCellsOf(table: Element): Element[] | undefined {
  const codeCells: Element[] = [];
  for (const row of rowsOf(table)) {
    const cells = elementsIn(row);
    const code = cells.pop();
    const [numbers] = cells;
    if (!code || !numbers || cells.length > 2 || code.name !== "td") return undefined;
    if (!cells.every((cell) => ONLY_NUMBERS.test(shortTextOf(cell, 200)))) return undefined;
    const hasPre = findElement(code, isPre) !== undefined;
    const isNamedCode = CODE_CLASS.test(classOf(code) + classOf(table));
    const isNamedGutter = GUTTER_CLASS.test(classOf(numbers));
    const isNumbered = hasPre
      ? isNamedCode || isNamedGutter || /\d/.test(shortTextOf(numbers, 20))
      : isNamedGutter && (isNamedCode || /line|gutter/i.test(classOf(numbers)));
    if (!isNumbered) return undefined;
    codeCells.push(code);
  }
  return codeCells.length > 0 ? codeCells : undefined;
}

function readCells(cells: Element[]): string {
  const sources = cells.map((cell) => {
    const blocks = elementsIn(cell).filter(isPre);
    return (blocks.length < 2 && findElement(cell, isPre)) || cell;
  });
  return readCode(sources, false);
}

/** Makes one code block of a table of numbered lines. Gives nothing for any other table. */
export function normaliseCodeTable(table: Element): number | undefined {
  const cells = codeCellsOf(table);
  if (!cells?.[0]) return undefined;
  const inner = findElement(cells[0], isCode);
  const language = inner && languageOf(inner, findElement(inner, isCode));
  return becomeCodeBlock(table, readCells(cells), language ?? languageOf(table, undefined));
}
