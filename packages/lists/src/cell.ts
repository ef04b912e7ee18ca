import { isIP } from "node:net";
import { LonglineError, parseTargetUrl } from "@longline/core";
import { parse as parseHost } from "tldts";

const PADDING = /[\s\u200b-\u200f\u2060]/;
const WRAPPED = /^(?:=?"(.*)"|'(.*)'|<(.*)>|“(.*)”|\[[^\]]*\]\((.*)\)|=HYPERLINK\("([^"]*)".*\))$/i;
const PRIVATE_NAME = /(^|\.)(localhost|local|internal|test|example)$/;

export function trim(text: string): string {
  let [start, end] = [0, text.length];
  while (start < end && PADDING.test(text.charAt(start))) start++;
  while (end > start && PADDING.test(text.charAt(end - 1))) end--;
  return text.slice(start, end);
}

/** Takes off what editors and spreadsheets put around a value. */
export function tidy(cell: string): string {
  const text = trim(cell);
  const inner = WRAPPED.exec(text)?.find((group, index) => index > 0 && group !== undefined);
  return inner === undefined ? text : trim(inner);
}

export const hasScheme = (text: string) => /^https?:\/\//i.test(text);

/**
 * A tidied value as a URL, or why it is not one. Unless `isLenient`, this is stricter than the API, to which `3.14` and
 * `notes.txt` are hosts.
 */
export function urlOrProblem(text: string, isLenient = false): URL | string {
  if (text === "") return "The row has no URL.";
  const problem = text.includes("://", 8) && hasScheme(text) && problemWithSecondUrl(text, isLenient);
  if (problem) return problem;
  let url: URL;
  try {
    url = parseTargetUrl(text);
  } catch (error) {
    if (error instanceof LonglineError) return error.message;
    throw error;
  }
  const { hostname } = url;
  if (/[,;"']/.test(hostname)) return "The URL has punctuation in its host.";
  if (isLenient || hasScheme(text) || isWellKnown(hostname, text)) return url;
  return "It does not look like a URL. If it is one, start it with http:// or https://.";
}

/** A query may hold URLs, and so may a path, as an archive's does. */
function problemWithSecondUrl(text: string, isLenient: boolean): string | undefined {
  const [beforeQuery = ""] = text.split(/[?#]/, 1);
  if (/\shttps?:\/\//i.test(text) || /[,;|]https?:\/\//i.test(isLenient ? beforeQuery : text)) {
    return "It holds more than one URL. Put each on its own line.";
  }
  if (!/[a-z\d]https?:\/\//i.test(beforeQuery)) return undefined;
  return "It holds URLs with no line break between them. curl -d drops line breaks, and curl -T keeps them.";
}

function isWellKnown(hostname: string, text: string): boolean {
  if (hostname.startsWith("[")) return true;
  return isIP(hostname) ? text.includes(hostname) : PRIVATE_NAME.test(hostname) || parseHost(hostname).isIcann === true;
}

export const isUrl = (text: string, isLenient = false) => typeof urlOrProblem(text, isLenient) !== "string";

/** A quick test, for telling columns apart. */
export const looksLikeUrl = (text: string) =>
  hasScheme(text) || (/^(\/\/)?([^\s/@]+\.[^\s/@]|localhost|\[)/.test(text) && isUrl(text));

/** Whether a heading says that URLs are below it. */
export const namesUrls = (text: string) =>
  /^((page|source|target|full|web|website)[ _-]?)?(ur[li]s?|links?|href|loc|websites?)$/i.test(text);
