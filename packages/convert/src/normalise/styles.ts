import type { ChildNode, Element } from "domhandler";
import { newText } from "../html/nodes.ts";
import { createElement, isElement, isText, setChildren } from "../html/tree.ts";
import { BLOCKS, padWithSpaces, setOf } from "./nodes.ts";

const TELLING_STYLE = /display|font-(?:weight|style)|line-through|white-space|vertical-align/i;
const WITHOUT_MEANING = setOf("span font small label time cite");

/** Gives an element the markup that its inline style stands for. */
export function applyStyle(element: Element, style: string): void {
  if (!TELLING_STYLE.test(style)) return;
  const { name } = element;
  if (/white-space:\s*(?:pre|break-spaces)/i.test(style)) {
    if (name === "div" && /monospace|courier|consolas|menlo/i.test(style)) element.name = "pre";
    else if (name !== "pre" && name !== "code") keepLineBreaks(element);
  }
  if (name === "b" && /font-weight:\s*(?:normal|400)/i.test(style)) element.name = "span";
  if (name === "span") {
    if (/font-weight:\s*(?:bold|[6-9]00)/i.test(style)) wrapContent(element, "strong");
    if (/font-style:\s*italic/i.test(style)) wrapContent(element, "em");
    if (/line-through/i.test(style)) wrapContent(element, "del");
    if (/vertical-align:\s*su(?:b|per)/i.test(style)) wrapContent(element, /:\s*sub/i.test(style) ? "sub" : "sup");
  }
  const display = /(?:^|[;\s])display:\s*([\w-]+)/i.exec(style)?.[1]?.toLowerCase() ?? "";
  if (/flex|grid/.test(display)) separateChildren(element);
  if (/^(?:block|flex|grid|list-item|table(?:-row)?)$/.test(display)) makeBlock(element);
  else if (display === "table-cell") padWithSpaces(element);
  else if (display === "inline" && name === "div") element.name = "span";
}

export function makeBlock(element: Element): void {
  if (BLOCKS.has(element.name) || element.children.length === 0 || element.name === "code") return;
  if (WITHOUT_MEANING.has(element.name)) element.name = "div";
  else wrapContent(element, "div");
}

/** The children of a flex or grid container are boxes of their own, even with no space between them. */
export function separateChildren(container: Element): void {
  if (container.children.length < 2 || container.name === "pre" || container.name === "code") return;
  const isBox = (node: ChildNode | null) => node !== null && isElement(node);
  const spaced = container.children.flatMap((child) =>
    child.prev && (isBox(child) || isBox(child.prev)) ? [newText(" "), child] : [child],
  );
  setChildren(container, spaced);
}

function wrapContent(element: Element, name: string): void {
  setChildren(element, [createElement(name, {}, element.children)]);
}

function keepLineBreaks(element: Element): void {
  const children = element.children.flatMap((child): ChildNode[] => {
    if (isElement(child) && !/^(?:pre|code|script|math|table|ul|ol)$/.test(child.name)) keepLineBreaks(child);
    if (!isText(child) || !child.data.includes("\n")) return [child];
    return child.data
      .split("\n")
      .flatMap((line, index) => (index > 0 ? [createElement("br"), newText(line)] : [newText(line)]));
  });
  setChildren(element, children);
}
