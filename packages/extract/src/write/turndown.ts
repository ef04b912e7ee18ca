import type { Document, ParentNode } from "domhandler";
import Turndown from "turndown";
import { isElement, isText } from "../html/tree.ts";
import { BLOCKS, setOf } from "../normalise/nodes.ts";
import { codeSpan, escapeDestination, fenceFor } from "./escape.ts";
import { escapeHtml, htmlOf, startTagOf } from "./html.ts";
import { guardTex } from "./inline.ts";
import { tidyText } from "./lines.ts";
import { pipeTable, writeFormula } from "./markdown.ts";

/** The part of Turndown's DOM that the rules read. */
interface DomNode {
  nodeName: string;
  textContent: string;
  isBlock?: boolean;
  parentNode: DomNode | null;
  firstChild: DomNode | null;
  previousSibling: DomNode | null;
  nextSibling: DomNode | null;
  getAttribute(name: string): string | null;
  querySelector(selector: string): DomNode | null | undefined;
}

// Text is tidied of control characters first, so these marks cannot come from the page.
const CELL_END = "\x01";
const ROW_END = "\x02";
const CAPTION_END = "\x03";
const TABLE_MARKS = new RegExp(`[${CELL_END}${ROW_END}${CAPTION_END}]`, "g");

const WITH_RULES = setOf(
  "a b strong i em s del strike sub sup code br img input tex-inline " +
    "blockquote h1 h2 h3 h4 h5 h6 hr li ol ul pre table caption thead tbody tr td th",
);
const VOID = setOf("br hr img input");

const turndown = new Turndown({
  headingStyle: "atx",
  bulletListMarker: "-",
  hr: "---",
});

// Turndown escapes each text node alone, and knows nothing of HTML, entities or GFM.
turndown.escape = (text) =>
  text
    .replace(/[\\*_`[\]<~|]|&(?=#?\w+;)|!$|(?<=https?):(?=\/\/)|(?<=www)\.|(?<=^| )#(?=#* ?$)/gi, "\\$&")
    .replace(/^( ?)([-+=>#:])/, "$1\\$2")
    .replace(/^( ?\d+)([.)])(?= |$)/, "$1\\$2");

function addRule(tags: string, write: (content: string, node: DomNode) => string): void {
  const names = setOf(tags.toUpperCase());
  turndown.addRule(tags, { filter: (node: DomNode) => names.has(node.nodeName), replacement: write });
}

const linesIn = (text: string) =>
  text
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean);
const hasBlocks = (node: DomNode) =>
  Boolean(node.querySelector("div, li, pre, table, blockquote, hr, h1, h2, h3, h4, h5, h6"));
const isInside = (node: DomNode | null, names: RegExp): boolean =>
  node !== null && (names.test(node.nodeName) || isInside(node.parentNode, names));

function addMark(tags: string, tag: string, delimiter?: string): void {
  addRule(tags, (content, node) => {
    if (hasBlocks(node) || !content.trim()) return content;
    const touches = (sibling: DomNode | null, space: RegExp) => sibling !== null && !space.test(sibling.textContent);
    const standsApart =
      !touches(node.previousSibling, /[\s(]$/) &&
      !touches(node.nextSibling, /^[\s.,;:!?)]/) &&
      node.parentNode?.isBlock !== false;
    const [open, close] =
      delimiter && standsApart && !/^[*~]|[*~]$/.test(content) ? [delimiter, delimiter] : [`<${tag}>`, `</${tag}>`];
    return content.replace(/\S(?:.*\S)?/g, (line) => open + line + close);
  });
}

addMark("b strong", "strong", "**");
addMark("i em", "em", "*");
addMark("s del strike", "del", "~~");
addMark("sub", "sub");
addMark("sup", "sup");

addRule(
  "a",
  (content, node) => `[${linesIn(content).join(" ")}](${escapeDestination(node.getAttribute("href") ?? "")})`,
);
addRule(
  "img",
  (_, node) =>
    `![${turndown.escape(tidyText(node.getAttribute("alt") ?? "").trim())}](${escapeDestination(node.getAttribute("src") ?? "")})`,
);
addRule("input", (_, node) =>
  node.parentNode?.nodeName === "LI" && !node.previousSibling
    ? `[${node.getAttribute("checked") === null ? " " : "x"}] `
    : " ",
);
addRule(
  "h1 h2 h3 h4 h5 h6",
  (content, { nodeName }) => `\n\n${"#".repeat(Number(nodeName[1]))} ${linesIn(content).join(" ")}\n\n`,
);
addRule("tex-inline", (_, node) => {
  const tex = node.textContent;
  return node.getAttribute("display") === null ? `$${guardTex(tex)}$` : `\n\n${writeFormula(tex)}\n\n`;
});

const escapePipes = (code: string, node: DomNode) => (isInside(node, /^T[DH]$/) ? code.replaceAll("|", "\\|") : code);

addRule("code", (_, node) => codeSpan(escapePipes(node.textContent.trim(), node)));
addRule("pre", (_, node) => {
  const code = node.textContent;
  if (isInside(node, /^T[DH]$/)) return `\n${linesIn(escapePipes(code, node)).map(codeSpan).join("\n")}\n`;
  const language = node.firstChild?.getAttribute("class")?.slice("language-".length) ?? "";
  return `\n\n${fenceFor(code)}${language}\n${code}\n${fenceFor(code)}\n\n`;
});

addRule("td th", (content) => linesIn(content).join("<br>") + CELL_END);
addRule("tr", (content) => content + ROW_END);
addRule("thead tbody", (content) => content);
addRule("caption", (content) => `${content}\n\n${CAPTION_END}`);
addRule("table", (content, node) => {
  const captions = content.split(CAPTION_END);
  const rows = (captions.pop() ?? "")
    .split(ROW_END)
    .slice(0, -1)
    .map((row) => row.split(CELL_END).slice(0, -1));
  const isNested = isInside(node.parentNode, /^T[DH]$/);
  return `\n\n${captions.join("")}${isNested ? rows.map((row) => row.join(" ")).join("\n") : pipeTable(rows)}\n\n`;
});

/** Only the elements that have a rule, so that text which reads as one piece reaches Turndown as one. */
function essentialHtmlOf(parent: ParentNode, inCode: boolean): string {
  let html = "";
  for (const child of parent.children) {
    if (isText(child)) html += escapeHtml(tidyText(child.data));
    if (!isElement(child)) continue;
    const { name } = child;
    if (name === "pre") html += `<pre>${htmlOf(child).replace(TABLE_MARKS, "")}</pre>`;
    else if (name === "tex-display") html += `<tex-inline display>${essentialHtmlOf(child, true)}</tex-inline>`;
    else if (inCode)
      html += BLOCKS.has(name) || name === "br" ? ` ${essentialHtmlOf(child, true)} ` : essentialHtmlOf(child, true);
    else if (VOID.has(name)) html += startTagOf(child);
    else if (WITH_RULES.has(name)) html += `${startTagOf(child)}${essentialHtmlOf(child, name === "code")}</${name}>`;
    else html += BLOCKS.has(name) ? `<div>${essentialHtmlOf(child, false)}</div>` : essentialHtmlOf(child, false);
  }
  return html;
}

/** The reference writer: slower and freer with backslashes, for the same rendered text. */
export function writeWithTurndown(root: Document): string {
  return turndown.turndown(essentialHtmlOf(root, false).replaceAll("</code><code>", ""));
}
