import { isClearSign, type Scripts, type View } from "@longline/convert";

// Compares what a page shows with and without its scripts.

/** The letters that scripts must add. The clearer the sign that they would, the fewer. */
const ENOUGH = { clearSign: 4, otherSign: 20, noSign: 80 };
const WORD = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]|[\p{L}\p{M}\p{N}]+/gu;
const CLOCK = /\d:\d\d|\b(?:ago|gmt|utc)\b|\d{4}-\d\d-\d\d|^©/i;
const NOTICE = /\bcookies\b|consent|gdpr|^(?:advertisement|sponsored|anzeige|werbung|publicité|publicidad)\b/i;
const LONGEST = { clock: 100, notice: 500 };
// More times than this are a timetable.
const MOST_CLOCKS = 2;

const wordsOf = (passage: string) => passage.toLowerCase().match(WORD) ?? [];
// One character of Chinese or Japanese says as much as a few letters.
const weightOf = (word: string) => (word.length === 1 && word >= "\u3040" ? 3 : word.length);
const lengthOf = (passages: string[]) => passages.flatMap(wordsOf).reduce((sum, word) => sum + weightOf(word), 0);

/** The passages that only `these` have, less the words that the others have in another arrangement. */
function onlyIn(these: string[], others: string[]): { passage: string; length: number }[] {
  const [own, known] = [new Set(these), new Set(others)];
  const spare = new Map<string, number>();
  for (const word of others.filter((passage) => !own.has(passage)).flatMap(wordsOf)) {
    spare.set(word, (spare.get(word) ?? 0) + 1);
  }
  function isNew(word: string): boolean {
    const left = spare.get(word) ?? 0;
    spare.set(word, left - 1);
    return left <= 0;
  }
  return these
    .filter((passage) => !known.has(passage))
    .map((passage) => ({ passage, length: lengthOf(wordsOf(passage).filter(isNew)) }));
}

const sum = (parts: { length: number }[]) => parts.reduce((total, { length }) => total + length, 0);

/** Whether the rendered page has more content than the plain one. Clocks and notices are none. */
export function gainsText(plain: View, rendered: View, signs: Scripts["signs"]): boolean {
  const parts = onlyIn(rendered.passages, plain.passages).filter(
    ({ passage }) => passage.length > LONGEST.notice || !NOTICE.test(passage),
  );
  const clocks = parts.filter(({ passage }) => passage.length <= LONGEST.clock && CLOCK.test(passage));
  const added = sum(parts) - (clocks.length <= MOST_CLOCKS && !signs.includes("table") ? sum(clocks) : 0);
  const lost = sum(onlyIn(plain.passages, rendered.passages));
  // A server that says something else each time adds as much as it takes away.
  if (signs.length === 0) return added - lost >= ENOUGH.noSign;
  // A script may also cut an article off, and put an offer in its place.
  if (lost > added && lost > lengthOf(plain.passages) / 2) return false;
  return added >= (signs.some(isClearSign) || signs.includes("pattern") ? ENOUGH.clearSign : ENOUGH.otherSign);
}

/** The links to its own host that only the rendered page shows. */
export function addedLinks(plain: View, rendered: View, { host }: URL): URL[] {
  const known = new Set(plain.links);
  const added = new Set(rendered.links.filter((link) => !known.has(link)));
  return [...added].map((link) => new URL(link)).filter((url) => url.host === host);
}
