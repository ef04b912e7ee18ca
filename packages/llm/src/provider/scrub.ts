import { cleanText } from "@longline/core";
import { shorten } from "../values.ts";

const MAX_QUOTE_CHARS = 240;
const TELLING_CHARS = 8;

/**
 * A provider's message, shortened and without the key. Providers echo keys whole, cut short, or with the middle masked.
 */
export function quote(text: string, key: string | undefined): string {
  let words = cleanText(text);
  if (key) {
    const pieces = Array.from({ length: key.length - TELLING_CHARS + 1 }, (_, at) => key.slice(at, at + TELLING_CHARS));
    const isMasked = (word: string) =>
      /\*{2}|\.{3}|…|•|x{4}/i.test(word) && (word.includes(key.slice(0, 4)) || word.includes(key.slice(-3)));
    // A short key is a placeholder such as "x", which is found in many words.
    const holdsKey = (word: string) =>
      word.replace(/\.$/, "") === key || isMasked(word) || pieces.some((piece) => word.includes(piece));
    words = (key.length < 4 ? words : words.replaceAll(key, "[key]"))
      .slice(0, 4 * MAX_QUOTE_CHARS)
      .replace(/[^\s"'`,;:()]+/g, (word) => (holdsKey(word) ? "[key]" : word));
  }
  return shorten(words.replace(/\s+/g, " ").trim(), MAX_QUOTE_CHARS);
}
