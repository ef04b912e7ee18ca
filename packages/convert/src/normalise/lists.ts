import type { ChildNode, Element } from "domhandler";
import { appendChild, createElement, isElement, setChildren } from "../html/tree.ts";
import { elementsIn, hasContent, isBlank, onlyChildOf } from "./nodes.ts";

const isItem = (node: ChildNode): node is Element => isElement(node) && node.name === "li";
const isList = ({ name }: Element) => name === "ul" || name === "ol";

const isWrapper = (element: Element): boolean =>
  element.name !== "li" &&
  !isList(element) &&
  element.children.some((child) => isElement(child) && (child.name === "li" || isWrapper(child)));

const withoutWrappers = (nodes: ChildNode[]): ChildNode[] =>
  nodes.flatMap((node) => (isElement(node) && isWrapper(node) ? withoutWrappers(node.children) : [node]));

/** Leaves only items in a list: anything else joins the item above it, under which a browser shows it. */
export function normaliseList(list: Element): void {
  if (list.children.every((child) => isItem(child) || isBlank(child))) return;
  const children = withoutWrappers(list.children);
  const first = children.findIndex(isItem);
  if (first < 0) {
    list.name = "div";
    return;
  }

  const items: Element[] = [];
  let stray: Element | undefined;
  for (const child of children.slice(first)) {
    const above = items.at(-1);
    if (isItem(child)) {
      items.push(child);
      stray = undefined;
    } else if (above && (stray || hasContent(child))) {
      if (!stray) {
        stray = createElement("div");
        appendChild(above, stray);
      }
      appendChild(stray, child);
    }
  }
  const before = children.slice(0, first);
  if (!before.some(hasContent)) {
    setChildren(list, items);
    return;
  }
  setChildren(list, [...before, createElement(list.name, list.attribs, items)]);
  list.name = "div";
  list.attribs = {};
}

/** A `<dl>` that defines nothing, such as DocBook's table of contents, is a nested list. */
function isOutline(list: Element | undefined): boolean {
  if (list?.name !== "dl") return false;
  const children = elementsIn(list);
  return children[0]?.name === "dt" && children.every((child) => child.name === "dt" || isOutline(onlyChildOf(child)));
}

export function adoptOutline(list: Element): void {
  if (!isOutline(list)) return;
  list.name = "ul";
  for (const child of elementsIn(list)) child.name = child.name === "dt" ? "li" : "div";
}
