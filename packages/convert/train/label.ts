import { isElement, isText, textOf } from "../src/html/tree.ts";
import type { Outline } from "../src/main/outline.ts";

const RUN_WORDS = 3;
const MOST_PLACES = 30;

const wordsOf = (text: string) => text.toLowerCase().match(/[\p{L}\p{N}_]+/gu) ?? [];

export function textsOf({ blocks, leaves, leafBlocks }: Outline): string[] {
  const texts = blocks.map(() => "");
  for (const [index, leaf] of leaves.entries()) {
    const { prev } = leaf;
    // The outline leaves out white space between elements.
    const touches = prev !== null && !(isElement(prev) && prev.name === "br") && leaves[index - 1] === prev;
    const joins = touches || (isText(leaf) && /^[^\p{L}\p{N}]/u.test(leaf.data));
    texts[leafBlocks[index]?.index ?? 0] += (joins ? "" : " ") + textOf(leaf);
  }
  return texts;
}

/**
 * For each block, the share of its words that are in the labelled text. The longest common runs are matched
 * first and each labelled word is used once, so a menu that repeats a heading gets no credit for it.
 */
export function labelBlocks(texts: string[], truth: string): Float32Array {
  const ofBlocks = texts.map(wordsOf);
  const page = ofBlocks.flat();
  const lines = truth.split("\n").map(wordsOf);
  const wanted = lines.flat();
  const matched = new Uint8Array(page.length);
  const used = new Uint8Array(wanted.length);

  for (const { pageAt, wantedAt, length } of commonRuns(page, wanted)) {
    const isFree = (offset: number) => !matched[pageAt + offset] && !used[wantedAt + offset];
    const free = Array.from({ length }, (_, offset) => offset).filter(isFree);
    if (free.length < RUN_WORDS) continue;
    for (const offset of free) matched[pageAt + offset] = used[wantedAt + offset] = 1;
  }

  const labels = Float32Array.from(sharesOf(ofBlocks, matched));
  const unusedShares = sharesOf(lines, used);
  const places = Map.groupBy(ofBlocks.keys(), (index) => ofBlocks[index]?.join(" "));
  const company = (index: number) => labels.subarray(Math.max(0, index - 4), index + 5).reduce((a, b) => a + b, 0);
  // A line too short for a run goes to the block that spells it, among the most labelled neighbours.
  for (const [index, line] of lines.entries()) {
    if (line.length === 0 || (unusedShares[index] ?? 0) > 0.5) continue;
    const candidates = (places.get(line.join(" ")) ?? []).filter((block) => (labels[block] ?? 0) < 0.5);
    const best = candidates.sort((a, b) => company(b) - company(a))[0];
    if (best !== undefined) labels[best] = 1;
  }
  creditRewritten(ofBlocks, labels, wanted);
  return labels;
}

/** Labels of products and listings often reorder a block's words. A block whose words are all still unclaimed counts. */
function creditRewritten(ofBlocks: string[][], labels: Float32Array, wanted: string[]): void {
  const unclaimed = new Map<string, number>();
  const add = (words: string[], amount: number) => {
    for (const word of words) unclaimed.set(word, (unclaimed.get(word) ?? 0) + amount);
  };
  add(wanted, 1);
  for (const [index, words] of ofBlocks.entries()) if ((labels[index] ?? 0) >= 0.5) add(words, -1);

  const nearLabelled = (index: number) =>
    labels.subarray(Math.max(0, index - 6), index + 7).some((label) => label >= 0.5);
  for (const [index, words] of ofBlocks.entries()) {
    if (words.length === 0 || (labels[index] ?? 0) >= 0.5 || !nearLabelled(index)) continue;
    const share = words.filter((word) => (unclaimed.get(word) ?? 0) > 0).length / words.length;
    if (share < 0.7) continue;
    labels[index] = share;
    add(words, -1);
  }
}

function sharesOf(groups: string[][], marks: Uint8Array): number[] {
  let at = 0;
  return groups.map(({ length }) => {
    at += length;
    return length && marks.subarray(at - length, at).reduce((a, b) => a + b, 0) / length;
  });
}

/** Every longest stretch of three or more words that the two texts share, longest first. */
function commonRuns(page: string[], wanted: string[]) {
  const keyAt = (words: string[], at: number) => `${words[at]} ${words[at + 1]} ${words[at + 2]}`;
  const places = Map.groupBy(wanted.keys(), (at) => keyAt(wanted, at));
  const runs: { pageAt: number; wantedAt: number; length: number }[] = [];
  for (let pageAt = 0; pageAt + RUN_WORDS <= page.length; pageAt++) {
    for (const wantedAt of places.get(keyAt(page, pageAt))?.slice(0, MOST_PLACES) ?? []) {
      if (pageAt > 0 && page[pageAt - 1] === wanted[wantedAt - 1]) continue;
      let length = RUN_WORDS;
      while (pageAt + length < page.length && page[pageAt + length] === wanted[wantedAt + length]) length++;
      runs.push({ pageAt, wantedAt, length });
    }
  }
  return runs.sort((a, b) => b.length - a.length);
}
