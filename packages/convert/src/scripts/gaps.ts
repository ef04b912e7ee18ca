import type { ChildNode, Element } from "domhandler";
import { ADDRESS_ATTRIBUTES, COMPONENT_ATTRIBUTES, mayLoad } from "../html/nodes.ts";
import { findElement, isElement, isText, textOf } from "../html/tree.ts";
import { headlineParts, plain } from "../quality/evidence.ts";
import { isNamed } from "../quality/region.ts";
import { LOADING } from "../quality/wording/shell.ts";
import { isEmptyMenu } from "./menu.ts";
import { isAloneUnderHeading, isBlankText, words } from "./place.ts";

/** The ways in which a page shows that a script has more to add, and how a warning names each. */
export const SIGNS = {
  table: "a table has no rows",
  loading: "it says that something is loading",
  include: "a part of it is loaded from another address",
  pattern: "it has a template that is not filled in",
  placeholder: "it shows a placeholder",
  element: "a custom element holds little or nothing",
  mount: "a part of it is empty",
  writes: "a script writes into it",
  tabs: "some of its tabs are filled only by a click",
  menu: "its menu is empty",
} as const;

export type Sign = keyof typeof SIGNS;

const INCLUDING_TAGS = new Set([
  "turbo-frame",
  "include-fragment",
  "html-include",
  "sl-include",
  "zero-md",
  "amp-list",
]);
const BY_ITSELF = /load|revealed|intersect/;
const OWN_DOCUMENT = /^\.{0,2}\/(?!\/)[^.]{0,100}$|^[^:]*\.(?:html?|json|md|php|csv)(?:$|\?)/i;
const PLACEHOLDER =
  /skeleton|shimmer|spinner|animate-pulse|placeholder-(?:glow|wave)|sentinel|(?:^|[\s_-])(?:loading|loader)(?:$|[\s_-])/i;
const HOLDS_CONTENT = words(
  "app|root|mount|content|result|list|listing|items|product|post|article|entries|review|price|pricing|plan|data|feed|event|job|faq|spec|detail|lazy|more",
);
const DECORATION =
  /icon|spacer|divider|separator|clear|anchor|overlay|backdrop|progress|arrow|dots|pagination|player|video|audio|image|img|logo|badge|rating|stars|button|btn|\bform|search-?(?:box|bar)|error|message|status|alert|announcer|notice|map|chart|embed|slot|bg|background|shadow|border|title|tags|time(?!table|line)|live-region|teleport|portal|header|footer|(?:^|[^a-z]|page)(?:top|bottom|end|start)(?:$|[^a-z])/i;
const ONLY_LAYOUT =
  /^\s*$|\d|(?:^|[\s_-])(?:row|col|flex|grow|gap|line|rule|hr|space|break|fill|cell|grid|hidden|blob|shape|circle|dot|wave)(?:$|[\s_-])/i;
