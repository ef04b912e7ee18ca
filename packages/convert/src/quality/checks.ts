import type { Element } from "domhandler";
import { isText } from "../html/tree.ts";
import { asksForDetails, isCaptchaWidget } from "./blocked.ts";
import type { Evidence } from "./evidence.ts";
import { type Check, isSuccess, type JudgedPage, type QualityRating, rateAs } from "./rating.ts";
import { appScripts, isAppRoot } from "./shell.ts";
import { PARAGRAPH, SENTENCE } from "./text-length.ts";
import { vendorInHeaders, vendorInMarkup, vendorsCheck } from "./vendors.ts";
import { CHECKING, OUTAGE, RATE_LIMIT, UNSUPPORTED_BROWSER, WAITING } from "./wording/checks.ts";

// A check is known by what its script does, which is the same in every language.

const WRITES_COOKIE = /document\s*(?:\.cookie|\[["']cookie["']\])\s*=(?!=)|cookieStore\.set\(|Cookies\.set\(/;
const LEAVES =
  /\blocation\s*(?:\.\s*(?:reload|replace|assign)\b|(?:\.(?:href|search|pathname))?\s*\+?=(?!=)|\[["'])|history\.go\(0?\)/;
const SUBMITS = /\.(?:submit|requestSubmit|click)\(\)/;
const WORKS = /crypto\.subtle|sha-?(?:1|256|512)|\bnonce\b|new Worker\(|WebAssembly/i;
const IS_OBSCURED = /\beval\(|\b_0x[\da-f]{3}|String\.fromCharCode|\batob\(/;
const POSTS = /["']POST["']/i;
const AWAITS_VISITOR = /["'.](?:on)?(?:click|change|keyup|keydown)(?:["'\s=]|\((?!\)))|["']submit["']\s*,|\.onsubmit\b/;
const NAMES_CLIENT = /user.agent|\b(?:ro)?bots?\b|crawler|scraper|unknown client|\bbrowser/;
// A page that reloads itself after twenty seconds or more is waiting for news.
const LONG_DELAY = /,\s*(?:[2-9]\d{4}|\d{6,}|[2-9]e4|(?:[2-9]\d|\d{3,})\s*\*\s*(?:1000|1e3))\s*\)/;
const CHECK_FILE = /(?<![a-z])(?:challenge|verify|check|pow|guard|shield|waf|ddos|(?:anti-?)?bot)(?![a-z])/i;
const BROWSER_NAMES = /chrome|firefox|safari|\bedge\b|opera\b/g;
const OLD_BROWSER_PATH =
  /(?:unsupported|outdated|old|update|upgrade)[-_]?browser|browser[-_]?(?:not|un)[-_]?supported/i;
/** What servers answer to a client that they do not know. */
const REFUSALS = new Set([403, 406, 412, 418, 999]);
// A longer script is an application, which does all these things somewhere.
const LONGEST_SCRIPT = 30_000;
// A check may name its vendor and its terms. A site's own page has a menu.
const MOST_LINKS = 4;

const sourceOf = ({ children: [source] }: Element) => (source && isText(source) ? source.data : "");
const anchorsOf = ({ elements }: Evidence) => elements.filter(({ name, attribs }) => name === "a" && attribs.href);
const says = ({ title, speech }: Evidence, wording: RegExp) => wording.test(title) || wording.test(speech);
const isBare = (evidence: Evidence) => evidence.body < 2 * PARAGRAPH && anchorsOf(evidence).length <= MOST_LINKS;

/** The scripts that may be a check's, and the code of those that are in the page. */
function scriptsOf(evidence: Evidence) {
  const scripts = appScripts(evidence);
  const onLoad = evidence.elements.find(({ name }) => name === "body")?.attribs.onload ?? "";
  const sources = scripts.map(sourceOf).map((source) => (source.length > LONGEST_SCRIPT ? "" : source));
  return {
    scripts,
    code: [...sources, onLoad]
      .join("\n")
      .slice(0, 2 * LONGEST_SCRIPT)
      .trim(),
  };
}

const hasHandler = ({ attribs }: Element) =>
  (attribs.onclick ?? attribs.onchange ?? attribs.onsubmit) !== undefined || /^javascript:/.test(attribs.href ?? "");

/** Whether the page's script may be waiting for a click, as that of an age gate or a choice of language does. */
function awaitsVisitor({ page, elements }: Evidence, code: string): boolean {
  if (asksForDetails(elements)) return true;
  // A check on a timer may offer a button too, for those whom it fails.
  if (!isSuccess(page.status) && code.includes("setTimeout")) return false;
  return elements.some(hasHandler) || AWAITS_VISITOR.test(code);
}

const refreshes = ({ elements, page }: Evidence) =>
  page.headers?.refresh ??
  elements.find(({ attribs }) => /^refresh$/i.test(attribs["http-equiv"] ?? ""))?.attribs.content;

/** What the page's script does by itself to get past the page, if anything. */
function deedOf(evidence: Evidence): string | undefined {
  const { code } = scriptsOf(evidence);
  if (code === "" || awaitsVisitor(evidence, code)) return undefined;
  if (
    SUBMITS.test(code) &&
    (/["']form["']|\.forms\b/.test(code) || evidence.elements.some(({ name }) => name === "form"))
  )
    return "posts a form";
  if (!LEAVES.test(code) && refreshes(evidence) === undefined) return undefined;
  if (WRITES_COOKIE.test(code)) return "sets a cookie and loads a page";
  if (WORKS.test(code)) return "solves a puzzle and loads a page";
  return POSTS.test(code) ? "posts an answer and loads a page" : undefined;
}

/** Finds a check of any vendor, and in any language. */
export function findScriptedCheck(evidence: Evidence): QualityRating | undefined {
  const { page, body, elements, showsCode } = evidence;
  if (!elements.some(({ name, attribs }) => name === "script" || attribs.onload !== undefined)) return undefined;
  const isError = !isSuccess(page.status) && page.status !== 404 && page.status !== 410;
  const mayBeContent = body >= PARAGRAPH || showsCode || elements.some(({ name }) => /^(?:nav|article)$/.test(name));
  const isSmall = isBare(evidence) && (isError || !mayBeContent) && !elements.some(isAppRoot);
  const deed =
    isSmall || (!showsCode && body < 2 * PARAGRAPH && says(evidence, CHECKING)) ? deedOf(evidence) : undefined;
  return deed ? rateAs("blocked", `it answered with a check, whose script ${deed}`) : undefined;
}

export function findBrowserRefusal(evidence: Evidence): QualityRating | undefined {
  const { headlines, lines, body, showsCode } = evidence;
  if (body >= 2 * PARAGRAPH || showsCode) return undefined;
  const said = headlines.find((part) => UNSUPPORTED_BROWSER.test(part));
  if (said === undefined) return undefined;
  // A banner says the same above a page that has a heading of its own.
  const heading = lines.find(({ tag }) => tag === "h1")?.text;
  const isOwnSubject = heading !== undefined && !heading.includes(said) && !evidence.title.includes(said);
  return isOwnSubject && body >= 2 * SENTENCE
    ? undefined
    : rateAs("blocked", `the page says "${said}" and little else`);
}

function showsCaptcha({ contentElements }: Evidence): boolean {
  const isPicture = ({ name, attribs }: Element) => name === "img" && /captcha/i.test(`${attribs.src} ${attribs.alt}`);
  return contentElements.some((element) => isCaptchaWidget(element) || isPicture(element));
}

/** Whether a page with no clearer sign may still have a script that leads on, or may only dislike the User-Agent. */
function suspicionOf(evidence: Evidence): Check | undefined {
  const { page, address, body, speech, elements } = evidence;
  if (!isBare(evidence) || page.status === 404 || page.status === 410 || page.headers?.["retry-after"])
    return undefined;
  const namesBrowsers = body < PARAGRAPH && new Set(speech.match(BROWSER_NAMES)).size > 2;
  if (namesBrowsers || OLD_BROWSER_PATH.test(address?.pathname ?? "")) return "refusal";

  const { scripts, code } = scriptsOf(evidence);
  const refreshSeconds = Number.parseFloat(refreshes(evidence) ?? "");
  const hasScripts = scripts.length > 0 || code !== "";
  if (!hasScripts && (isSuccess(page.status) || !(refreshSeconds <= 10))) return undefined;
  if (says(evidence, CHECKING) && !evidence.showsCode) return "suspected";
  if (says(evidence, OUTAGE) || says(evidence, RATE_LIMIT) || elements.some(isAppRoot)) return undefined;
  if (awaitsVisitor(evidence, code) || LONG_DELAY.test(code)) return undefined;

  const isNamed = scripts.some(({ attribs }) => CHECK_FILE.test(attribs.src ?? ""));
  const asksToWait = body < 2 * SENTENCE && says(evidence, WAITING);
  const mayLeave = !hasScripts || isNamed || asksToWait || LEAVES.test(code) || IS_OBSCURED.test(code);
  if (page.status === 200) {
    const isContent = body >= 2 * SENTENCE || elements.some(({ name }) => /^(?:nav|article|pre)$/.test(name));
    // A page that is one line and a script's file, with no heading or link, can hardly be meant to be read.
    const isOneLine =
      body > 0 && body < SENTENCE && elements.every(({ name }) => !/^(?:a|h[1-6]|main|img)$/.test(name));
    const loadsFile = scripts.some(({ attribs }) => attribs.src !== undefined);
    return (mayLeave && !isContent) || (isOneLine && loadsFile && !evidence.saysLoading) ? "suspected" : undefined;
  }
  if (page.status >= 500 && page.status !== 503) return isNamed || IS_OBSCURED.test(code) ? "suspected" : undefined;
  const isUnread = scripts.some(
    (script) => script.attribs.src !== undefined || sourceOf(script).length > LONGEST_SCRIPT,
  );
  return mayLeave || isUnread ? "suspected" : undefined;
}

/** Whether a short error blames the client, whatever status the server chose for that. */
export function blamesClient({ status, headers }: Pick<JudgedPage, "status" | "headers">, text: string): boolean {
  if (status < 400 || status === 404 || status === 410 || text.length > PARAGRAPH) return false;
  return (
    NAMES_CLIENT.test(text) &&
    !OUTAGE.test(text) &&
    !isRateLimit({ status, headers }, text) &&
    !headers?.["www-authenticate"]
  );
}

/** The same as `checkOf`, when only the status can tell. */
export const checkOfStatus = (status: number): Check | undefined => (REFUSALS.has(status) ? "refusal" : undefined);

/** Whether a browser may be shown more than this page, and what it would have to get past. */
export function checkOf(evidence: Evidence, { quality }: QualityRating): Check | undefined {
  const { status } = evidence.page;
  const refusal = blamesClient(evidence.page, evidence.speech) ? "refusal" : undefined;
  if (quality === "ok" || quality === "thin" || quality === "appShell")
    return suspicionOf(evidence) ?? (quality === "appShell" ? undefined : (refusal ?? checkOfStatus(status)));
  if (quality === "loginWall") return status === 401 ? (suspicionOf(evidence) ?? refusal) : undefined;
  if (quality !== "blocked") return undefined;

  const isVendors = vendorInHeaders(evidence.page) ?? vendorInMarkup(evidence);
  const vendors = isVendors ? vendorsCheck(evidence.page, evidence) : undefined;
  if (vendors === "script" || vendors === "captcha") return vendors;
  if (showsCaptcha(evidence)) return "captcha";
  if (deedOf(evidence) !== undefined) return "script";
  const suspicion = vendors ? undefined : suspicionOf(evidence);
  if (suspicion === "suspected") return says(evidence, CHECKING) ? "script" : suspicion;
  return isRateLimit(evidence.page, evidence.speech) ? undefined : "refusal";
}

export function isRateLimit({ status, headers }: Pick<JudgedPage, "status" | "headers">, text: string): boolean {
  return status === 429 || headers?.["retry-after"] !== undefined || RATE_LIMIT.test(text);
}
