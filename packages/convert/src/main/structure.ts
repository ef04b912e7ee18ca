import type { Block } from "./block.ts";
import type { Box } from "./box.ts";
import { FAMILY, LANDMARK } from "./context.ts";
import { isDeclaredFurniture, looksLikeFurniture } from "./furniture.ts";
import { ratio, Sums } from "./sums.ts";
import type { Survey } from "./survey.ts";

// A table or a list with more blocks than this for each cell or item is page layout, or holds cards or posts.
const MOST_BLOCKS_PER_ENTRY = 1.5;
const SHORTEST_COPY_WORDS = 3;
const ALL_LEVELS = 0b111_1111;
const BLOCKS_FROM_HEADING = 4;

export const isWhole = ({ name }: Box) => name === "table" || name === "ul" || name === "ol";

/** Gives all the blocks of a table or a list their mean chance, so that it is kept or dropped whole. */
export function evenOutWholes({ blocks, boxes }: Survey, chances: Float32Array): void {
  if (!boxes.some(isWhole)) return;
  const startsEntry = new Uint8Array(blocks.length);
  for (let at = 0; at < boxes.length; at++) {
    const box = boxes[at] as Box;
    if (box.name === "li" || box.name === "td" || box.name === "th") startsEntry[box.start] = 1;
  }
  const entries = new Sums(blocks, (block) => startsEntry[block.index] as number);
  const scored = new Sums(blocks, (block) => Number((chances[block.index] as number) > 0));
  const words = new Sums(blocks, (block) => (chances[block.index] ? block.words : 0));
  const content = new Sums(blocks, (block) => block.words * (chances[block.index] as number));

  let doneUpTo = 0;
  for (let at = 0; at < boxes.length; at++) {
    const box = boxes[at] as Box;
    if (box.start < doneUpTo || !isWhole(box)) continue;
    if (scored.of(box) > MOST_BLOCKS_PER_ENTRY * entries.of(box)) continue;
    const mean = ratio(content.of(box), words.of(box));
    for (let index = box.start; index < box.end; index++) if (chances[index]) chances[index] = mean;
    doneUpTo = box.end;
  }
}

/** A kept section keeps its heading, and a page its headline. */
export function keepHeadings({ blocks, headline }: Survey, kept: Uint8Array): void {
  // Backwards, so that a heading can be kept for the sake of the lesser heading below it.
  let next: Block | undefined;
  let textsUntilNext = 0;
  for (let index = blocks.length - 1; index >= 0; index--) {
    const block = blocks[index] as Block;
    const { heading, container } = block.lead;
    if (block.words === 0) continue;
    if (heading && !kept[index] && next && textsUntilNext < BLOCKS_FROM_HEADING && !looksLikeFurniture(block)) {
      const introduces = next.lead.heading === 0 || next.lead.heading > heading;
      if (introduces && (container.wider.covers(next.index) || textsUntilNext === 0)) kept[index] = 1;
    }
    if (kept[index]) {
      next = block;
      textsUntilNext = 0;
    } else textsUntilNext += heading ? BLOCKS_FROM_HEADING : 1;
  }
  if (headline && next && !isDeclaredFurniture(headline)) kept[headline.index] = 1;
}

/** A heading whose whole section was dropped goes with it. One that is a link, as on a card, stands by itself. */
export function dropOrphanHeadings({ blocks, headline }: Survey, kept: Uint8Array): void {
  // A bit for each level: what lies between here and the next heading of that level or above.
  let withKept = 0;
  let withDropped = 0;
  for (let index = blocks.length - 1; index >= 0; index--) {
    const block = blocks[index] as Block;
    if (block.words === 0) continue;
    const { heading, itemCount } = block.lead;
    const isOrphan = heading > 0 && (withDropped & ~withKept & (1 << heading)) !== 0;
    const standsAlone = block === headline || block.linkWords > block.jumpWords || itemCount > 0 || block.prose > 0;
    if (isOrphan && !standsAlone) kept[block.index] = 0;
    const closed = heading ? ALL_LEVELS << heading : 0;
    if (kept[block.index]) withKept = ALL_LEVELS;
    else withDropped = ALL_LEVELS;
    withKept &= ~closed;
    withDropped &= ~closed;
  }
}

/** A block without words, such as an image or a rule of asterisks, stays when the text around it does. */
export function keepImages({ blocks, words }: Survey, kept: Uint8Array): void {
  const chosen = new Sums(blocks, (block) => (kept[block.index] ? block.words : 0));
  for (let at = 0; at < blocks.length; at++) {
    const block = blocks[at] as Block;
    if (block.words > 0 || looksLikeFurniture(block)) continue;
    // A logo or a banner, if it is a link and no text was kept before it.
    if (block.lead.link && chosen.total > 0 && chosen.between(0, block.index) === 0) continue;
    let around = block.lead;
    while (words.of(around) < 1 && around.wider !== around) around = around.wider;
    // A figure's caption may have been dropped where its picture should not be.
    if (words.of(around) < 60 && around.name === "figure") around = around.wider;
    if (chosen.of(around) * 2 > words.of(around)) kept[block.index] = 1;
  }
}

/** Responsive pages and carousels hold the same text more than once, of which a reader sees one. */
export function dropCopies({ blocks, repeats }: Survey, kept: Uint8Array): void {
  const shown = new Map<number, Block>();
  const variantOf = ({ lead }: Block) =>
    (lead.families & (FAMILY.carousel | FAMILY.responsive | FAMILY.unseen)) | (lead.landmarks & LANDMARK.ariaHidden);
  for (let at = 0; at < blocks.length; at++) {
    const block = blocks[at] as Block;
    const { index, lead } = block;
    if (!kept[index] || repeats[index]?.count === 1 || block.words < SHORTEST_COPY_WORDS) continue;
    const first = shown.get(block.hash);
    if (!first) shown.set(block.hash, block);
    else if (!lead.code && !(lead.landmarks & LANDMARK.table) && (variantOf(first) || variantOf(block)))
      kept[index] = 0;
  }
}
