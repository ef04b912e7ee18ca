import type { Element, ParentNode } from "domhandler";
import { isElement, isText } from "../html/tree.ts";
import { BLOCKS, elementsIn, setOf } from "../normalise/nodes.ts";
import { escapeHtml, htmlOf, startTagOf } from "./html.ts";
import { tidyText } from "./lines.ts";

const MARKS = new Map(
  Object.entries({ b: "b", strong: "b", i: "i", em: "i", s: "s", del: "s", strike: "s", sub: "sub", sup: "sup" }),
);
const WITH_RULES = setOf("blockquote h1 h2 h3 h4 h5 h6 li caption td th");
const WITHOUT_TEXT = setOf("table thead tbody tr ul ol");

const opening = (marks: string[]) => marks.map((name) => `<${name}>`).join("");
const closing = (marks: string[]) => marks.reduce((tags, name) => `</${name}>${tags}`, "");

/**
 * HTML with only the elements that have a rule, so that text which reads as one piece reaches Turndown as one.
 * `marks` are the formatting elements in force, which close before each break or block and open again after it.
 */
export function turndownInputOf(parent: ParentNode, marks: string[] = []): string {
  let html = "";
  for (const child of parent.children) {
    if (isText(child)) html += escapeHtml(tidyText(child.data));
    else if (!isElement(child)) continue;
    else if (BLOCKS.has(child.name) || child.name === "br")
      html += closing(marks) + blockOf(child, marks) + opening(marks);
    else html += inlineOf(child, marks);
  }
  return html;
}

function inlineOf(element: Element, marks: string[]): string {
  const { name } = element;
  if (name === "img" || name === "input") return startTagOf(element);
  if (name === "code" || name === "tex-inline") return `<${name}>${bareTextOf(element)}</${name}>`;
  if (name === "a") return `${startTagOf(element)}${turndownInputOf(element, marks)}</a>`;
  const mark = MARKS.get(name);
  if (!mark || marks.includes(mark)) return turndownInputOf(element, marks);
  return `<${mark}>${turndownInputOf(element, [...marks, mark])}</${mark}>`;
}

function blockOf(element: Element, marks: string[], attributes = ""): string {
  const { name, attribs } = element;
  if (name === "br" || name === "hr") return `<${name}>`;
  if (name === "pre") return `<pre>${htmlOf(element).replace(/[^\t\n -\uffff]/g, "")}</pre>`;
  if (name === "tex-display") return `<div><tex-inline display>${bareTextOf(element)}</tex-inline></div>`;
  if (WITHOUT_TEXT.has(name)) {
    const start = Math.max(Number.parseInt(attribs.start ?? "1", 10) || 0, 0);
    const parts = elementsIn(element).map((part, index) =>
      blockOf(part, marks, name === "ol" ? ` value="${start + index}"` : ""),
    );
    return `<${name}>${parts.join("")}</${name}>`;
  }
  const tag = WITH_RULES.has(name) ? name : "div";
  return `<${tag}${attributes}>${opening(marks)}${turndownInputOf(element, marks)}${closing(marks)}</${tag}>`;
}

function bareTextOf(parent: ParentNode): string {
  let text = "";
  for (const child of parent.children) {
    if (isText(child)) text += escapeHtml(tidyText(child.data));
    else if (isElement(child))
      text += BLOCKS.has(child.name) || child.name === "br" ? ` ${bareTextOf(child)} ` : bareTextOf(child);
  }
  return text;
}
