import type { Block } from "./block.ts";
import { FAMILY } from "./context.ts";
import { looksLikeFurniture } from "./furniture.ts";
import type { Survey } from "./survey.ts";

const FEWEST_CARDS = 8;
const LEAST_CHANCE = 0.15;
const MOST_PROSE_BEFORE = 150;

/**
 * On a shop's category page, keeps the priced cards that follow the headline. Sales copy further down often
 * outscores them, but they are what the page is for.
 */
export function keepListing(
  { page, blocks, headline, prices, prose }: Survey,
  chances: Float32Array,
  kept: Uint8Array,
): void {
  if (!headline || /^(article|product)$/.test(String(page.metadata["og:type"]))) return;
  const isCandidate = ({ lead }: Block) =>
    lead.item && lead.itemCount >= FEWEST_CARDS && prices.of(lead.item) > 0 && !(lead.families & FAMILY.carousel);
  const cards = blocks
    .slice(headline.index)
    .filter((block) => block.linkWords > 0 && isCandidate(block) && !looksLikeFurniture(block));
  const first = cards[0];
  if (!first || cards.length < FEWEST_CARDS || prose.between(headline.index, first.index) > MOST_PROSE_BEFORE) return;

  const signature = first.lead.item?.signature;
  for (let at = 0; at < blocks.length; at++) {
    const block = blocks[at] as Block;
    if (
      block.lead.item?.signature === signature &&
      (chances[block.index] as number) >= LEAST_CHANCE &&
      !looksLikeFurniture(block)
    ) {
      kept[block.index] = 1;
    }
  }
}
