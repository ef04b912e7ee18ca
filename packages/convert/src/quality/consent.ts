import type { Element, ParentNode } from "domhandler";
import { findElement, isElement, isText, walkElements } from "../html/tree.ts";
import { bodyOf, type Evidence, headlineParts, isHeading, plain } from "./evidence.ts";
import { type JudgedPage, type QualityRating, rateAs } from "./rating.ts";
import { isMain, regionOf } from "./region.ts";
import type { Line } from "./survey.ts";
import { FEW_WORDS, PARAGRAPH, PLENTY, SENTENCE, textLength } from "./text-length.ts";
import {
  ACCEPTANCE,
  ADVERTISING,
  CONSENT_HEADLINE,
  CONSENT_IN_ADDRESS,
  CONSENT_TOPIC,
  POLICY_OR_PRICES,
  SUBSCRIPTION,
} from "./wording/consent.ts";

// "Accept or subscribe": a page that is a box with a control to agree, and mostly a link to pay instead. The markup
// and the address say so in every language, and the wording helps where they say nothing.

const CONSENT_MARKUP = /consent|cookie|gdpr|tracking|\btcf/i;
const AGREES_IN_MARKUP = /accept|(?<!dis)agree|consent|opt-?in|document\.cookie\s*=/i;
const OFFER_ADDRESS = /subscri|suscri|(?<![a-z])(?:abo|pur|plus|pay|join)(?![a-z])|ab+on+[ae]|premium|checkout|member/i;
const PRICE = /\p{Sc}\s?\p{Nd}|\p{Nd}\s?(?:\p{Sc}|(?:eur|euros?|usd|chf|kr|zł|kč|ft|lei|tl|руб)(?!\p{L})|[円元원])/u;
const PLATFORM = /privacy-mgmt\.com|sp-prod\.net|sp_message|contentpass|consensu\.org|consentmanager|didomi|__tcfapi/i;
/** A parameter whose value is the page to go back to. */
const WAY_BACK = /[?&][\w.-]+=(?:https?(?::|%3a)|\/|%2f)/i;
const NO_TEXT = new Set(["script", "style", "template", "svg", "head"]);
// Each box is read whole, so these bound the work.
const MOST_CONTROLS = 5;
const MOST_BOXES = 12;
const MOST_ELEMENTS = 5_000;
const MOST_IN_BOX = 300;
const MOST_CANDIDATES = 60;

const OPENING_LINES = 4;
const OPENING = /cookie|tracking/i;

const hasWayBack = (url: string) => WAY_BACK.test(url);

/** Whether a page that has plenty of text so far is worth reading on. Every long page is asked, so it must be cheap. */
export function mayBeLongWall({ url }: JudgedPage, lines: Line[]): boolean {
  if (hasWayBack(url)) return true;
  if (!lines.slice(0, OPENING_LINES).some(({ text }) => OPENING.test(text))) return false;
  return bodyOf(lines.filter(({ text }) => !isOnSubject(plain(text)))) < PLENTY / 2;
}

function namesConsent(address: URL | null): boolean {
  // An article's address names its subject among many other words.
  const parts = address ? [address.hostname.split(".")[0] ?? "", ...address.pathname.toLowerCase().split("/")] : [];
  return parts.some((part) => part.split("-").length <= 3 && CONSENT_IN_ADDRESS.test(part));
}

function wordsIn(node: ParentNode): string {
  const parts = node.children.map((child) => {
    if (isText(child)) return child.data;
    return isElement(child) && !NO_TEXT.has(child.name) ? wordsIn(child) : "";
  });
  return parts.join(" ").toLowerCase();
}

function outwardsFrom(element: Element): Element[] {
  const boxes: Element[] = [];
  for (let at: ParentNode | null = element; at && isElement(at); at = at.parent) boxes.push(at);
  return boxes;
}

const labelOf = (element: Element) =>
  plain(element.name === "input" ? (element.attribs.value ?? "") : wordsIn(element));
const isButton = ({ name, attribs }: Element) =>
  name === "button" ||
  attribs.role === "button" ||
  (name === "input" && /^(?:submit|button)$/i.test(attribs.type ?? ""));
