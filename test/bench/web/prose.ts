// Text and code that say nothing, but have the word lengths of the real thing and compress about as well.

const COMMON =
  "the of and to a in that for is on was with said as by at it from has have be are an but not they this".split(" ");
const SYLLABLES =
  "al an ar bor ca com con de di en er est for gal har in ing is la len ma mer mis na or pa per port pro ra re ri sta ter ti tion un ver way".split(
    " ",
  );
const VOCABULARY_SIZE = 1_500;

export type Prose = ReturnType<typeof createProse>;

/** The same seed gives the same text. */
export function createProse(seed: number) {
  let state = Math.imul(seed + 1, 2_654_435_761);
  function random(): number {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return state / 2 ** 32;
  }
  const between = (least: number, most: number) => least + Math.floor(random() * (most - least + 1));
  const pick = (list: string[]) => list[between(0, list.length - 1)] ?? "";
  const times = (count: number, each: (index: number) => string, separator = "") =>
    Array.from({ length: count }, (_, index) => each(index)).join(separator);

  const vocabulary = Array.from({ length: VOCABULARY_SIZE }, () => times(between(2, 3), () => pick(SYLLABLES)));
  /** A few words are frequent, and most are rare. */
  const term = () => vocabulary[Math.floor(random() ** 4 * VOCABULARY_SIZE)] ?? "";
  const words = (count: number) => times(count, () => (random() < 0.45 ? pick(COMMON) : term()), " ");
  const title = (count: number) => words(count).replace(/^./, (letter) => letter.toUpperCase());

  return {
    between,
    pick,
    times,
    term,
    words,
    title,
    slug: (count: number) => times(count, term, "-"),
    id: () => between(0, 2 ** 31).toString(16),
    sentence: () => `${title(between(5, 11))}${pick([",", ",", "’s", " &amp;", ""])} ${words(between(5, 13))}.`,
  };
}
