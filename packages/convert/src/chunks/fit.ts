import { isSpaceAt, type Range, splitsPair, trim } from "./range.ts";

const TINY_CHARS = 50;
/** How far past a cut one must read to know that a sentence ends there. */
const LOOKAHEAD_CHARS = 40;
/** Each look for a sentence's end can read the whole window. */
const MAX_FALSE_ENDS = 50;
const SOFT_WRAP = /(?<=[^\n|])\r?\n(?=[\p{L}"'(])/gu;
const ABBREVIATION = /(?:^|[\s(])(?:\p{Lu}|Mrs?|Ms|Dr|Prof|St|Fig|vs|cf|e\.g|i\.e)\. $|(?:^|\n) *\d+\. $/u;
const LAST_LINE_IS_HEADING = /\n#{1,6} [^\n]*$/;

// A fixed locale, so that every machine cuts alike. The rules cover all scripts.
const segmenterOf = (granularity: "sentence" | "grapheme") => new Intl.Segmenter("en", { granularity });
// Made on first use, as most threads never cut a chunk.
let sentences: Intl.Segmenter | undefined;
let graphemes: Intl.Segmenter | undefined;

/** Cuts a range into pieces of at most `maxChars`, at the best places. With `bySentence`, any sentence's end will do. */
export function* fit(text: string, range: Range, maxChars: number, bySentence: boolean): Generator<Range> {
  let { start, end } = trim(text, range);
  while (end - start > maxChars) {
    const window = text.slice(start, Math.min(start + maxChars + LOOKAHEAD_CHARS, end));
    // Cut earlier if need be, so that the last piece is not tiny.
    const roomy = Math.min(maxChars, end - start - Math.min(TINY_CHARS, maxChars >> 2));
    const cut = start + cutIn(window, { maxChars, roomy, bySentence });
    yield trim(text, { start, end: cut });
    start = trim(text, { start: cut, end }).start;
  }
  if (start < end) yield { start, end };
}

function cutIn(window: string, room: { maxChars: number; roomy: number; bySentence: boolean }): number {
  const { maxChars, roomy, bySentence } = room;
  const after = (mark: string) => window.lastIndexOf(mark, roomy);
  const isWorthIt = (cut: number) => cut >= roomy / 2;
  const wholeLines = bySentence ? undefined : [after("\n\n"), after("\n")].find(isWorthIt);
  const cut = wholeLines ?? (lastSentenceEnd(window, roomy) || lastSentenceEnd(window, maxChars));

  // A heading stays with what it heads.
  const before = `\n${window.slice(0, cut).trimEnd()}`;
  const kept = (LAST_LINE_IS_HEADING.exec(before)?.index ?? cut + 1) - 1;
  if (kept > 0 && (bySentence || kept >= Math.min(TINY_CHARS, roomy / 2))) return kept;

  const space = Math.max(after(" "), after("\n"));
  if (isWorthIt(space)) return space;
  // A word longer than the room, or a script with no spaces.
  graphemes ??= segmenterOf("grapheme");
  return graphemes.segment(window).containing(roomy)?.index || wholeCharacters(window, roomy);
}

function wholeCharacters(window: string, cut: number): number {
  if (!splitsPair(window, cut)) return cut;
  return cut > 1 ? cut - 1 : cut + 1;
}

/** Where the last sentence that ends within `limit` is followed by the next, or 0. */
function lastSentenceEnd(window: string, limit: number): number {
  sentences ??= segmenterOf("sentence");
  const segments = sentences.segment(window.replace(SOFT_WRAP, (wrap) => " ".repeat(wrap.length)));
  let at = limit;
  while (isSpaceAt(window, at) && at < window.length - 1) at += 1;
  for (let tries = 0; tries < MAX_FALSE_ENDS; tries++) {
    const end = segments.containing(at)?.index ?? 0;
    // Markdown's images and URLs have marks that end a sentence in prose.
    const isInsideWord = /[!-~]{2}/.test(window.slice(end - 1, end + 1));
    if (end === 0 || !(isInsideWord || ABBREVIATION.test(window.slice(Math.max(0, end - 8), end)))) return end;
    at = end - 1;
  }
  return 0;
}
