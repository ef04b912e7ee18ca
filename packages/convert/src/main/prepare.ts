import type { Document, Element } from "domhandler";
import { findElement, isElement, textOf, walkElements } from "../html/tree.ts";
import { cleanPage } from "./clean.ts";
import { FURNITURE_REGIONS, LANDMARK, regionOf } from "./context.ts";
import { type Outline, outlineOf } from "./outline.ts";

const INDEX = { links: 8, textShare: 0.6, otherCharacters: 300 };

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
  const isIndex = createIndexTest();
  cleanPage(root, (element) => {
    if (!(regionOf(element) & FURNITURE_REGIONS) || aroundContent.has(element)) return false;
    if (isIndex(element)) {
      element.name = "div";
      element.attribs = {};
      return false;
    }
    const content = findElement(element, startsContent);
    if (!content) return removed.push(element) > 0;
    for (let above = content.parent; above && above !== element; above = above.parent) aroundContent.add(above);
    return false;
  });
  return { outline: outlineOf(root), removed };
}

/** Gives a test for navigation that is the page's content: many links that make up most of its main region. */
function createIndexTest(): (region: Element) => boolean {
  const lengths = new Map<Element, number>();
  function lengthOf(element: Element): number {
    if (!lengths.has(element)) lengths.set(element, textOf(element).replace(/\s+/g, "").length);
    return lengths.get(element) ?? 0;
  }

  return (region) => {
    if (regionOf(region) !== LANDMARK.nav) return false;
    let main = region.parent;
    while (main && isElement(main) && !(regionOf(main) & LANDMARK.main)) main = main.parent;
    if (!main || !isElement(main)) return false;
    let links = 0;
    walkElements(region, ({ name }) => {
      if (name === "a") links++;
      return links < INDEX.links;
    });
    return (
      links >= INDEX.links &&
      lengthOf(region) > INDEX.textShare * lengthOf(main) &&
      lengthOf(main) - lengthOf(region) < INDEX.otherCharacters
    );
  };
}
