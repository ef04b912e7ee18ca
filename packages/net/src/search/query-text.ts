import { cleanText } from "@longline/core";

/** `!engine`, `?engine`, `!!` redirects, `:language` and `<timeout`. SearXNG looks for them at the start of a word. */
const COMMAND = /^[!?:<]./;
/** SearXNG answers these queries itself, and then asks no engine. */
const CALCULATION = /^(?:random (?:string|int|float|sha256|uuid|color)|(?:min|max|avg|sum|prod|range)(?: [-+.\d]+)+)$/;

/** The query with SearXNG's own syntax in single quotes, which engines ignore even within a quoted phrase. */
export function asPlainText(query: string): string {
  // Python splits at some control characters that JavaScript does not count as space.
  const words = cleanText(query)
    .split(/[\s\p{Cc}]+/u)
    .filter(Boolean);
  const isCalculation = CALCULATION.test(words.join(" "));
  return words.map((word, at) => (COMMAND.test(word) || (isCalculation && at === 0) ? `'${word}'` : word)).join(" ");
}

/** SearXNG refuses anything but a language with an optional country. */
export function languageCodeOf(tag: string): string | undefined {
  const [language = "", ...rest] = tag.toLowerCase().split(/[-_]/);
  if (!/^[a-z]{2,3}$/.test(language)) return undefined;
  const country = rest.find((part) => /^[a-z]{2}$/.test(part));
  return country ? `${language}-${country.toUpperCase()}` : language;
}