const isControl = (element: Element) => element.name === "a" || isButton(element);

function markupOf(control: Element): string {
  const { id, class: classes, value, onclick, href = "" } = control.attribs;
  const form = isButton(control) ? outwardsFrom(control).find(({ name }) => name === "form") : undefined;
  return [id, classes, value, onclick, href.replace(/^\w+:\/\/[^/]+/, ""), form?.attribs.action].join(" ");
}

function agrees(control: Element): boolean {
  const label = labelOf(control);
  return (
    label !== "" && label.length < SENTENCE && (ACCEPTANCE.test(label) || AGREES_IN_MARKUP.test(markupOf(control)))
  );
}

function offersToPay(box: Element, agreeing: Element): boolean {
  const others = (element: Element) => element !== agreeing && isControl(element);
  const isOffer = (control: Element) => SUBSCRIPTION.test(labelOf(control)) || OFFER_ADDRESS.test(markupOf(control));
  if (findElement(box, (element) => others(element) && isOffer(element))) return true;
  return PRICE.test(wordsIn(box)) && findElement(box, others) !== undefined;
}

/** The length of the content's text outside `box`, less its headings. */
function textBeside(box: Element, { contentElements }: Evidence) {
  const beside = { prose: 0, links: 0 };
  for (const element of contentElements) {
    const own = element.children.reduce((sum, child) => sum + (isText(child) ? textLength(child.data, PLENTY) : 0), 0);
    const around = own > 0 ? outwardsFrom(element) : [box];
    if (around.some((each) => each === box || NO_TEXT.has(each.name) || /^(?:h\d|noscript)$/.test(each.name))) continue;
    beside[around.some(isControl) ? "links" : "prose"] += own;
  }
  return beside;
}

const isOnSubject = (text: string) =>
  [CONSENT_TOPIC, ADVERTISING, SUBSCRIPTION, ACCEPTANCE, PRICE].some((wording) => wording.test(text));

function isSmallBox(box: Element): boolean {
  let count = 0;
  return findElement(box, () => ++count > MOST_IN_BOX) === undefined;
}

/** The smallest box around the control that holds the whole choice. */
function choiceAround(control: Element, isSentHere: boolean): Element | undefined {
  const boxes = outwardsFrom(control).slice(1, MOST_BOXES).filter(isSmallBox);
  const isMarked = CONSENT_MARKUP.test(markupOf(control));
  const notice = boxes.find((box) => {
    const words = wordsIn(box);
    return isMarked ? textLength(words, SENTENCE) >= SENTENCE : CONSENT_TOPIC.test(words) || ADVERTISING.test(words);
  });
  if (!notice) return undefined;
  const choice = boxes.slice(boxes.indexOf(notice)).find((box) => offersToPay(box, control));
  if (isSentHere || choice === notice) return choice ?? notice;
  if (!choice) return undefined;

  // The notice may be a banner on a page that sells something. A wall sells its own pages without advertising.
  const rest = wordsIn(choice).replace(wordsIn(notice), "");
  if (CONSENT_TOPIC.test(rest) || ADVERTISING.test(rest)) return choice;
  const main = findElement(choice, isMain);
  return regionOf(notice, "content") === "content" && (!main || boxes.includes(main)) ? choice : undefined;
}

