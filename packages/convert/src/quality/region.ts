import type { Element } from "domhandler";
import { isUnmarked } from "../html/nodes.ts";

/** Where a text stands. Furniture is what a site puts around every page. */
export type Region = "content" | "furniture" | "consent" | "hidden";

const BOXES = new Set(["div", "section", "aside", "dialog", "form", "ul", "table", "td"]);
const FURNITURE_TAGS = new Set(["head", "nav", "header", "footer", "aside", "dialog"]);
const FURNITURE_ROLE = /^(?:navigation|banner|contentinfo|complementary|menu|menubar|search|dialog|alertdialog)$/;
// Whole names only: "has-sidebar" wraps the article.
const FURNITURE_NAME =
  /(?:^|\s)(?:(?:site|main|global|top|app)[-_]?)?(?:header|footer|nav|navbar|navigation|menu|sidebar|topbar|masthead|modal)(?:\s|$)/i;
const CONSENT_NAME =
  /cookies?[-_]?(?:banner|bar|notice|law|wall|popup|modal|dialog|message|overlay)|consent|onetrust|didomi|cookiebot|usercentrics|gdpr[-_]?(?:banner|wall|modal)|qc-cmp|cmpbox|sp_message/i;
const HIDING_STYLE = /display\s*:\s*none|visibility\s*:\s*hidden/i;

/** React sends the late parts of a page hidden, and a script moves them into place. */
export const isStreamed = ({ attribs }: Element) => attribs.hidden !== undefined && attribs.id?.[1] === ":";

export const isMain = (element: Element) =>
  element.name === "main" || (!isUnmarked(element) && element.attribs.role === "main");

export function regionOf(element: Element, outer: Region): Region {
  const { name, attribs } = element;
  if (name === "html" || name === "body" || (!isUnmarked(element) && isStreamed(element))) return "content";
  if (outer === "consent") return outer;
  // An unclosed <header> holds the rest of the page.
  if (isMain(element) || name === "h1") return name === "h1" && outer === "hidden" ? outer : "content";
  if (name === "article") return outer;
  // Reading names is most of the walk's cost, and only boxes are named for a region.
  const isBox = BOXES.has(name) || name.includes("-");
  if (isBox && isNamed(element, CONSENT_NAME)) return "consent";
  if (outer === "furniture" || FURNITURE_TAGS.has(name) || (isBox && isNamed(element, FURNITURE_NAME)))
    return "furniture";
  if (isUnmarked(element)) return outer;
  if (attribs.role !== undefined && FURNITURE_ROLE.test(attribs.role)) return "furniture";
  if (attribs.hidden !== undefined || (attribs.style !== undefined && HIDING_STYLE.test(attribs.style)))
    return "hidden";
  return outer;
}

export function isNamed({ attribs }: Element, pattern: RegExp): boolean {
  const { id, class: classes } = attribs;
  return (id !== undefined && pattern.test(id)) || (classes !== undefined && pattern.test(classes));
}
