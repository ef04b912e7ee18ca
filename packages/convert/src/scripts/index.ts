import type { Quality } from "@longline/core";
import type { Element } from "domhandler";
import { isBlankNode } from "../main/block.ts";
import type { Description } from "../metadata.ts";
import { PLENTY, SENTENCE } from "../quality/text-length.ts";
import { scriptOpening } from "../quality/vendors.ts";
import type { Candidates } from "./candidates.ts";
import { holdsLittle, isNamedForContent, mayBePlaceholder, SIGNS, type Sign, signOf } from "./gaps.ts";
import { isEmptyMenu, isInMenu } from "./menu.ts";
import { addsUnasked, isAppScript, ownSources, runs, writingCode } from "./page-scripts.ts";
import { createPlaces, emptyUnder, isAloneUnderHeading } from "./place.ts";
import { findTabWithoutPanel, isPanel } from "./tabs.ts";

/** What a page's HTML says of what its scripts would do. */
export interface Scripts {
  /** The signs that they would add to it, in order. */
  signs: Sign[];
  /** The same for pages that have the same scripts and the same empty parts. */
  template: number;
  /** It has little text, or few scripts and little markup. What scripts add would then be much of it. */
  isShort: boolean;
  isSimple: boolean;
  /** It is simple, and says less than a sentence, as a check or a notice in any wording does. */
  isBare: boolean;
}

interface Page {
  candidates: Candidates;
  isShort: boolean;
  isSimple: boolean;
  /** An empty menu is looked for only if the page's links are wanted. */
  wantsLinks: boolean;
}

/** These seldom have another cause. The others are common on complete pages too. */
export const isClearSign = (sign: Sign) => sign === "table" || sign === "loading" || sign === "include";

export const describeSign = (sign: Sign): string => SIGNS[sign];

// A page with more than this has empty boxes for all sorts of widgets.
const SIMPLE = { scripts: 4, candidates: 150 };
const WRITES_TEXT = /document\.write(?:ln)?\(/;
const WRITES_OTHER = /<\\?\/?(?:scr|iframe|img|link|style|ins)|%3Cscr|Date\b|getFullYear|lastModified|mailto/i;

/** Undefined for a page whose scripts, if it has any, are neither its own nor have anything to fill. */
export function readScripts(
  { declared, candidates, url }: Description & { url: string },
  { quality, letters = Infinity }: { quality: Quality; letters?: number },
  wantsLinks: boolean,
): Scripts | undefined {
  const scripts = declared.script.filter(runs);
  // A manual's search page has no results until it is given a query.
  if (scripts.length === 0 || url.endsWith("/search.html") || (quality !== "ok" && quality !== "thin"))
    return undefined;
  const size = candidates.empty.length + candidates.texts.length + candidates.marked.length;
  const isShort = letters < PLENTY;
  const isSimple = scripts.length <= SIMPLE.scripts && size <= SIMPLE.candidates;
  const sources = ownSources(scripts, hostOf(url));
  const code = isShort || isSimple ? writingCode(scripts) : [];
  const found = findSigns({ candidates, isShort, isSimple, wantsLinks }, scripts, code);
  if (found.size > 0 && !scripts.some(isAppScript)) return undefined;
  if (found.size + sources.length + code.length === 0) return undefined;

  const parts = [...found].flatMap(([sign, { name, attribs }]) =>
    sign === "menu" ? [] : name + (attribs.id ?? attribs.class ?? ""),
  );
  return {
    signs: [...found.keys()].sort(),
    template: hashOf([...parts, ...sources.map(fileOf)]),
    isShort,
    isSimple,
    isBare: isSimple && letters < SENTENCE && sources.length > 0,
  };
}

/** The elements that are worth a closer look. On a busy page, an empty one is only under a heading, as a panel or as a menu. */
function shortlist({ candidates, isShort, isSimple, wantsLinks }: Page): Element[] {
  const isSlight = isShort || isSimple;
  const elements = candidates.likely.concat(isSlight ? candidates.marked : candidates.headings.flatMap(emptyUnder));
  function addEmpty(element: Element): void {
    if (isSlight || isPanel(element) || (wantsLinks && isEmptyMenu(element))) elements.push(element);
  }
  for (const element of candidates.empty) addEmpty(element);
  for (const text of candidates.texts) {
    if (isBlankNode(text)) addEmpty(text.parent as Element);
    else if (mayBePlaceholder(text.data)) elements.push(text.parent as Element);
  }
  return elements;
}

function findSigns(page: Page, scripts: Element[], code: string[]) {
  const { candidates, isShort, isSimple } = page;
  const placeOf = createPlaces();
  const found = new Map<Sign, Element>();
  function isInContent(element: Element, sign?: Sign): boolean {
    // A closed tab's panel is hidden until it is clicked, and a `pre` is no example of code while it is empty.
    const isOwnPlace = sign !== "tabs" && !(sign === "mount" && element.name === "pre");
    const { region, inMain, isAside } = placeOf(isOwnPlace ? element : (element.parent as Element));
    return region === "content" && !isAside && (inMain || !candidates.hasMain || isSimple);
  }

  /** The fuller the page, the clearer a sign must be. */
  function counts(sign: Sign, element: Element): boolean {
    if (isSimple || isClearSign(sign) || sign === "tabs") return true;
    const { id } = element.attribs;
    if (sign !== "mount") return isShort || ((sign !== "element" || id !== undefined) && isAloneUnderHeading(element));
    if (id === undefined) return false;
    if (isShort && code.some((each) => each.includes(id))) return true;
    return isNamedForContent(element) && (isShort || isAloneUnderHeading(element));
  }

  for (const element of shortlist(page)) {
    let sign = signOf(element);
    if ((sign === "loading" || sign === "include") && isInMenu(element)) sign = "menu";
    if (!sign || found.has(sign) || (sign === "menu" && !page.wantsLinks)) continue;
    if (sign === "menu" ? !placeOf(element).isAside : counts(sign, element) && isInContent(element, sign))
      found.set(sign, element);
  }
  if (!isShort && !isSimple) return found;

  const custom = isShort && isSimple && candidates.custom.find((each) => isInContent(each) && holdsLittle(each));
  if (custom && found.size === 0) found.set("element", custom);

  const tab = findTabWithoutPanel([
    ...candidates.marked,
    ...candidates.empty,
    ...candidates.texts.map(({ parent }) => parent as Element),
  ]);
  if (tab && isInContent(tab, "tabs")) found.set("tabs", tab);

  const writer = scripts.find((script) => {
    const source = scriptOpening(script);
    if (WRITES_TEXT.test(source)) return !WRITES_OTHER.test(source) && isInContent(script);
    return code.includes(source) && addsUnasked(source);
  });
  return writer ? found.set("writes", writer) : found;
}

const hostOf = (url: string) => url.slice(url.indexOf("//"), url.indexOf("/", url.indexOf("//") + 2));

function fileOf(src: string): string {
  const query = src.indexOf("?");
  return src.slice(src.lastIndexOf("/", query < 0 ? undefined : query) + 1, query < 0 ? undefined : query);
}

/** Digits are left out, as they number one template's pages and versions. */
function hashOf(texts: string[]): number {
  let hash = 0;
  for (const text of texts) {
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code < 0x30 || code > 0x39) hash = (Math.imul(hash, 31) + code) | 0;
    }
  }
  return hash >>> 0;
}
