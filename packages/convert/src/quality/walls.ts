import { type Element, isTag, type ParentNode } from "domhandler";
import { bodyOf, type Evidence, headlineParts, plain } from "./evidence.ts";
import { type QualityRating, rateAs } from "./rating.ts";
import { isMain } from "./region.ts";
import { FEW_WORDS, PARAGRAPH, SENTENCE } from "./text-length.ts";
import { ACCEPTANCE, CONSENT_HEADLINE, CONSENT_TOPIC } from "./wording/consent.ts";
import { LOGIN_HEADLINE, LOGIN_SPEECH } from "./wording/walls.ts";

const LOGIN_PATH = /\/(?:log-?[io]n|sign[-_]?in|authwall|sso|wp-login)(?:[/.]|$)/i;
const CONSENT_ADDRESS =
  /^https?:\/\/(?:(?:my)?(?:consent|privacy-?gate|guce)\.|[^?#]*\/(?:collect)?(?:consent|cookie-?wall)\/?(?:[?#]|$))/i;

const isInput = ({ name, attribs }: Element, type: RegExp) => name === "input" && type.test(attribs.type ?? "text");

const isConsentHeadline = (text: string) => headlineParts(text).some((part) => CONSENT_HEADLINE.test(part));

function isInMain(node: ParentNode | null): boolean {
  return node !== null && isTag(node) && (isMain(node) || isInMain(node.parent));
}

export function findLoginWall(evidence: Evidence): QualityRating | undefined {
  const { page, address, lines, links, body, headlines, speech, showsCode, contentElements } = evidence;
  if (page.status === 401 && body < 2 * PARAGRAPH) return rateAs("loginWall", "it answered 401 with little text");
  if (showsCode) return undefined;

  const isLoginAddress = LOGIN_PATH.test(address?.pathname ?? "");
  const isCalledLogin = headlines.some((part) => LOGIN_HEADLINE.test(part));
  const demands = LOGIN_SPEECH.test(speech);
  // A form beside the main region is on every page of the site.
  const hasMain = contentElements.some(isMain);
  const inputs = contentElements.filter((element) => element.name === "input" && (!hasMain || isInMain(element)));
  if (inputs.some((element) => isInput(element, /^password$/i))) {
    const besideForm = bodyOf(lines.filter((line) => !line.inForm));
    const isWall =
      isLoginAddress || isCalledLogin || demands
        ? besideForm < 2 * PARAGRAPH
        : besideForm < FEW_WORDS && body + links < SENTENCE;
    if (isWall) return rateAs("loginWall", "it holds a password form and little else");
  }
  // Many sites ask for the name first, and for the password on a second page.
  const asksForName = inputs.some((element) => isInput(element, /^(?:text|email|tel)$/i));
  if (asksForName && isCalledLogin && body < (isLoginAddress ? PARAGRAPH : SENTENCE)) {
    return rateAs("loginWall", "it holds a login form and little else");
  }
  const isBare = body < (isCalledLogin || isLoginAddress ? PARAGRAPH : 1.5 * SENTENCE) && links < PARAGRAPH;
  return demands && isBare ? rateAs("loginWall", "it tells the visitor to log in and says little else") : undefined;
}

export const isConsentAddress = (url: string) => CONSENT_ADDRESS.test(url);

/** Finds a consent page that the site shows in place of the page that was asked for. */
export function findConsentPage(evidence: Evidence): QualityRating | undefined {
  const { page, lines, headlines, speech, aside, body, showsCode, contentElements } = evidence;
  const wall = rateAs("consentWall", "it holds a choice about cookies and little else");
  const isThere = isConsentAddress(page.url);
  if (isThere && aside.consent.length > body) return wall;

  const choices = [
    ...lines.filter((line) => line.prose === 0 && line.links < FEW_WORDS).map((line) => line.text),
    ...contentElements
      .filter((element) => isInput(element, /^(?:submit|button)$/i))
      .map(({ attribs }) => plain(attribs.value ?? "")),
  ];
  if (showsCode || !CONSENT_TOPIC.test(speech) || !choices.some((choice) => ACCEPTANCE.test(choice))) return undefined;
  if (isThere) return wall;

  // A banner has such a heading too, but the page under it speaks of something else.
  const isCalledConsent = headlines.some((part) => CONSENT_HEADLINE.test(part));
  const otherText = bodyOf(lines.filter((line) => !CONSENT_TOPIC.test(line.text)));
  const hasOwnHeading = lines.some(({ tag, text }) => tag === "h1" && !isConsentHeadline(text));
  const opening = lines.find((line) => line.prose > 0)?.text ?? "";
  const opensWithIt = CONSENT_TOPIC.test(opening) || isConsentHeadline(opening);
  return opensWithIt && otherText + evidence.links < (isCalledConsent && !hasOwnHeading ? 1.5 * SENTENCE : FEW_WORDS)
    ? wall
    : undefined;
}

/** A consent box with nothing under it. */
export function findConsentBox({ aside, prose, links }: Evidence): QualityRating | undefined {
  const isAlone =
    aside.consent.length >= SENTENCE / 2 && prose + links < FEW_WORDS && aside.furniture.length < aside.consent.length;
  return isAlone ? rateAs("consentWall", "it holds a consent notice and nothing else") : undefined;
}
