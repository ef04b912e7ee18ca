import type { ChildNode, Element } from "domhandler";
import { newText } from "../html/nodes.ts";
import { isElement, isText, setChildren } from "../html/tree.ts";

/** The end of one word against the start of another, a number or a price. */
const FUSED = /^(?:\p{Ll}{2}|.[):!?%]|.\d)\n(?:\p{Lu}\p{Ll}|[$€£]\d)|^(?:\p{Ll}{2}|.[):])\n\d/u;

function edgeOf(node: ChildNode | undefined, side: 0 | -1): string {
  if (node && isText(node)) return side === 0 ? node.data.slice(0, 2) : node.data.slice(-2);
  const isRaised = node && isElement(node) && (node.name === "sub" || node.name === "sup");
  return node && isElement(node) && !isRaised ? edgeOf(node.children.at(side), side) : "";
}

/** Two differently styled spans, such as a brand and a product's name, are kept apart by a style sheet. */
export function separateFromPrevious(span: Element): void {
  const { prev, attribs } = span;
  if (!prev || !isElement(prev) || !prev.attribs.class || prev.attribs.class === attribs.class) return;
  if (FUSED.test(`${edgeOf(prev, -1)}\n${edgeOf(span, 0)}`)) setChildren(span, [newText(" "), ...span.children]);
}
