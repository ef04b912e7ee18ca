import type { ChildNode, Element } from "domhandler";
import { isElement, isText } from "../html/tree.ts";
import { isBlankNode } from "../main/block.ts";
import { isMain, isNamed, type Region, regionOf } from "../quality/region.ts";

/** Whole words of an id, a class or a tag's name. */
export const words = (list: string) => new RegExp(`(?:^|[^a-z])(?:${list})s?(?:$|[^a-z])`, "i");

/** What scripts add to pages that are complete without it. */
const WIDGET = new RegExp(
  `${words("ad|adv|dfp|gpt|mpu|promo|banner|share|social|related|chat|clock|toast|modal|popup|cart|login|like|vote|poll").source}|` +
    "advert|adslot|adunit|adsby|sponsor|taboola|outbrain|comment|disqus|giscus|utterances|recommend|newsletter|signup|subscri|sharing|countdown|lightbox|tooltip|captcha|paywall|recently|trending|cookie|audio|payment|gallery|facet|(?:^|[^a-z])fb-|yotpo|addthis|notification",
  "i",
);
const FRAMES_THE_PAGE = new Set(["html", "body", "main", "article"]);

export const isWidget = (element: Element) =>
  !FRAMES_THE_PAGE.has(element.name) &&
  (isNamed(element, WIDGET) || (element.name.includes("-") && WIDGET.test(element.name)));

export interface Place {
  region: Region;
  inMain: boolean;
  /** In an ad, a comment box, a control or an example of code. */
  isAside: boolean;
}

const TOP: Place = { region: "content", inMain: false, isAside: false };
const NEVER_FILLED = new Set("button label a figure picture video audio pre code noscript select".split(" "));

/** Gives a function that says where an element stands. It reads each ancestor once. */
export function createPlaces(): (element: Element) => Place {
  const places = new Map<Element, Place>();
  return function placeOf(element): Place {
    let place = places.get(element);
    if (place) return place;
    const outer = element.parent && isElement(element.parent) ? placeOf(element.parent) : TOP;
    const startsMain = isMain(element);
    place = {
      region: regionOf(element, outer.region),
      inMain: outer.inMain || startsMain,
      isAside: !startsMain && (outer.isAside || NEVER_FILLED.has(element.name) || isWidget(element)),
    };
    places.set(element, place);
    return place;
  };
}

export const isBlankText = (node: ChildNode) => isText(node) && isBlankNode(node);

function neighbour(element: Element, side: "prev" | "next"): ChildNode | null {
  let node = element[side];
  while (node && (isBlankText(node) || node.type === "script")) node = node[side];
  return node;
}

const rankOf = (node: ChildNode | null) =>
  node && isElement(node) && node.name.length === 2 && node.name[0] === "h" ? Number(node.name[1]) || 0 : 0;

/** Whether the element is all that stands under a heading. */
export function isAloneUnderHeading(element: Element): boolean {
  const [before, after] = [neighbour(element, "prev"), neighbour(element, "next")];
  if (before) return rankOf(before) > 1 && (!after || (rankOf(after) > 0 && rankOf(after) <= rankOf(before)));
  return !after && element.parent !== null && isElement(element.parent) && isAloneUnderHeading(element.parent);
}

/** The element after a heading, or the only one within that, if it holds nothing. */
export function emptyUnder(heading: Element): Element[] {
  let node = neighbour(heading, "next");
  while (node && isElement(node) && node.children.length <= 3) {
    const [inner, another] = node.children.filter((child) => !isBlankText(child));
    if (!inner) return [node];
    node = another ? null : inner;
  }
  return [];
}
