import { type ChildNode, type Element, isTag, isText } from "domhandler";
import { isAppScript } from "../scripts/page-scripts.ts";
import { type Evidence, isHeading, linksOf } from "./evidence.ts";
import { saysMissing } from "./missing.ts";
import { type QualityRating, rateAs } from "./rating.ts";
import { isMain, isNamed, isStreamed } from "./region.ts";
import { FEW_WORDS, PARAGRAPH, SENTENCE, textLength } from "./text-length.ts";
import { scriptOpening } from "./vendors.ts";
import { DENIAL_HEADLINE, DENIAL_SPEECH } from "./wording/blocked.ts";

const ROOT_ID =
  /^(?:_{0,3}(?:root|app|next|nuxt|gatsby|svelte|application)|(?:react|vue|ember|app|q|spa|main)[-_]?(?:root|app|mount|container))$/i;
const ROOT_TAG = /^(?:app-|router-|[a-z]+-(?:root|app)$)/;
const ROOT_ATTRIBUTES = ["ng-app", "ng-view", "ui-view", "data-reactroot", "data-page"];
const CONTENT_ID = /^(?:main|content|main-?content|page-?content|results|view|swagger-ui|redoc)$/i;
const CONTAINERS = new Set(["div", "section", "article", "ul", "ol", "tbody", "table", "p"]);
const CONTAINERS_READ = 50;
const PLACEHOLDER_NAME = /skeleton|shimmer|spinner|animate-pulse|(?:^|[\s_-])(?:loading|loader)(?:$|[\s_-])/i;

/** A page that says that it needs scripts, or shows where they will put its content. */
export function findAppShell(evidence: Evidence): QualityRating | undefined {
  const { body, mainBody, links, aside, asksForScripts, showsCode, contentElements } = evidence;
  if (aside.hidden.prose >= 2 * PARAGRAPH || showsCode || isPlainlyGone(evidence)) return undefined;
  if (contentElements.some(isStreamed) && body >= FEW_WORDS) return undefined;

  // Unmarked menus are links too, so link text counts for less than prose as a sign that the content has loaded.
  const shown = body + links / 4;
  if (asksForScripts !== undefined && shown < (asksForScripts === "openly" ? SENTENCE : FEW_WORDS)) {
    return rateAs("appShell", "it asks for JavaScript and says little else");
  }
  if (mainBody >= 2 * FEW_WORDS || body >= 2 * PARAGRAPH) return undefined;
  const scripts = appScripts(evidence);
  const seen = scripts.length > 0 ? findGap(evidence, scripts, shown) : undefined;
  return seen === undefined ? undefined : rateAs("appShell", seen);
}

/** A storage bucket answers 403 for a route that is no file, and is set to send the app with it. */
export function findAppBehindRefusal(evidence: Evidence): QualityRating | undefined {
  const { page, headlines, speech } = evidence;
  if (page.status !== 403 || page.wasRendered) return undefined;
  if (headlines.some((part) => DENIAL_HEADLINE.test(part)) || DENIAL_SPEECH.test(speech)) return undefined;
  return emptyElements(evidence).some(isAppRoot) ? findAppShell(evidence) : undefined;
}

/** A 404 that says so in its own text has no app behind it, unless it also has a place for one. */
function isPlainlyGone(evidence: Evidence): boolean {
  if (evidence.page.status !== 404 && evidence.page.status !== 410) return false;
  return saysMissing(evidence.lines.map(({ text }) => text)) && !emptyElements(evidence).some(isAppRoot);
}

