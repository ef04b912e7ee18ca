import type { Block } from "./block.ts";
import { isDeclaredFurniture, isInContentRegion, looksLikeFurniture } from "./furniture.ts";
import { fillGaps } from "./gaps.ts";
import { dropLoadingMessages, keepLeadIn } from "./lead-in.ts";
import { keepListing } from "./listing.ts";
import { choosePlainly, findPlainText, findSettled, isPlainPage } from "./plain-page.ts";
import { type Model, scoreBlocks } from "./score.ts";
import { dropCopies, dropOrphanHeadings, evenOutWholes, keepHeadings, keepImages } from "./structure.ts";
import { ratio, sumOf } from "./sums.ts";
import type { Survey } from "./survey.ts";

const LOWEST_THRESHOLD = 0.05;
const ALMOST_NO_WORDS = 15;

/**
 * Says for each block whether it is kept. The model's probabilities choose most, and rules then make the text read
 * well.
 */
export function chooseBlocks(survey: Survey, model: Model): Uint8Array {
  const plainText = isPlainPage(survey) ? findPlainText(survey) : undefined;
  const chances = scoreBlocks(survey, model, plainText && findSettled(survey, plainText));
  evenOutWholes(survey, chances);
  const threshold = bestThreshold(survey.blocks, chances);
  const kept = new Uint8Array(chances.length);
  for (let index = 0; index < kept.length; index++) kept[index] = (chances[index] as number) >= threshold ? 1 : 0;
  if (plainText) choosePlainly(survey, plainText, chances, kept);
  fillGaps(survey, chances, kept);
  keepListing(survey, chances, kept);
  keepLeadIn(survey, chances, kept, plainText !== undefined);
  dropCopies(survey, kept);
  fallBack(survey, kept);
  dropLoadingMessages(survey, kept);
  keepHeadings(survey, kept);
  dropOrphanHeadings(survey, kept);
  keepImages(survey, kept);
  return kept;
}

/**
 * Adding a block raises the expected F1 when its probability is above half of that F1. A few rounds find both figures.
 */
function bestThreshold(blocks: Block[], chances: Float32Array): number {
  let threshold = 0;
  let expectedWords = 0;
  for (let round = 0; round < 4; round++) {
    let words = 0;
    let hits = 0;
    for (let at = 0; at < blocks.length; at++) {
      const block = blocks[at] as Block;
      const chance = chances[block.index] as number;
      if (chance < threshold) continue;
      words += block.words;
      hits += block.words * chance;
    }
    expectedWords ||= hits;
    threshold = Math.max(LOWEST_THRESHOLD, ratio(hits, words + expectedWords));
  }
  return threshold;
}

/** When the choice leaves almost nothing, takes the page without its furniture, and failing that all of it. */
function fallBack({ blocks }: Survey, kept: Uint8Array): void {
  const wordsWhere = (test: (block: Block) => unknown) => sumOf(blocks, (block) => (test(block) ? block.words : 0));
  const keepWhere = (test: (block: Block) => boolean) => {
    for (const block of blocks) if (test(block)) kept[block.index] = 1;
  };
  if (wordsWhere((block) => kept[block.index]) >= ALMOST_NO_WORDS) return;
  const inMain = wordsWhere((block) => kept[block.index] && isInContentRegion(block)) > 0;
  keepWhere((block) => !looksLikeFurniture(block) && (!inMain || isInContentRegion(block)));

  for (const isWanted of [(block: Block) => !isDeclaredFurniture(block), () => true]) {
    if (wordsWhere((block) => kept[block.index] && !block.lead.heading) > 0) return;
    // A heading alone is a short page, unless it stands over a good deal that was left out.
    const isBare = wordsWhere((block) => kept[block.index]) === 0;
    if (isBare || wordsWhere((block) => !kept[block.index] && isWanted(block)) >= 2 * ALMOST_NO_WORDS)
      keepWhere(isWanted);
  }
}