export function findConsentChoice(evidence: Evidence): QualityRating | undefined {
  const { page, address, title, lines, body, speech, elements, showsCode } = evidence;
  if (showsCode || evidence.links >= PARAGRAPH || elements.length > MOST_ELEMENTS) return undefined;
  const isSentHere = hasWayBack(page.url) || namesConsent(address);
  if (!isSentHere && !elements.some(isButton) && !CONSENT_TOPIC.test(speech)) return undefined;
  const heading = lines.find(isHeading)?.text ?? "";
  const isAboutIt = [title, heading, address?.pathname ?? ""].some((name) => POLICY_OR_PRICES.test(name));
  if (isAboutIt && !hasWayBack(page.url)) return undefined;
  // In a language that the wording lacks, few lines seem to be on the subject. A long text must show that it is.
  const offSubject = bodyOf(lines.filter(({ text }) => !isOnSubject(text)));
  if (offSubject >= Math.max(isSentHere ? 2 * PARAGRAPH : PARAGRAPH, body / 3)) return undefined;
  if (body >= 2 * PARAGRAPH && !isSentHere && elements.some(({ name }) => name === "article" || name === "time"))
    return undefined;

  // A site's menus hold hundreds of controls. A wall is in the content, or in a box at the start or the end of the page.
  const all = elements.filter(isControl);
  const atEdges = [...all.slice(0, MOST_CANDIDATES / 2), ...all.slice(-MOST_CANDIDATES / 2)];
  const inContent = evidence.contentElements.filter(isControl).slice(0, MOST_CANDIDATES);
  const controls = [...new Set([...inContent, ...atEdges])].filter(agrees);
  for (const control of controls.slice(0, MOST_CONTROLS)) {
    const box = choiceAround(control, isSentHere);
    // A box that holds an article is the whole page, even if its names hid the article from the survey.
    if (!box || holdsOtherText(box)) continue;
    const isOffer = offersToPay(box, control);
    const beside = textBeside(box, evidence);
    // Many addresses have a way back. The notice on such a page may be the site's usual banner.
    const isTrusted = namesConsent(address) || (isSentHere && isOffer && regionOf(box, "content") === "content");
    const mostProse = isTrusted ? PARAGRAPH : isWelcome(evidence, box) ? 2 * SENTENCE : FEW_WORDS;
    if (beside.prose >= mostProse || beside.links >= (isTrusted ? PARAGRAPH : SENTENCE)) continue;
    const seen = isOffer ? "a choice between accepting and subscribing" : "a choice about cookies";
    return rateAs("consentWall", `it holds ${seen} and little else`);
  }
  return undefined;
}

function holdsOtherText(box: Element): boolean {
  const paragraphs: string[] = [];
  walkElements(box, (element) => {
    if (/^(?:p|li|td)$/.test(element.name)) paragraphs.push(plain(wordsIn(element)));
    return !/^(?:p|li|td|nav|footer)$/.test(element.name);
  });
  const lengthOf = (texts: string[]) => texts.reduce((sum, text) => sum + textLength(text, PLENTY), 0);
  return lengthOf(paragraphs.filter((text) => !isOnSubject(text))) >= Math.max(PLENTY, lengthOf(paragraphs) / 2);
}

/** Whether the text beside the box only leads up to it. */
function isWelcome({ lines, headlines }: Evidence, box: Element): boolean {
  const isInMain = outwardsFrom(box).some(isMain) && regionOf(box, "content") === "content";
  const isCalledConsent = headlines.flatMap(headlineParts).some((part) => CONSENT_HEADLINE.test(part));
  return isInMain || (isCalledConsent && lines.every(({ tag, text }) => tag !== "h1" || CONSENT_HEADLINE.test(text)));
}

/** Finds a consent page whose choice is in a frame, or is left to a consent platform's script. */
export function findConsentFrame(evidence: Evidence): QualityRating | undefined {
  const { page, address, body, links, speech, elements } = evidence;
  const isSentHere = namesConsent(address) && hasWayBack(page.url);
  if (body >= (isSentHere ? 2 * PARAGRAPH : FEW_WORDS) || links >= (isSentHere ? PARAGRAPH : SENTENCE))
    return undefined;
  const isChoice = ({ name, attribs: { src = "", id = "", title = "", width, style = "" } }: Element) =>
    name === "iframe" &&
    src !== "" &&
    !(Number(width) <= 1 || /display\s*:\s*none/i.test(style)) &&
    (PLATFORM.test(src + id) || /consent/i.test(id + title) || namesConsent(URL.parse(src, page.url)));
  if (elements.some(isChoice)) return rateAs("consentWall", "it holds a frame that asks for consent and little else");
  const usesPlatform = elements.some(({ name, attribs }) => name === "script" && PLATFORM.test(attribs.src ?? ""));
  const isWall = isSentHere && (usesPlatform || isOnSubject(speech));
  return isWall ? rateAs("consentWall", "the site sent the request on to its consent page") : undefined;
}
