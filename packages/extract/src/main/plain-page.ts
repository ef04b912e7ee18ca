import { type Block, endsInColon } from "./block.ts";
import { LANDMARK } from "./context.ts";
import { isInContentRegion, isMostlyLinks, looksLikeFurniture } from "./furniture.ts";
import { sumOf } from "./sums.ts";
import type { Survey } from "./survey.ts";

const MOST_CLASSES = 20;
const SURE = 0.85;

/** A page written by hand, or with next to no template. The model has seen few of them, and their markup is honest. */
export function isPlainPage({ boxes }: Survey): boolean {
  const classes = new Set<string | undefined>();
  return boxes.every((box) => classes.add(box.element?.attribs.class).size <= MOST_CLASSES);
}

/** On a plain page everything stays that gives no reason to go. The model only settles what is in doubt. */
export function choosePlainly({ blocks }: Survey, chances: Float32Array, kept: Uint8Array): void {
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
    if (isFurniture) kept[index] = Number((chances[index] as number) >= SURE);
    else if (
      hasRegion ? isInContentRegion(block) : isIndex || !isLinks || (isIntroduced && lead.landmarks & LANDMARK.list)
    )
      kept[index] = 1;
    if (!isLinks) isIntroduced = !isFurniture && (lead.heading > 1 || endsInColon(block));
  }
}
