import { isIP } from "node:net";
import { LonglineError, parseTargetUrl } from "@longline/core";
import { parse as parseHost } from "tldts";

const PADDING = /[\s\u200b-\u200f\u2060]/;
const WRAPPED = /^(?:"(.*)"|'(.*)'|<(.*)>|“(.*)”|\[[^\]]*\]\((.*)\)|=HYPERLINK\("([^"]*)".*\))$/i;
const PRIVATE_NAME = /(^|\.)(localhost|local|internal|test|example)$/;

function trim(text: string): string {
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

/** Why a tidied value is not one URL. It is stricter than the API, to which `3.14` and `notes.txt` are hosts. */
export function problemWith(text: string): string | undefined {
  if (text === "") return "The row has no URL.";
  if (/[\s,;|]https?:\/\//i.test(text) && hasScheme(text))
    return "It holds more than one URL. Put each on its own line.";
  let hostname: string;
  try {
    ({ hostname } = parseTargetUrl(text));
  } catch (error) {
    if (error instanceof LonglineError) return error.message;
    throw error;
  }
  if (/[,;"']/.test(hostname)) return "The URL has punctuation in its host.";
  if (hasScheme(text) || isWellKnown(hostname, text)) return undefined;
  return "It does not look like a URL. If it is one, start it with http:// or https://.";
}

function isWellKnown(hostname: string, text: string): boolean {
  if (hostname.startsWith("[")) return true;
  return isIP(hostname) ? text.includes(hostname) : PRIVATE_NAME.test(hostname) || parseHost(hostname).isIcann === true;
}

/** A quick test, for telling columns apart. */
export const looksLikeUrl = (text: string) =>
  hasScheme(text) || (/^(\/\/)?([^\s/@]+\.[^\s/@]|localhost|\[)/.test(text) && problemWith(text) === undefined);

/** Whether a heading says that URLs are below it. */
export const namesUrls = (text: string) =>
  /^((page|source|target|full|web)[ _-]?)?(ur[li]s?|links?|href|loc|websites?)$/i.test(text);
