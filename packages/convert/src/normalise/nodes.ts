import type { AnyNode, ChildNode, Element, ParentNode } from "domhandler";
import { newText } from "../html/nodes.ts";
import { isElement, isText, setChildren } from "../html/tree.ts";

export const setOf = (names: string): ReadonlySet<string> => new Set(names.split(" "));

export const HEADINGS = setOf("h1 h2 h3 h4 h5 h6");

/** Elements that a browser starts on a line of their own. */
export const BLOCKS = setOf(
  "address article aside blockquote body caption center dd details dialog div dl dt fieldset figcaption figure " +
    "footer form h1 h2 h3 h4 h5 h6 header hgroup hr html legend li main nav ol p pre search section summary table " +
    "tbody td tfoot th thead tr ul tex-display",
);

// What an element is or has inside, as bits.
export const TEXT = 1;
export const IMAGE = 2;
export const LINK = 4;
export const BLOCK = 8;
export const HEADING = 16;
export const LIST = 32;
export const CODE_BLOCK = 64;
export const TABLE = 128;
export const QUOTE = 256;
/** Given in place of the bits for an element that is to be removed. */
export const REMOVED = -1;

export const isBlank = (node: ChildNode): boolean => isText(node) && node.data.trim() === "";

export const elementsIn = (parent: ParentNode): Element[] => parent.children.filter(isElement);

export const classOf = (element: Element): string => element.attribs.class ?? "";

export const parentOf = ({ parent }: ChildNode): Element | undefined =>
  parent && isElement(parent) ? parent : undefined;

/** The closest sibling on one side that is not white space, if it is an element. */
export function neighbourOf(node: ChildNode, side: "prev" | "next"): Element | undefined {
  let sibling = node[side];
  while (sibling && isBlank(sibling)) sibling = sibling[side];
  return sibling && isElement(sibling) ? sibling : undefined;
}

export function onlyChildOf(parent: ParentNode): Element | undefined {
  const first = parent.children.find((child) => !isBlank(child));
  return first && isElement(first) && first === parent.children.findLast((child) => !isBlank(child))
    ? first
    : undefined;
}

/** A node's text on one line. Reading stops soon after `limit`, so asking about a large element costs little. */
export function shortTextOf(node: AnyNode, limit: number): string {
  let text = "";
  function read(from: AnyNode): void {
    if (isText(from)) text += from.data.slice(0, 1_000 + 10 * limit).replace(/\s+/g, " ");
    else if ("children" in from) for (const child of from.children) if (text.length <= 2 * limit) read(child);
  }
  read(node);
  return text.replace(/ {2,}/g, " ").trim();
}

/** Turns an element into another where it stands. */
export function rewrite(
  element: Element,
  name: string,
  content: string | ChildNode[],
  attribs: Record<string, string> = {},
): void {
  element.name = name;
  element.attribs = attribs;
  setChildren(element, typeof content === "string" ? [newText(content)] : content);
}

export function padWithSpaces(element: Element): void {
  setChildren(element, [newText(" "), ...element.children, newText(" ")]);
}

export function hasContent(node: ChildNode): boolean {
  if (isText(node)) return node.data.trim() !== "";
  return isElement(node) && (node.name === "img" || node.children.some(hasContent));
}