const CONTAINERS = new Set(["div", "section", "article", "main", "ul", "ol", "dl"]);
/** These wait for a value only if they have an id. */
const FIELDS = new Set(["p", "pre", "td", "dd", "blockquote", "output"]);
// These rule out nearly every short text, before it is read with care.
const STARTS_LIKE_LOADING =
  /^\s*(?:L[oO][aA][dD]|load|[pP]lease w|[cC]harge|[cC]ar[gri]|[wW]ird|[lL][aä]d|\{\{|[^\0-\u024f].{1,14}$)/;
const TRAILS_OFF = /^\s*(?:[\p{L}\p{M}]+[ ,]{0,2}){1,3}(?:…|\.\.\.)\s*$/u;
const SAYS_LOADING = /^(?:loading|fetching|retrieving|please wait)\b[^.]*(?:…|\.\.\.)$/i;
const INVITES = /more|\bread\b|continu|mehr|weiter|suite|más|search|select|choose|soon/i;
const SPINNER_FILE = /(?:spinner|load(?:ing|er))[\w-]*\.(?:gif|svg)$/i;
const UNSEEN = /sr-only|hidden|screen-?reader|spinner|preload|gif/i;
const PATTERN = /^\s*\{\{[^{}]+\}\}\s*$/;
const LONGEST_LOADING_TEXT = 50;
const LONGEST_FALLBACK_TEXT = 200;
const NEVER_TEXT = new Set(["span", "noscript", "template"]);

const hasText = (node: ChildNode): boolean =>
  isText(node)
    ? !isBlankText(node)
    : isElement(node) &&
      node.type === "tag" &&
      node.name !== "template" &&
      node.name !== "noscript" &&
      node.children.some(hasText);

/** Whether its name says that content goes there. */
export const isNamedForContent = (element: Element) => element.name === "section" || isNamed(element, HOLDS_CONTENT);

/** Whether a text could be a message that its element is loading, or a template's variable. */
export function mayBePlaceholder(text: string): boolean {
  let last = text.length - 1;
  while (last > 0 && text.charCodeAt(last) <= 0x20) last--;
  return text[last] === "…" || (text[last] === "." && text[last - 1] === ".") || STARTS_LIKE_LOADING.test(text);
}

/** What an element would be a sign of, if it stood in the content. */
export function signOf(element: Element): Sign | undefined {
  const { name, children } = element;
  if (name === "table") return signOfTable(element);
  if (mayLoad(element) && element.attribs["aria-busy"] === "true") return name === "span" ? "placeholder" : "loading";
  if (mayLoad(element) && isLoadedByHtmx(element)) return "include";
  const first = children[0];
  if (first && (first.next !== null || !isText(first))) return signOfWrapper(element);
  const text = first?.data.trim();
  if (!text) return signOfEmpty(element);
  return signOfText(element, text) ?? (includes(element) ? "include" : undefined);
}

export const holdsLittle = (element: Element) => textOf(element).length < LONGEST_FALLBACK_TEXT;

function signOfWrapper(element: Element): Sign | undefined {
  const { name, children } = element;
  if (children.length > 5 || (name !== "nav" && name !== "div" && name !== "section" && !name.includes("-")))
    return undefined;
  if (hasText(element)) return name.includes("-") && includes(element) && holdsLittle(element) ? "include" : undefined;
  if (includes(element)) return "include";
  if (children.some(isSpinner)) return "placeholder";
  const isFilled = findElement(element, (inner) => !CONTAINERS.has(inner.name) && !NEVER_TEXT.has(inner.name));
  // A menu that only wraps empty boxes is one that this page has no use for.
  return isFilled || (name === "nav" && element.attribs.id === undefined) ? undefined : signOfEmpty(element);
}

const isSpinner = (node: ChildNode) =>
  isElement(node) &&
  (node.name === "svg" ? isNamed(node, PLACEHOLDER) : node.name === "img" && SPINNER_FILE.test(node.attribs.src ?? ""));

const isOnlyItem = ({ parent }: Element) => parent?.children.filter(isElement).length === 1;

function signOfText(element: Element, text: string): Sign | undefined {
  if (SAYS_LOADING.test(text) && !INVITES.test(text) && !isNamed(element, UNSEEN)) return "loading";
  if (text.length > LONGEST_LOADING_TEXT) return undefined;
  if (text[0] === "{") return PATTERN.test(text) ? "pattern" : undefined;
  const parts = headlineParts(plain(text));
  // A heading or a cell may be about loading, as of a lorry.
  const isItem = element.name === "li" && !isOnlyItem(element);
  const isLabel = (isItem || /^(?:h\d|t[dh]|dt|title|b|strong)$/.test(element.name)) && !/[….]$/.test(text);
  if (!isLabel && parts.length > 0 && parts.every((part) => LOADING.test(part))) {
    // A spinner's label, and the end of a list that grows, are in the HTML whether or not they are shown.
    return isNamed(element, UNSEEN) || INVITES.test(text) ? "placeholder" : "loading";
  }
  // In any language, such a message is a word or two that trail off. Prose does that too, but not in a named place.
  const isNameable = [element, element.parent].some(
    (each) => each && isElement(each) && ("id" in each.attribs || isNamed(each, PLACEHOLDER)),
  );
  const isAlone = element.name === "div" || !text.includes(" ");
  return (isNameable || isAlone) && TRAILS_OFF.test(text) && !INVITES.test(text) && !/^h\d/.test(element.name)
    ? "placeholder"
    : undefined;
}

function signOfEmpty(element: Element): Sign | undefined {
  const { name, attribs } = element;
  if (isEmptyMenu(element)) return "menu";
  const isCustom = name.includes("-");
  if (!isCustom && !CONTAINERS.has(name) && !isField(element)) return undefined;
  if (includes(element)) return "include";
  const names = `${isCustom ? name : ""} ${attribs.id ?? ""} ${attribs.class ?? ""}`;
  if (attribs.role === "tabpanel" || names.includes("tab-pane")) return "tabs";
  if (PLACEHOLDER.test(names)) return /indicator|bar/.test(names) ? undefined : "placeholder";
  if (name === "div" && attribs.id === undefined && !HOLDS_CONTENT.test(names) && !hasOwnName(element))
    return undefined;
  if (DECORATION.test(names) && !(attribs.id !== undefined && isAloneUnderHeading(element))) return undefined;
  return isCustom ? "element" : "mount";
}

/** A `span` is mostly an icon or the target of a link, unless it stands where a value belongs. */
function isField({ name, attribs, prev, next, parent }: Element): boolean {
  if (attribs.id === undefined) return false;
  if (name !== "span") return FIELDS.has(name);
  return prev ? isText(prev) && /[:：$€£]\s*$/.test(prev.data) : !next && FIELDS.has((parent as Element).name);
}

/** Whether a script could find it as a component, or by a class that is not only for layout. */
const hasOwnName = ({ attribs }: Element) =>
  COMPONENT_ATTRIBUTES.some((name) => name in attribs) ||
  (attribs.class !== undefined && !ONLY_LAYOUT.test(attribs.class));

function signOfTable(table: Element): Sign | undefined {
  if (findElement(table, (cell) => cell.name === "td" && (hasText(cell) || cell.children.some(isPicture))))
    return undefined;
  const parts = table.children.filter(isElement);
  const rows = parts.flatMap((part) => (part.name === "tbody" ? part.children.filter(hasText) : []));
  if (rows.length > 1 || findElement(table, ({ name }) => name === "input" || name === "script")) return undefined;
  if (hasText(table)) return findElement(table, ({ name }) => name === "th") && "table";
  return [table, ...parts].some(({ attribs }) => "id" in attribs) ? "mount" : undefined;
}

const isPicture = (node: ChildNode) => isElement(node) && (node.name === "img" || node.children.some(isPicture));

function isLoadedByHtmx({ attribs }: Element): boolean {
  const trigger = attribs["hx-trigger"] ?? attribs["data-hx-trigger"];
  return trigger !== undefined && BY_ITSELF.test(trigger);
}

function includes(element: Element): boolean {
  const { name, attribs } = element;
  if (INCLUDING_TAGS.has(name)) return attribs.src !== undefined;
  if (!mayLoad(element) || !CONTAINERS.has(name) || isNamed(element, /image|photo/i)) return false;
  return ADDRESS_ATTRIBUTES.some((each) => attribs[each] && OWN_DOCUMENT.test(attribs[each]));
}
