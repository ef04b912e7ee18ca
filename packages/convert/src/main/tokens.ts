import { codeUnitsOf } from "./code-units.ts";

export type TokenVisitor = (hash: number, start: number, end: number) => void;

const MIN_SIZE = 2_048;
const HASH_SEED = 0x811c9dc5 | 0;
const HASH_PRIME = 0x01000193;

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
        hash = HASH_SEED;
      }
      hash = Math.imul(hash ^ (code | 32), HASH_PRIME);
    }
    afterLower = lower;
  }
}

/** Writes the hashes that `forEachToken` would give to `hashes`, from index 1. Gives their number. */
export function hashTokens(text: string, hashes: Int32Array): number {
  let count = 0;
  let hash = 0;
  let afterLetter = 0;
  let afterLower = 0;
  const { length } = text;
  const units = codeUnitsOf(text);
  // Prose ends a word every few characters, so arithmetic is much faster here than branches.
  for (let at = 0; at < length; at++) {
    const code = units[at] as number;
    const isLetter = ((96 - (code | 32)) & ((code | 32) - 123)) >>> 31;
    const isLower = isLetter & (code >> 5);
    const starts = isLetter & (~afterLetter | (afterLower & ~isLower));
    count += starts;
    hash = Math.imul(((hash & (starts - 1)) | (HASH_SEED & -starts)) ^ (code | 32), HASH_PRIME);
    hashes[count & -isLetter] = hash & 0x3fffffff;
    afterLetter = isLetter;
    afterLower = isLower;
  }
  return count;
}

export function hashesOf(text: string): number[] {
  const hashes: number[] = [];
  forEachToken(text, (hash) => hashes.push(hash));
  return hashes;
}

/** Numbers by token hash. It is asked thousands of times a page, and answers several times faster than a Map. */
export class TokenTable {
  readonly #hashes: Int32Array;
  readonly #values: Float64Array;

  constructor(entries: [token: string, value: number][]) {
    // Most tokens are not in the table, and in a sparse table the first entry that is tried nearly always shows that.
    const size = Math.max(MIN_SIZE, 2 ** Math.ceil(Math.log2(4 * entries.length + 1)));
    this.#hashes = new Int32Array(size).fill(-1);
    this.#values = new Float64Array(size);
    for (const [token, value] of entries) {
      const hash = hashesOf(token)[0] ?? 0;
      const position = this.#positionOf(hash);
      this.#hashes[position] = hash;
      this.#values[position] = value;
    }
  }

  #positionOf(hash: number): number {
    const mask = this.#hashes.length - 1;
    let position = (hash >> 8) & mask;
    while (this.#hashes[position] !== hash && this.#hashes[position] !== -1) position = (position + 1) & mask;
    return position;
  }

  /** 0 for a token that it lacks. */
  get(hash: number): number {
    const position = this.#positionOf(hash);
    return this.#hashes[position] === hash ? (this.#values[position] as number) : 0;
  }
}

/** How strongly each token speaks for main content (above 0) or against it. */
export const lexiconOf = (scores: Record<string, number>) => new TokenTable(Object.entries(scores));
export const EMPTY_LEXICON = lexiconOf({});
