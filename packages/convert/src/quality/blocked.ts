import type { Element } from "domhandler";
import type { Evidence } from "./evidence.ts";
import { isSuccess, type QualityRating, rateAs } from "./rating.ts";
import { isNamed } from "./region.ts";
import { PARAGRAPH, SENTENCE } from "./text-length.ts";
import { vendorInMarkup } from "./vendors.ts";
import { DENIAL_HEADLINE, DENIAL_SPEECH } from "./wording/blocked.ts";

const CAPTCHA_NAME = /captcha|turnstile|geetest/i;
const TYPED_INPUT = /^(?:text|email|password|tel|url|number)$/i;

export const isRefusal = (status: number) => status === 403 || status === 429;

export function findChallenge(evidence: Evidence): QualityRating | undefined {
  const vendor = vendorInMarkup(evidence) ?? (isImpervaProbe(evidence) ? "Imperva" : undefined);
  return vendor ? rateAs("blocked", `it answered with a challenge or denial page from ${vendor}`) : undefined;
}

/** Imperva adds this script to ordinary pages too, but its challenge is the script and nothing else. */
function isImpervaProbe({ elements, prose, links }: Evidence): boolean {
  const scripts = elements.filter(({ name }) => name === "script");
  const isProbe = ({ attribs }: Element) => attribs.src?.includes("/_Incapsula_Resource") === true;
  return prose + links < SENTENCE && scripts.length > 0 && scripts.every(isProbe);
}

/**
 * Finds a denial in the site's own words. Two signs are needed, as an article about denials may show any one of them.
 */
export function findDenial(evidence: Evidence): QualityRating | undefined {
  const { page, headlines, speech, body, links, showsCode, contentElements } = evidence;
  const headline = headlines.find((part) => DENIAL_HEADLINE.test(part));
  const phrase = DENIAL_SPEECH.exec(speech)?.[0];
  const said = headline ?? phrase;
  const saying = said === undefined ? undefined : rateAs("blocked", `the page says "${said}" and little else`);

  if (isRefusal(page.status)) {
    const isBare = body < 2 * PARAGRAPH;
    return saying ?? (isBare ? rateAs("blocked", `it answered ${page.status} with little text`) : undefined);
  }
  if (page.status === 404 || page.status === 410 || asksForDetails(contentElements)) return undefined;

  const hasCaptcha = contentElements.some(isCaptchaWidget);
  const isBare = body + links < SENTENCE;
  if (hasCaptcha && isBare) return saying ?? rateAs("blocked", "the page holds a CAPTCHA and little else");
  if (!isSuccess(page.status)) return saying;
  if (showsCode) return undefined;
  if (phrase !== undefined && (headline !== undefined || hasCaptcha)) return body < 3 * PARAGRAPH ? saying : undefined;
  if (hasCaptcha) return body < 2 * SENTENCE ? saying : undefined;
  return body + links < (phrase === undefined ? SENTENCE / 2 : SENTENCE) ? saying : undefined;
}

export function isCaptchaWidget(element: Element): boolean {
  const { name, attribs } = element;
  if (name === "iframe") return CAPTCHA_NAME.test(attribs.src ?? "") && !attribs.src?.includes("size=invisible");
  return (
    (name === "div" || name === "form") &&
    isNamed(element, CAPTCHA_NAME) &&
    (name === "form" || "data-sitekey" in attribs)
  );
}

/** A CAPTCHA on a contact, sign-up or login form guards the form, not the page. */
export function asksForDetails(elements: Element[]): boolean {
  return elements.some((element) => {
    const { name, attribs } = element;
    const isField = name === "textarea" || (name === "input" && TYPED_INPUT.test(attribs.type ?? "text"));
    return isField && !/captcha|turnstile|code|answer|^[qs]$|search/i.test(attribs.name ?? attribs.id ?? "");
  });
}
