import type { Span } from "./lines.ts";

const UNSPACED = /[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{sc=Thai}\uff00-\uffef]/u;
const BROKEN_WORD = /([\p{L}-]*\p{L})[-\u2010]$/u;
const KEEPS_HYPHEN = /^(self|well|non|half|cross|third)$|-/;
const LONGEST_WORD = 40;

/** Gives the function that joins a paragraph's lines. The document's own words tell a broken word from a compound. */
export function createJoiner(all: Span[]): (lines: Span[]) => string {
  const words = new Set<string>();
  for (const [at, { text }] of all.entries()) {
    const found = text.toLowerCase().match(/[\p{L}-]+/gu) ?? [];
    for (const word of all[at - 1]?.text.endsWith("-") ? found.slice(1) : found) words.add(word);
  }

  function isCompound(head: string, tail: string): boolean {
    if (words.has(`${head}-${tail}`)) return true;
    if (words.has(head + tail)) return false;
    return KEEPS_HYPHEN.test(head) || [head, tail].every((part) => part.length > 3 && words.has(part));
  }

  function leadInto(text: string, next: string): string {
    if (text.endsWith("\u00ad")) return text.slice(0, -1);
    const end = text.slice(-LONGEST_WORD);
    const head = BROKEN_WORD.exec(end)?.[1];
    const tail = /^\p{Ll}+/u.exec(next)?.[0];
    if (head && tail) return isCompound(head.toLowerCase(), tail) ? text : text.slice(0, -1);
    const isTight = /\S[-–—/]$/.test(end) || (UNSPACED.test(end.slice(-1)) && UNSPACED.test(next.charAt(0)));
    return isTight ? text : `${text} `;
  }

  return (lines) =>
    lines
      .map(({ text }, at) => {
        const next = lines[at + 1];
        return next ? leadInto(text, next.text) : text;
      })
      .join("");
}
