import { BROWSER_MARK } from "@longline/core/light";
import type { ChildNode, Element } from "domhandler";
import { isUnmarked, newText } from "../html/nodes.ts";
import { findElement, isElement, isText, setChildren, textOf } from "../html/tree.ts";
import { isBlank } from "./block.ts";

const HIDING_STYLE = /(?:^|;)\s*(?:display\s*:\s*none|visibility\s*:\s*hidden)/i;
const FOR_SCREEN_READERS = /(?:^|[\s_-])(?:sr-only|visually-?hidden|screen-?reader-(?:text|only)|a-offscreen)(?:\s|$)/i;
/** Rules out nearly every class in a third of the time. */
const HINTS_AT_SCREEN_READERS = /sr-only|visually|screen/i;
const MATHS_CLASS = /katex|math|mjx/i;
const PANEL_NAME = /accordion|collaps|tab-?(?:pane|content|panel|item)|faq|answer|spoiler|expand|read-?more/i;
const FOR_ANOTHER_SCREEN = /mobile|desktop|\bprint|\b(?:sm|md|lg|xl):hidden|d-(?:sm|md|lg|xl)-none|visible-xs/i;
const SHOWN_ALONE = new Set(["img", "table", "a", "input", "math"]);

const SHORTEST_SCREEN_READER_CLASS = "sr-only".length;

export function isForScreenReaders({ name, attribs }: Element): boolean {
  const classes = attribs.class ?? "";
  if (classes.length < SHORTEST_SCREEN_READER_CLASS || name === "h1") return false;
  return HINTS_AT_SCREEN_READERS.test(classes) && FOR_SCREEN_READERS.test(classes);
}

export function isHidden(element: Element): boolean {
  const { name, attribs } = element;
  const isMarked = !isUnmarked(element);
  const mark = isMarked ? attribs[BROWSER_MARK] : undefined;
  if (mark === "omitted") return true;
  if (mark === "shown") reveal(element);
  if ((isMarked && attribs.hidden !== undefined) || (name === "dialog" && attribs.open === undefined)) return true;
  if (isForScreenReaders(element)) return !standsInForTwin(element);
  return mark === "hidden" || (isMarked && attribs.style !== undefined && HIDING_STYLE.test(attribs.style));
}

/** A price set in pieces, `$` `19` `99`, reads rightly only in its copy for screen readers. That copy replaces it. */
function standsInForTwin(element: Element): boolean {
  const twin = element.next && isText(element.next) && isBlank(element.next.data) ? element.next.next : element.next;
  if (!twin || !isElement(twin) || twin.name !== "span" || twin.attribs["aria-hidden"] !== "true") return false;
  const lettersOf = (node: ChildNode) => textOf(node).replace(/[^\p{L}\p{N}]/gu, "");
  if (twin.children.length > 8 || !lettersOf(twin) || lettersOf(twin) !== lettersOf(element)) return false;
  setChildren(twin, []);
  return true;
}

const showsText = (node: ChildNode): boolean =>
  isText(node)
    ? !isBlank(node.data)
    : isElement(node) &&
      node.name !== "svg" &&
      !isForScreenReaders(node) &&
      (SHOWN_ALONE.has(node.name) || node.children.some(showsText));

/** A cell that shows only an icon, such as a tick, gets the icon's label as its text. */
export function labelIconCell(cell: Element): void {
  if (cell.children.some(showsText)) return;
  const labelOf = (icon: Element) =>
    isForScreenReaders(icon) ? textOf(icon) : (icon.attribs["aria-label"] ?? icon.attribs.title);
  const icon = findElement(cell, (element) => Boolean(labelOf(element)));
  if (icon) setChildren(cell, [newText(labelOf(icon) ?? "")]);
}

/** A closed tab or accordion, a page that waits for its fonts, or the source of a formula. */
export function isRevealable({ name, attribs, parent }: Element): boolean {
  if (name === "html" || name === "body" || name === "main" || name === "img") return true;
  if (attribs[BROWSER_MARK] === "omitted") return false;
  if (attribs.hidden === "until-found" || attribs.role === "tabpanel" || attribs.role === "region") return true;
  const names = `${attribs.class ?? ""} ${attribs.id ?? ""}`;
  if (attribs[BROWSER_MARK] === "hidden" && FOR_ANOTHER_SCREEN.test(names)) return false;
  if (MATHS_CLASS.test(names) || PANEL_NAME.test(names)) return true;
  return parent !== null && isElement(parent) && PANEL_NAME.test(parent.attribs.class ?? "");
}

export function reveal({ attribs }: Element): void {
  delete attribs.hidden;
  if (attribs[BROWSER_MARK] !== undefined) delete attribs[BROWSER_MARK];
  if (attribs.style && HIDING_STYLE.test(attribs.style)) delete attribs.style;
}
