import { BROWSER_MARK } from "@longline/core/light";
import type { ChildNode, Element } from "domhandler";
import { findElement, isElement, isText } from "../html/tree.ts";

const HEAD = /^(?:h[1-6]|dt)$/;
const TOGGLE_NAME = /toggle|trigger|question|expand|collaps|disclos|unfold/i;
const SLIDE_NAME = /(?:^|[\s_-])(?:slides?|carousel|swiper|slick|tabs?|tabbed|code-?group)(?:[\s_-]|$)|myslides/i;
const GRID_CLASS = /^(?:row|col|container)(?:-|$)/;
/** What a script shows for another reason than a wish to read on. */
const NOT_FOLDED =
  /error|success|invalid|alert|toast|modal|pop-?up|popover|overlay|cookie|consent|spinner|load(?:ing|er)|tooltip|dropdown|share|login|search|cart|newsletter|reply|\bsort|mobile|desktop|\bprint/i;
const NOT_FOLDED_ROLE = /^(?:alert|status|tooltip|menu|listbox|(?:alert)?dialog)$/;
const ASKS_FOR_MORE =
  /\b(?:more|show|expand|reveal|details|continue reading|(?:see|view) all|full (?:text|story)|transcript|mehr|weiterlesen|anzeigen|lire la suite|(?:voir|afficher) plus|meer|mais|mer)(?!\p{L})|más|di più|więcej|подробнее|показать|ещё|更多|展开|展開|もっと|続きを|더\s?보기/iu;
const ACTS = /add to|buy|order|subscribe|copy|send|submit|sign|log ?in|save|share|search|reply|close|cancel/i;
const LONGEST = { label: 250, request: 40 };
// Less text than this after a mere button is a message, such as "Copied".
const LEAST_CHARACTERS = { inBrowser: 25, inMarkup: 80 };
const MOST_STEPS = { sideways: 50, upwards: 3, inLabel: 60 };

const namesOf = ({ attribs }: Element) => `${attribs.class ?? ""} ${attribs.id ?? ""}`;
const isMarkedHidden = ({ attribs }: Element) => /^(?:hidden|omitted)$/.test(attribs[BROWSER_MARK] ?? "");
const firstClassOf = ({ attribs }: Element) => attribs.class?.split(" ", 1)[0];
const parentOf = ({ parent }: Element) => (parent && isElement(parent) ? parent : undefined);

