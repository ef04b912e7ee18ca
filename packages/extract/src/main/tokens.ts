import type { Element } from "domhandler";

export type TokenVisitor = (hash: number, start: number, end: number) => void;

/** Visits each run of ASCII letters, splitting camelCase. Hashes stand in for strings, which would cost more to make. */
export function forEachToken(text: string, visit: TokenVisitor): void {
  let start = -1;
  let hash = 0;
  let afterLower = false;
  for (let at = 0; at <= text.length; at++) {
    const code = at < text.length ? text.charCodeAt(at) : 0;
    const lower = code >= 97 && code <= 122;
    const upper = code >= 65 && code <= 90;
    if (start >= 0 && !lower && (!upper || afterLower)) {
      visit(hash & 0x3fffffff, start, at);
      start = -1;
    }
    if (lower || upper) {
      if (start < 0) {
        start = at;
        hash = 0x811c9dc5 | 0;
      }
      hash = Math.imul(hash ^ (code | 32), 0x01000193);
    }
    afterLower = lower;
  }
}

export function hashesOf(text: string): number[] {
  const hashes: number[] = [];
  forEachToken(text, (hash) => hashes.push(hash));
  return hashes;
}

// `has-sidebar` is no sidebar, and `tag-cookies` is a post about baking.
const QUALIFIERS = new Set(hashesOf("has with without no not tag category format overflow backface"));

const NAMED_AFTER_TEXT = /^(h\d|dt|section)$/;

/** Visits the words of an element's class, id and other names, leaving out those that describe something else. */
export function forEachName({ name, attribs }: Element, visit: (hash: number, text: string, start: number, end: number) => void): void {
  // These take their id from their own words, and a section on cookies is not a cookie banner.
  const id = !attribs.id || NAMED_AFTER_TEXT.test(name) && (name !== "section" || !attribs.class) ? undefined : attribs.id;
  for (const text of [attribs.class, id, attribs.itemprop, attribs["data-testid"], attribs["aria-label"]]) {
    if (!text) continue;
    let mutedUntil = -1;
    forEachToken(text, (hash, start, end) => {
      if (start < mutedUntil) return;
      visit(hash, text, start, end);
      if (!QUALIFIERS.has(hash)) return;
      const space = text.indexOf(" ", end);
      mutedUntil = space < 0 ? text.length : space;
    });
  }
}

/** How strongly a token speaks for main content (above 0) or against it, by hash. */
export type Lexicon = Map<number, number>;

export function lexiconOf(scores: Record<string, number>): Lexicon {
  return new Map(Object.entries(scores).map(([token, score]) => [hashesOf(token)[0] ?? 0, score]));
}
