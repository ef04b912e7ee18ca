import { type Block, endsInColon } from "./block.ts";
import { LANDMARK } from "./context.ts";
import { isInContentRegion, isMostlyLinks, looksLikeFurniture } from "./furniture.ts";
import { isWhole } from "./structure.ts";
import { Sums, sumOf } from "./sums.ts";
import type { Survey } from "./survey.ts";

const MOST_CLASSES = 20;
const SURE = 0.85;

/**
 * A page written by hand, or with next to no template. The model has seen few of them, and their markup can be trusted.
 */
export function isPlainPage({ boxes }: Survey): boolean {
  const classes = new Set<string | undefined>();
  return boxes.every((box) => classes.add(box.element?.attribs.class).size <= MOST_CLASSES);
}

/** Says for each block of a plain page whether it shows no sign of being furniture. Such blocks are always kept. */
export function findPlainText({ blocks }: Survey): Uint8Array {
  const stays = new Uint8Array(blocks.length);
  const wordsWhere = (test: (block: Block) => boolean) =>
    sumOf(blocks, (block) => (!looksLikeFurniture(block) && test(block) ? block.words : 0));
  const words = wordsWhere(() => true);
  const hasRegion = wordsWhere(isInContentRegion) * 3 > words;
  const isIndex = wordsWhere(isMostlyLinks) * 2 > words;

  // A list of links under a heading of its own, or after a colon, is part of the text.
  let isIntroduced = false;
  for (let at = 0; at < blocks.length; at++) {
    const block = blocks[at] as Block;
    if (block.words === 0) continue;
    const { index, lead } = block;
    const isFurniture = looksLikeFurniture(block);
    const isLinks = isMostlyLinks(block);
    const belongs = hasRegion
      ? isInContentRegion(block)
      : isIndex || !isLinks || (isIntroduced && lead.landmarks & LANDMARK.list);
    if (belongs && !isFurniture) stays[index] = 1;
    if (!isLinks) isIntroduced = !isFurniture && (lead.heading > 1 || endsInColon(block));
  }
  return stays;
}

/**
 * The blocks that need no score, as it could change nothing. There are none if any block depends on the threshold,
 * which every score moves. Furniture in a table or a list takes the mean score of all its blocks, so those are scored.
 */
export function findSettled({ blocks, boxes }: Survey, plainText: Uint8Array): Uint8Array | undefined {
  if (blocks.some((block) => block.words > 0 && !plainText[block.index] && !looksLikeFurniture(block)))
    return undefined;
  const settled = plainText.slice();
  const furniture = new Sums(blocks, (block) => (looksLikeFurniture(block) ? 1 : 0));
  for (const box of boxes.filter(isWhole)) {
    if (furniture.of(box) > 0) settled.fill(0, box.start, box.end);
  }
  return settled;
}

/** On a plain page, the model decides only the blocks that the rules leave in doubt. */
export function choosePlainly(
  { blocks }: Survey,
  plainText: Uint8Array,
  chances: Float32Array,
  kept: Uint8Array,
): void {
  for (let index = 0; index < blocks.length; index++) {
    if (plainText[index]) kept[index] = 1;
    else if (looksLikeFurniture(blocks[index] as Block)) kept[index] = Number((chances[index] as number) >= SURE);
  }
}
