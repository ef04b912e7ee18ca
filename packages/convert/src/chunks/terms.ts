const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}ー\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}`;
const RUN = new RegExp(String.raw`([${UNSPACED}]+)|[[\p{L}\p{N}\p{M}]--[${UNSPACED}]]+`, "gv");
const LINK_DESTINATION = /\]\([^()\s]*\)/g;

/** How often each term is in a text. Scripts that do not space their words give characters and pairs of them. */
export function countTerms(text: string): Map<string, number> {
  const counts = new Map<string, number>();
  const count = (term: string) => counts.set(term, (counts.get(term) ?? 0) + 1);
  for (const [word, unspaced] of text.replace(LINK_DESTINATION, " ").normalize("NFKC").toLowerCase().matchAll(RUN)) {
    if (!unspaced) {
      count(singular(word));
      continue;
    }
    let before = "";
    for (const character of unspaced) {
      count(character);
      if (before) count(before + character);
      before = character;
    }
  }
  return counts;
}

/** Folds the regular English plurals, so that "refund" finds "refunds". */
function singular(word: string): string {
  if (word.length < 4 || !word.endsWith("s") || /[sui]s$/.test(word)) return word;
  return word.length > 4 && word.endsWith("ies") ? `${word.slice(0, -3)}y` : word.slice(0, -1);
}
