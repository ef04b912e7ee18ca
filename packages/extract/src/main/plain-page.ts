import type { Block } from "./block.ts";
import { isInContentRegion, isMostlyLinks, looksLikeFurniture } from "./furniture.ts";
import { Sums } from "./sums.ts";
import type { Survey } from "./survey.ts";

const MOST_CLASSES = 20;
const SURE = 0.85;
const LOADING_MESSAGE = /^\s*(loading|please wait)\b/i;

/** A page written by hand, or with next to no template. The model has seen few of them, and their markup is honest. */
export function isPlainPage({ boxes }: Survey): boolean {
  const classes = new Set<string | undefined>();
  return boxes.every((box) => classes.add(box.element?.attribs.class).size <= MOST_CLASSES);
}

/** On a plain page everything stays that gives no reason to go. The model only settles what is in doubt. */
export function choosePlainly({ blocks, headline }: Survey, chances: Float32Array, kept: Uint8Array): void {
  const wordsWhere = (test: (block: Block) => boolean) =>
    new Sums(blocks, (block) => (!looksLikeFurniture(block) && test(block) ? block.words : 0)).total;
  const words = wordsWhere(() => true);
  const hasRegion = wordsWhere(isInContentRegion) * 3 > words;
  const isIndex = wordsWhere(isMostlyLinks) * 2 > words;

  for (const block of blocks) {
    if (block.words === 0) continue;
    const { index } = block;
    const inRegion = hasRegion && isInContentRegion(block);
    if (block.words <= 4 && LOADING_MESSAGE.test(block.opening) && block !== headline && !block.lead.heading)
      kept[index] = 0;
    else if (looksLikeFurniture(block)) kept[index] = Number((chances[index] as number) >= SURE);
    else if (inRegion || (!hasRegion && (isIndex || !isMostlyLinks(block)))) kept[index] = 1;
  }
}
