import type { Element } from "domhandler";
import { findElement, textOf } from "../html/tree.ts";
import type { Directive } from "./directive.ts";

const LONGEST_SCRIPT = 4_000;
const RUNS = /^$|^module$|script$/i;

const TEXT = String.raw`(?:"([^"\\]|\\/)*"|'([^'\\]|\\/)*')`;
const GO_TO_TEXT = String.raw`(?:(?:window|document|top|self|parent)\.)*location(?:(?:\.href)?\s*=\s*|\.(?:replace|assign)\(\s*)(?<quoted>${TEXT})(?!\s*[+.])\s*\)?`;
const TIMER = String.raw`(?:window\.)?setTimeout\(\s*(?:function\s*\(\)\s*\{|\(\)\s*=>\s*\{?|["'])\s*`;
/** A script that does nothing but go to one fixed address, at once or on a timer. */
const ONLY_GOES = new RegExp(
  String.raw`^(?<timer>${TIMER})?${GO_TO_TEXT}[\s;]*(?:[}"']?\s*,\s*(?<ms>\d+)\s*\)[\s;]*)?$`,
);
const GOES_TO_TEXT = new RegExp(GO_TO_TEXT, "g");
const GOES = /\blocation(?:(?:\.(?:href|pathname))?\s*=(?!=)|\.(?:replace|assign)\()/;
const WAITS_FOR_READER =
  /click|submit|change|key(?:up|down|press)|\bfunction\s+\w|=\s*(?:function\b|\([^()]{0,80}\)\s*=>)/i;

/** The code that runs as a page loads, and that stands in the page itself. */
export function inlineCodeOf(scripts: Element[], html: Element | undefined): string[] {
  const body = html && findElement(html, ({ name }) => name === "body");
  const sources = scripts.filter(({ attribs }) => RUNS.test(attribs.type ?? "")).map(textOf);
  return [...sources, body?.attribs.onload ?? ""].filter((source) => source && source.length <= LONGEST_SCRIPT);
}

const unquoted = (quoted: string) => quoted.slice(1, -1).replaceAll("\\/", "/");

/** Where a script surely goes, so that it need not be run. */
export function sureDirective(code: string[]): Directive | undefined {
  for (const source of code) {
    const bare = source.replace(/^[ \t]*(?:<!--|\/\/).*|^[ \t]*-->/gm, "").replace(/\s+/g, " ");
    const { quoted, timer, ms } = ONLY_GOES.exec(bare.trim())?.groups ?? {};
    if (quoted && (timer === undefined) === (ms === undefined)) {
      return { seconds: Math.floor(Number(ms ?? 0) / 1_000), target: unquoted(quoted) };
    }
  }
  return undefined;
}

/** The one fixed address that the scripts with a timer name, however they come to go there. */
export function likelyDirective(code: string[]): Directive | undefined {
  const timed = code.filter((source) => /\bset(?:Timeout|Interval)\(/.test(source));
  const named = new Set([...timed.join("\n").matchAll(GOES_TO_TEXT)].map(({ groups }) => groups?.quoted ?? ""));
  const [quoted] = named;
  return quoted && named.size === 1 ? { seconds: 0, target: unquoted(quoted) } : undefined;
}

export const mayGoElsewhere = (code: string[]): boolean => code.some((source) => GOES.test(source));
export const goesUnasked = (code: string[]): boolean =>
  code.some((source) => GOES.test(source) && !WAITS_FOR_READER.test(source));
export const setsCookie = (code: string[]): boolean => code.some((source) => /document\.cookie\s*=(?!=)/.test(source));
