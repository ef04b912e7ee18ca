import { type ChildNode, type Element, isTag, isText } from "domhandler";
import type { Evidence } from "./evidence.ts";
import { isMain, isNamed, isStreamed } from "./region.ts";
import { FEW_WORDS, PARAGRAPH, SENTENCE, textLength } from "./text-length.ts";
import { scriptOpening } from "./vendors.ts";
import { type Verdict, verdict } from "./verdict.ts";

const ROOT_ID =
  /^(?:_{0,3}(?:root|app|next|nuxt|gatsby|svelte|application)|(?:react|vue|ember|app|q|spa|main)[-_]?(?:root|app|mount|container))$/i;
const ROOT_TAG = /^(?:app-|router-|[a-z]+-(?:root|app)$)/;
const ROOT_ATTRIBUTES = ["ng-app", "ng-view", "ui-view", "data-reactroot", "data-page"];
const CONTENT_ID = /^(?:main|content|main-?content|page-?content|results|view|swagger-ui|redoc)$/i;
const CONTAINERS = new Set(["div", "section", "article", "ul", "ol", "tbody", "table", "p"]);
const CONTAINERS_READ = 50;
const PLACEHOLDER_NAME = /skeleton|shimmer|spinner|animate-pulse|(?:^|[\s_-])(?:loading|loader)(?:$|[\s_-])/i;
const RUNS = /^$|^module$|script$/i;
const ONLY_MEASURES =
  /googletagmanager|google-analytics|gtag\(|dataLayer|plausible|matomo|_paq|hotjar|fbevents|cloudflareinsights|\/cdn-cgi\/|recaptcha|hcaptcha|turnstile|adsbygoogle|cookielaw|cookiebot/;

/** A page that shows where its content will go, or says that it needs scripts. */
export function findAppShell(evidence: Evidence): Verdict | undefined {
  const { body, links, aside, asksForScripts, saysLoading, showsCode, contentElements } = evidence;
  // Unmarked menus are links too, so a listing needs more text than an article to count as being there.
  const shown = body + links / 4;
  if (shown >= PARAGRAPH || aside.hidden.prose >= 2 * PARAGRAPH || showsCode) return undefined;

  const isBare = shown < SENTENCE;
  const wall = verdict("appShell", "it asks for JavaScript and says little else");
  if (asksForScripts === "openly" && isBare) return wall;
  const scripts = appScripts(evidence);
  if (asksForScripts !== undefined && shown < FEW_WORDS) return wall;
  if (scripts.length === 0) return undefined;

  const empty = emptyElements(evidence);
  const hasEmptyRoot = empty.some(isAppRoot);
  if (hasEmptyRoot && (isBare || asksForScripts !== undefined))
    return verdict("appShell", "its application root is empty");
  if (empty.some(isMain) && shown < 2 * SENTENCE) return verdict("appShell", "its main region is empty");
  if (contentElements.some(isStreamed) && body >= FEW_WORDS) return undefined;

  const placeholders = empty.filter(isPlaceholder).length;
  if (
    ((saysLoading || placeholders > 0) && shown < SENTENCE / 2) ||
    (saysLoading && isBare) ||
    (placeholders > 2 && shown < 2 * SENTENCE)
  ) {
    return verdict("appShell", "it shows a loading placeholder and little else");
  }
  const sources = scripts.map(scriptOpening).join("\n");
  const isFilledLater = ({ attribs: { id } }: Element) =>
    id !== undefined &&
    (CONTENT_ID.test(id) || [`"${id}"`, `'${id}'`, `#${id}"`, `#${id}'`].some((name) => sources.includes(name)));
  const containers = empty
    .filter(({ name, attribs }) => attribs.id !== undefined && CONTAINERS.has(name))
    .slice(0, CONTAINERS_READ);
  return isBare && containers.some(isFilledLater)
    ? verdict("appShell", "a script is to fill its empty content")
    : undefined;
}

/** A page with scripts and no text of its own, which shows no other sign of what they do. */
export function findScriptOnlyPage(evidence: Evidence): Verdict | undefined {
  const { body, links, aside } = evidence;
  const isBare = body < FEW_WORDS / 2 && links < SENTENCE / 2 && aside.hidden.prose < SENTENCE;
  // Mostly prose or a long list in what looks like furniture is the content, marked up oddly.
  const isFramed = aside.furniture.prose < PARAGRAPH && aside.furniture.length < 2 * PARAGRAPH;
  return isBare && isFramed && appScripts(evidence).length > 0
    ? verdict("appShell", "it has scripts and almost no text")
    : undefined;
}

function appScripts({ elements }: Evidence): Element[] {
  return elements.filter(
    (element) =>
      element.name === "script" &&
      RUNS.test(element.attribs.type ?? "") &&
      !ONLY_MEASURES.test(element.attribs.src ?? scriptOpening(element).slice(0, 600)),
  );
}

function isAppRoot({ name, attribs }: Element): boolean {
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