function isControl({ name, attribs }: Element): boolean {
  if (name === "button" || name === "label" || name === "summary" || name === "select") return true;
  if (attribs.onclick !== undefined || attribs["aria-expanded"] !== undefined) return true;
  if (attribs.role === "button" || attribs.role === "tab" || attribs[BROWSER_MARK] === "clickable") return true;
  return name === "a" && /^(?:#!?$|javascript:|$)/i.test(attribs.href ?? "");
}

/** The text and controls of an element that is small enough to be a label. */
function readLabel(label: Element): { text: string; controls: Element[] } | undefined {
  const found = { text: "", controls: [] as Element[] };
  let steps = 0;
  function fits(node: ChildNode): boolean {
    if (isText(node)) found.text += node.data.trim();
    if (found.text.length > LONGEST.label) return false;
    if (!isElement(node) || node.name === "svg" || isMarkedHidden(node)) return true;
    if (isControl(node)) found.controls.push(node);
    return ++steps < MOST_STEPS.inLabel && node.children.every(fits);
  }
  return fits(label) ? found : undefined;
}

/** The nearest element on one side that is neither empty nor like this one. */
function neighbourOf(element: Element, side: "prev" | "next", isLike: (other: Element) => boolean) {
  let steps = 0;
  for (let node = element[side]; node && steps++ < MOST_STEPS.sideways; node = node[side]) {
    if (isElement(node) && !/^(?:br|hr|input|script|style)$/.test(node.name) && !isLike(node)) return node;
  }
  return undefined;
}

/** A question, a heading or a button stands just before it. */
function followsItsControl(element: Element, characters: number): boolean {
  const before = neighbourOf(element, "prev", isMarkedHidden);
  const label = before && readLabel(before);
  if (!before || !label) return false;
  const { text, controls } = label;
  if (controls.some(({ attribs }) => attribs["aria-expanded"] !== undefined)) return true;
  if (/[?？؟]\W{0,3}$/.test(text) && (before.name !== "p" || controls.length > 0)) return true;
  if (TOGGLE_NAME.test(namesOf(before))) return true;
  if (HEAD.test(before.name) && before.name !== "h1") {
    // Without it, the heading would stand over nothing.
    const after = neighbourOf(element, "next", isMarkedHidden);
    const isAllOfSection = element.name !== "p" && (!after || after.name === before.name);
    if (controls.some(({ name }) => name !== "a") || (controls.length > 0 && element.name !== "p") || isAllOfSection)
      return true;
  }
  if (controls.length === 0 && !isControl(parentOf(element) ?? element)) return false;
  if (ASKS_FOR_MORE.test(text)) return true;
  // A lone icon opens a hint.
  if (!text && !isMarkedHidden(element)) return false;
  const least = isMarkedHidden(element) ? LEAST_CHARACTERS.inBrowser : LEAST_CHARACTERS.inMarkup;
  return characters >= least && !(text.length < LONGEST.request && ACTS.test(text));
}

/** "Read more" follows it, or the paragraph, list or table that it ends. */
function precedesItsControl(element: Element): boolean {
  let box: Element | undefined = element;
  for (let level = 0; box && level < MOST_STEPS.upwards; level++, box = parentOf(box)) {
    const isLike = (other: Element) =>
      level === 0 && (other.name === "li" || other.name === "tr" || isMarkedHidden(other));
    const after = neighbourOf(box, "next", isLike);
    if (!after) continue;
    const label = readLabel(after);
    return Boolean(label?.controls.length && label.text.length < LONGEST.request && ASKS_FOR_MORE.test(label.text));
  }
  return false;
}

/** It is one of several panels or slides, with a row of controls before or after them. */
function isOneOfPanels(element: Element, characters: number): boolean {
  const isPeer = (other: Element) => other.name === element.name && firstClassOf(other) === firstClassOf(element);
  const isRow = (other: Element | undefined) => {
    const controls = other && readLabel(other)?.controls;
    return Boolean(
      controls && (controls.length > 1 || controls[0]?.name === "select" || controls[0]?.name === "label"),
    );
  };
  const sides = ["prev", "next"] as const;
  const hasPeer = sides.some((side) => {
    const next = neighbourOf(element, side, () => false);
    return next !== undefined && isPeer(next);
  });
  const parent = parentOf(element);
  if (!hasPeer || !parent || GRID_CLASS.test(firstClassOf(element) ?? "")) return false;
  if (SLIDE_NAME.test(namesOf(element)) || SLIDE_NAME.test(namesOf(parent))) return true;
  if (element.name === "p" || element.name === "span") return false;
  const isCode = element.name === "pre" || findElement(element, ({ name }) => name === "pre") !== undefined;
  if (characters < LEAST_CHARACTERS.inMarkup && !isCode && !isMarkedHidden(element)) return false;
  return sides.some((side) => {
    const next = neighbourOf(element, side, (other) => isPeer(other) && !isRow(other));
    if (!next) return isRow(neighbourOf(parent, side, () => false));
    const further = neighbourOf(next, side, () => false);
    return isRow(next) || (isControl(next) && further !== undefined && isControl(further));
  });
}

/** Whether a click would unfold a hidden element, by the links to it and by what stands around it. */
export function isFolded(element: Element, characters: number, isJumpedTo: (id: string) => boolean): boolean {
  const { name, attribs } = element;
  const isBranch = (name === "ul" || name === "ol") && parentOf(element)?.name === "li";
  if (name === "form" || NOT_FOLDED_ROLE.test(attribs.role ?? "") || NOT_FOLDED.test(namesOf(element))) return false;
  const unfolds =
    isBranch ||
    (attribs.id !== undefined && isJumpedTo(attribs.id)) ||
    followsItsControl(element, characters) ||
    precedesItsControl(element) ||
    isOneOfPanels(element, characters);
  return unfolds && parentOf(element)?.name !== "form" && !findElement(element, (inner) => inner.name === "form");
}
