import { parseLink } from "@longline/core/light";
import type { ChildNode, Document, Element } from "domhandler";
import { isElement, isText, walkElements } from "../html/tree.ts";
import { isHidden, isRevealable } from "../main/hidden.ts";
import { saysMissing } from "../quality/missing.ts";
import { isMain, isStreamed, type Region, regionOf } from "../quality/region.ts";
import { isWidget } from "./place.ts";

/** What a page shows, whatever options its caller chose, to compare its plain answer with the rendered one. */
export interface View {
  /** The blocks of its content, without ads, comments, banners and what a site puts around every page. */
  passages: string[];
  /** The links in its content and its menus. */
  links: string[];
  /** Its content would make it an error page, if it came with an error status. */
  saysMissing: boolean;
}

const NEVER_SHOWN = new Set(
  "head script style template svg iframe noscript select textarea button dialog time".split(" "),
);
const INLINE = new Set("a span b i em strong u small code kbd abbr mark sub sup font wbr".split(" "));

export function viewOf(root: Document, baseUrl: string | undefined): View {
  const view: Omit<View, "saysMissing"> = { passages: [], links: [] };
  let text = "";

  function endPassage(): void {
    const passage = text.replace(/\s+/g, " ").trim();
    if (passage) view.passages.push(passage);
    text = "";
  }

  function read(node: ChildNode, outer: Region): void {
    if (isText(node) && outer === "content") text += node.data;
    if (!isElement(node) || (NEVER_SHOWN.has(node.name) && node.attribs.shadowrootmode === undefined)) return;
    const region = regionFor(node, outer);
    // A wrapper may be named for the ads that stand beside its article.
    if ((region === "consent" || isWidget(node)) && !holdsContent(node)) return;
    const link = node.name === "a" && node.attribs.href && parseLink(node.attribs.href, baseUrl);
    if (link) view.links.push(link.href);
    const isBlock = !INLINE.has(node.name);
    if (isBlock) endPassage();
    for (const child of node.children) read(child, region === "consent" ? outer : region);
    if (isBlock) endPassage();
  }

  const aroundContent = ancestorsOfContent(root);
  const holdsContent = (element: Element) => aroundContent.has(element);
  for (const child of root.children) read(child, "content");
  return { ...view, saysMissing: saysMissing(view.passages) };
}

function regionFor(element: Element, outer: Region): Region {
  const region = regionOf(element, outer);
  if (region === "consent" || region === "furniture" || isStreamed(element)) return region;
  if (isHidden(element) && !isRevealable(element)) return "hidden";
  return region === "hidden" ? outer : region;
}

function ancestorsOfContent(root: Document): Set<unknown> {
  const found = new Set<unknown>();
  walkElements(root, (element) => {
    if (element.name !== "h1" && !isMain(element)) return true;
    for (let above = element.parent; above && !found.has(above); above = above.parent) found.add(above);
    return true;
  });
  return found;
}
