import type { Document, Element } from "domhandler";
import { findElement } from "../html/tree.ts";
import { cleanPage } from "./clean.ts";
import { FURNITURE_REGIONS, regionOf } from "./context.ts";
import { type Outline, outlineOf } from "./outline.ts";

const startsContent = ({ name, attribs }: Element) =>
  name === "main" || name === "h1" || name === "article" || (name === "div" && attribs.role === "main");

/**
 * Cleans a page and outlines it. Regions that the page declares to be furniture are a third of its elements, so they
 * go before any work is spent on them, unless one was never closed and holds the content.
 */
export function prepare(root: Document): { outline: Outline; removed: Element[] } {
  const removed: Element[] = [];
  // Searching these again for each region inside them would take quadratic time.
  const aroundContent = new Set<unknown>();
  cleanPage(root, (element) => {
    if (!(regionOf(element) & FURNITURE_REGIONS) || aroundContent.has(element)) return false;
    const content = findElement(element, startsContent);
    if (!content) return removed.push(element) > 0;
    for (let above = content.parent; above && above !== element; above = above.parent) aroundContent.add(above);
    return false;
  });
  return { outline: outlineOf(root), removed };
}