function findGap(evidence: Evidence, scripts: Element[], shown: number): string | undefined {
  const { body, lines, asksForScripts, saysLoading, contentElements } = evidence;
  const empty = emptyElements(evidence);
  const placeholders = empty.filter(isPlaceholder).length;
  const isBare = shown < SENTENCE;

  // Text beside an empty main region is the site's frame, unless the page's heading is there too.
  const mains = contentElements.filter(isMain);
  const isMainAll = mains.length > 0 && (isBare || !lines.some(({ tag, inMain }) => tag === "h1" && !inMain));
  if (isMainAll && empty.filter(isMain).length === mains.length) return "its main region is empty";
  const isMainBare =
    isMainAll && evidence.mainBody < FEW_WORDS && linksOf(lines.filter(({ inMain }) => inMain)) < SENTENCE;
  const isLoading = saysLoading || placeholders > 2;
  if ((isLoading && (isMainBare || isBare)) || (placeholders > 0 && shown < SENTENCE / 2)) {
    return "it shows a loading placeholder and little else";
  }
  if (shown >= PARAGRAPH) return undefined;

  const awaitsRoot = isBare || asksForScripts !== undefined || (isLoading && body < 2 * SENTENCE);
  if (awaitsRoot && empty.some(isAppRoot)) return "its application root is empty";
  return isBare && hasContainerToFill(empty, scripts) ? "a script is to fill its empty content" : undefined;
}

function hasContainerToFill(empty: Element[], scripts: Element[]): boolean {
  const sources = scripts.map(scriptOpening).join("\n");
  const isInScript = (id: string) =>
    [`"${id}"`, `'${id}'`, `#${id}"`, `#${id}'`].some((name) => sources.includes(name));
  return containerIds(empty).some((id) => CONTENT_ID.test(id) || isInScript(id));
}

function containerIds(elements: Element[]): string[] {
  return elements.flatMap(({ name, attribs }) => (CONTAINERS.has(name) && attribs.id) || []).slice(0, CONTAINERS_READ);
}

/** A page with scripts and no text of its own, which shows no other sign of what they do. */
export function findScriptOnlyPage(evidence: Evidence): QualityRating | undefined {
  const { body, links, lines, aside } = evidence;
  if (body >= FEW_WORDS / 2 || links >= SENTENCE / 2 || aside.hidden.prose >= SENTENCE) return undefined;
  if (isPlainlyGone(evidence)) return undefined;
  // What looks like furniture may be the content: a long text, a long list, or a table of contents under its heading.
  if (aside.furniture.prose >= PARAGRAPH || aside.furniture.length >= 2 * PARAGRAPH) return undefined;
  const isIndex = lines.some(isHeading) && aside.furniture.length - aside.furniture.prose >= SENTENCE;
  if (isIndex && containerIds(emptyElements(evidence)).length === 0) return undefined;
  return appScripts(evidence).length > 0 ? rateAs("appShell", "it has scripts and almost no text") : undefined;
}

export function appScripts({ elements }: Evidence): Element[] {
  return elements.filter((element) => element.name === "script" && isAppScript(element));
}

export function isAppRoot({ name, attribs }: Element): boolean {
  return ROOT_ID.test(attribs.id ?? "") || ROOT_TAG.test(name) || ROOT_ATTRIBUTES.some((each) => each in attribs);
}

function isPlaceholder(element: Element): boolean {
  const { name, attribs } = element;
  if (name === "img" || name === "body" || name === "html") return false;
  return attribs["aria-busy"] === "true" || attribs.role === "progressbar" || isNamed(element, PLACEHOLDER_NAME);
}

/** The elements of the content that hold less than a few words. */
export function emptyElements({ contentElements }: Evidence): Element[] {
  const lengths = new Map<Element, number>();
  function lengthOf(node: ChildNode): number {
    if (isText(node)) return textLength(node.data, FEW_WORDS);
    if (!isTag(node) || /^(?:script|style|noscript|template|svg)$/.test(node.name)) return 0;
    const length = lengths.get(node) ?? node.children.reduce((total, child) => total + lengthOf(child), 0);
    lengths.set(node, length);
    return length;
  }
  return contentElements.filter((element) => lengthOf(element) < FEW_WORDS);
}
