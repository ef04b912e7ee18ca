import type { Document } from "domhandler";
import { findChallenge, findDenial, isRefusal } from "./blocked.ts";
import { blamesClient, checkOf, checkOfStatus, findBrowserRefusal, findScriptedCheck, isRateLimit } from "./checks.ts";
import { findConsentChoice, findConsentFrame, mayBeLongWall } from "./consent.ts";
import { type Evidence, headlineParts, plain, readSurvey } from "./evidence.ts";
import { findSoft404 } from "./missing.ts";
import { isSuccess, type JudgedPage, type QualityRating, rateAs } from "./rating.ts";
import { isMain } from "./region.ts";
import { emptyElements, findAppBehindRefusal, findAppShell, findScriptOnlyPage } from "./shell.ts";
import { surveyPage } from "./survey.ts";
import { FEW_WORDS, PARAGRAPH, PLENTY, SENTENCE, textLength } from "./text-length.ts";
import { vendorInHeaders, vendorsCheck } from "./vendors.ts";
import { findConsentBox, findConsentPage, findLoginWall, isConsentAddress } from "./walls.ts";
import { DENIAL_HEADLINE } from "./wording/blocked.ts";
import { MISSING_HEADLINE } from "./wording/missing.ts";

export type { Check, QualityRating } from "./rating.ts";

// A consent page lists every purpose and partner, so it is longer than other walls.
const PLENTY_FOR_CONSENT = 5 * PLENTY;

// The first to find something decides: a challenge also asks for JavaScript, and a login page may answer 403.
const RULES = [
  findChallenge,
  findScriptedCheck,
  findBrowserRefusal,
  findLoginWall,
  findAppBehindRefusal,
  findDenial,
  findConsentPage,
  findConsentWall,
  findSoft404,
  findAppShell,
  findConsentBox,
  findScriptOnlyPage,
  findThinPage,
];

/**
 * Says whether a parsed page is what was asked for, or something else, such as a block page. The tree is not changed.
 * `letters` is the length of its text, unless it is long.
 */
export function judgePage(root: Document, page: JudgedPage): QualityRating & { letters?: number } {
  const enough = isConsentAddress(page.url) ? PLENTY_FOR_CONSENT : PLENTY;
  const survey = surveyPage(root, enough, (lines) => (mayBeLongWall(page, lines) ? PLENTY_FOR_CONSENT : enough));
  const evidence = survey && readSurvey(survey, page);

  const vendor = vendorInHeaders(page);
  if (vendor) {
    const rating = rateAs("blocked", `its headers announce a challenge or denial from ${vendor}`);
    return { ...rating, check: evidence ? checkOf(evidence, rating) : vendorsCheck(page, undefined) };
  }
  const isLong = !evidence || evidence.lines.reduce((sum, { prose }) => sum + prose, 0) >= enough;
  if (isLong) return (evidence && findConsentChoice(evidence)) ?? { quality: "ok", check: checkOfStatus(page.status) };

  const rating = firstFound(evidence) ?? { quality: "ok" };
  return { ...rating, check: checkOf(evidence, rating), letters: evidence.prose + evidence.links };
}

function firstFound(evidence: Evidence): QualityRating | undefined {
  for (const rule of RULES) {
    const found = rule(evidence);
    if (found) return found;
  }
  return undefined;
}

/** Before its scripts have run, an app under a consent box looks the same as a wall. */
function findConsentWall(evidence: Evidence): QualityRating | undefined {
  const wall = findConsentChoice(evidence) ?? findConsentFrame(evidence);
  return wall && (evidence.page.wasRendered || !findAppShell(evidence)) ? wall : undefined;
}

function findThinPage(evidence: Evidence): QualityRating | undefined {
  const { prose, links, aside, lines } = evidence;
  const hasForm = lines.filter((line) => line.inForm).length > 2;
  if (prose + links >= FEW_WORDS || aside.hidden.prose >= SENTENCE || hasForm) return undefined;
  if (prose + links + aside.furniture.length < (prose + links > 0 ? FEW_WORDS : 2 * FEW_WORDS))
    return rateAs("thin", "there are a few words at most");
  // Otherwise what looks like navigation may be the content, as in a table of contents.
  return emptyElements(evidence).some(isMain) ? rateAs("thin", "there is only navigation around it") : undefined;
}

/**
 * Like `judgePage`, for a document that is not HTML. It has no navigation or scripts, so any text at all is content.
 */
export function judgeText(text: string, status: number, headers?: JudgedPage["headers"]): QualityRating {
  const rating = rateText(text, status);
  if (status >= 400 && blamesClient({ status, headers }, plain(text))) return { ...rating, check: "refusal" };
  if (rating.quality !== "blocked") return { ...rating, check: checkOfStatus(status) };
  return { ...rating, check: isRateLimit({ status, headers }, plain(text)) ? undefined : "refusal" };
}

function rateText(text: string, status: number): QualityRating {
  const length = textLength(text, PLENTY);
  if (length >= 2 * PARAGRAPH) return { quality: "ok" };
  if (isRefusal(status)) return rateAs("blocked", `it answered ${status} with little text`);
  if (status === 401) return rateAs("loginWall", "it answered 401 with little text");
  if (length === 0) return rateAs("thin", "the document is empty");

  // Brackets and bare numbers are data.
  const parts = /^\s*[[{<]|^[\s\d]*$/.test(text) ? [] : headlineParts(plain(text));
  const saysOnly = (headline: RegExp) => parts.length > 0 && parts.every((part) => headline.test(part));
  const seen = `it says only "${parts.join(" ")}"`;
  if (saysOnly(DENIAL_HEADLINE)) return rateAs("blocked", seen);
  return isSuccess(status) && saysOnly(MISSING_HEADLINE) ? rateAs("soft404", seen) : { quality: "ok" };
}
