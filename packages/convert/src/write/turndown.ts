import type { Document } from "domhandler";
import Turndown from "turndown";
import { setOf } from "../normalise/nodes.ts";
import { escapeDestination, fenceFor } from "./escape.ts";
import { guardTex, writeCode } from "./inline.ts";
import { tidyText } from "./lines.ts";
import { pipeTable, writeFormula } from "./markdown.ts";
import { turndownInputOf } from "./turndown-input.ts";

/** The part of Turndown's DOM that the rules read. */
interface DomNode {
  nodeName: string;
  textContent: string;
  parentNode: DomNode | null;
  firstChild: DomNode | null;
  previousSibling: DomNode | null;
  nextSibling: DomNode | null;
  getAttribute(name: string): string | null;
}

// Text is tidied of control characters first, so these marks cannot come from the page.
const CELL_END = "\x01";
const ROW_END = "\x02";
const CAPTION_END = "\x03";

const turndown = new Turndown({
  headingStyle: "atx",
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
const isInside = (node: DomNode | null, names: RegExp): boolean =>
  node !== null && (names.test(node.nodeName) || isInside(node.parentNode, names));

/** Delimiters where they are sure to work, and HTML elsewhere. */
function addMark(name: string, tag: string, delimiter?: string): void {
  addRule(name, (content, node) => {
    if (!content.trim()) return content;
    const isApart = (sibling: DomNode | null, gap: RegExp) =>
      sibling === null || sibling.nodeName === "BR" || (sibling.nodeName === "#text" && gap.test(sibling.textContent));
    const isSafe =
      isApart(node.previousSibling, /[\s(]$/) &&
      isApart(node.nextSibling, /^[\s.,;:!?)]/) &&
      !isInside(node.parentNode, /^[BIS]$/) &&
      !/^[*~\s]|[*~\s]$/.test(content);
    return delimiter && isSafe ? delimiter + content + delimiter : `<${tag}>${content}</${tag}>`;
  });
}

addMark("b", "strong", "**");
addMark("i", "em", "*");
addMark("s", "del", "~~");
addMark("sub", "sub");
addMark("sup", "sup");

// Turndown's own rule for items looks up each one's place, which is quadratic.
addRule("li", (content, node) => {
  const number = node.getAttribute("value");
  const marker = number === null ? "- " : `${number}. `;
  return content.trim() && `${marker}${content.trim().replace(/\n(?=[^\n])/g, `\n${" ".repeat(marker.length)}`)}\n`;
});
addRule("ol", (content) => `\n\n${content}\n\n`);

addRule("a", (content, node) => `[${content}](${escapeDestination(node.getAttribute("href") ?? "")})`);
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

const isInCell = (node: DomNode | null) => isInside(node, /^T[DH]$/);

addRule("code", (_, node) => writeCode(node.textContent.trim(), isInCell(node)));
addRule("pre", (_, node) => {
  const code = node.textContent;
  if (isInCell(node))
    return `\n${linesIn(code)
      .map((line) => writeCode(line, true))
      .join("\n")}\n`;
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
  const isNested = isInCell(node);
  return `\n\n${captions.join("")}${isNested ? rows.map((row) => row.join(" ")).join("\n") : pipeTable(rows)}\n\n`;
});

/** The reference writer: slower and freer with backslashes, for the same rendered text. */
export function writeWithTurndown(root: Document): string {
  return turndown.turndown(turndownInputOf(root).replaceAll("</code><code>", ""));
}
