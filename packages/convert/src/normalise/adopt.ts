import type { Element } from "domhandler";
import { isUnmarked } from "../html/nodes.ts";
import { createElement, setChildren, walkElements } from "../html/tree.ts";
import { adoptAriaTable } from "./aria-table.ts";
import { isBesideCode, isCopyButton, isListing, normaliseCodeBlock } from "./code.ts";
import { isPermalink } from "./links.ts";
import { adoptOutline } from "./lists.ts";
import { normaliseFormula } from "./maths.ts";
import { elementsIn, HEADINGS, padWithSpaces, REMOVED, setOf, shortTextOf } from "./nodes.ts";
import { applyStyle, makeBlock, separateChildren } from "./styles.ts";

const SYNONYMS = new Map([
  ...["tt", "kbd", "samp"].map((name) => [name, "code"] as const),
  ...["xmp", "listing", "plaintext"].map((name) => [name, "pre"] as const),
  ...["menu", "dir"].map((name) => [name, "ul"] as const),
  ...["frameset", "noframes"].map((name) => [name, "div"] as const),
  ["amp-img", "img"],
]);
const NEVER_TEXT = setOf("rp style svg template head title col colgroup source track param embed frame");
const MATHS_ELEMENTS = setOf("math mjx-container script");
const SPECIAL_NAMES = new Set([...NEVER_TEXT, ...MATHS_ELEMENTS, ...SYNONYMS.keys()]);
/** One quick test that spares nearly every element the exact ones. */
const TELLING_CLASS =
  /[mM]ath|tex(?!t)|[cC]opy|[cC]ode|cm-|highlight|fragment|line-?n|gutter|flex|grid|block|sig|anchor|link|editsection|pilcrow|^lang$/;
const SECTION_TOOL_CLASS =
  /(?:^|\s)(?:mw-editsection|viewcode-link|copybutton|copy-?(?:code-?)?(?:button|btn))(?:\s|$)/i;
const CONTAINER_CLASS = /(?:^|\s)(?:d-)?(?:inline-)?(?:flex|grid)(?:\s|$)/;
const BLOCK_CLASS = /(?:^|\s)(?:d-)?block(?:\s|$)/;

/**
 * Renames an element to the tag that its role, style or class stands for. If it needs no more work, as with a formula
 * or a copy button, gives the bits for what it holds, or `REMOVED`.
 */
export function adopt(element: Element, inHeading: boolean): number | undefined {
  const { name, attribs } = element;
  if (SPECIAL_NAMES.has(name)) {
    if (NEVER_TEXT.has(name)) return REMOVED;
    if (MATHS_ELEMENTS.has(name)) return normaliseFormula(element) ?? (name === "script" ? REMOVED : undefined);
    element.name = SYNONYMS.get(name) ?? name;
  }
  if (name === "button" && isCopyButton(element)) return REMOVED;
  if (name === "span" && inHeading && shortTextOf(element, 2) === "¶") return REMOVED;
  if (name === "dl") adoptOutline(element);

  const classes = attribs.class;
  if (classes !== undefined && TELLING_CLASS.test(classes)) {
    const settled = adoptClass(element, classes, inHeading);
    if (settled !== undefined) return settled;
  }
  if (isUnmarked(element)) return undefined;
  if (attribs.role !== undefined) adoptRole(element, attribs.role);
  if (attribs.style !== undefined) applyStyle(element, attribs.style);
  return undefined;
}

function adoptClass(element: Element, classes: string, inHeading: boolean): number | undefined {
  const formula = normaliseFormula(element);
  if (formula !== undefined) return formula;
  if (isBesideCode(element)) return REMOVED;
  if (isListing(element)) return normaliseCodeBlock(element);
  if (SECTION_TOOL_CLASS.test(classes) && shortTextOf(element, 40).length < 40) return REMOVED;
  if (inHeading && /anchor|link|pilcrow/.test(classes) && /^[#§🔗]$/u.test(shortTextOf(element, 2))) return REMOVED;

  if (element.name === "dt" && /(?:^|\s)sig(?:\s|$)/.test(classes)) adoptSignature(element);
  if (CONTAINER_CLASS.test(classes)) separateChildren(element);
  else if (element.name === "span" && !inHeading && BLOCK_CLASS.test(classes)) makeBlock(element);
  return undefined;
}

/** Sphinx spells a signature out in emphasis, links and spans, though it is one piece of code. */
function adoptSignature(term: Element): void {
  walkElements(term, (part) => {
    if (part.name === "a" && !isPermalink(part, false)) part.name = "span";
  });
  setChildren(term, [createElement("code", {}, term.children)]);
}

function adoptRole(element: Element, role: string): void {
  if ((role === "button" || role === "tab") && element.children.length > 0) padWithSpaces(element);
  if (element.name !== "div" && element.name !== "span" && element.name !== "p") return;
  if (role === "table" || role === "grid") adoptAriaTable(element);
  else if (role === "list") {
    element.name = "ul";
    for (const item of elementsIn(element))
      if (item.name === "div" && item.attribs.role === "listitem") item.name = "li";
  } else if (role === "heading") {
    const name = `h${element.attribs["aria-level"] ?? 2}`;
    element.name = HEADINGS.has(name) ? name : "h6";
  }
}
