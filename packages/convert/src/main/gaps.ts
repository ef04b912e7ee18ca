import type { Block } from "./block.ts";
import type { Box } from "./box.ts";
import { FAMILY, LANDMARK } from "./context.ts";
import { looksLikeFurniture } from "./furniture.ts";
import { Sums } from "./sums.ts";
import type { Survey } from "./survey.ts";

const MOSTLY_KEPT = 0.75;
const MANUAL = { keptShare: 0.45, technicalShare: 0.1 };
/**
 * The lowest probability at which a block in a gap is kept. `plain` is for a paragraph, a cell or any part of a manual.
 */
const LEAST_CHANCE = { plain: 0.02, doubtful: 0.2 };
const INCIDENTAL = FAMILY.byline | FAMILY.signature | FAMILY.widget | FAMILY.review | FAMILY.filter;

/**
 * Keeps blocks with a low probability inside a text that was mostly kept, unless they look like furniture. A missing
 * paragraph costs a reader far more than a stray one, and in a manual nothing may be missing.
 */
export function fillGaps(survey: Survey, chances: Float32Array, kept: Uint8Array): void {
  const { blocks, words } = survey;
  const chosen = new Sums(blocks, (block) => (kept[block.index] ? block.words : 0));
  const core = coreOf(survey, chosen);
  const isManual = chosen.of(core) > MANUAL.keptShare * words.of(core) && readsAsManual(survey, core);

  function belongs(block: Block): boolean {
    const { index, lead } = block;
    const chance = chances[index] as number;
    if (isManual && core.covers(index)) {
      // A manual's ids name its subjects, such as comments or cookies.
      if (looksLikeFurniture(block)) return chance >= LEAST_CHANCE.doubtful / 2 && !(lead.landmarks & LANDMARK.button);
      if (chance >= LEAST_CHANCE.plain || lead.families & FAMILY.note) return true;
    }
    if (looksLikeFurniture(block)) return false;

    let company = lead.container.wider;
    while (chosen.of(company) === 0 && company.wider !== company) company = company.wider;
    const isAmidKept = chosen.of(company) > MOSTLY_KEPT * words.of(company);

    if (lead.container.name === "pre") return isAmidKept || core.covers(index);
    if (!isAmidKept || lead.nearFamilies & INCIDENTAL || lead.landmarks & LANDMARK.caption) return false;
    const isBetween = chosen.between(company.start, index) > 0 && chosen.between(index, company.end) > 0;
    if (!isBetween) return false;
    const isData = lead.landmarks & (LANDMARK.table | LANDMARK.definitions);
    return (
      chance >=
      (isData || (company === lead.container.wider && block.prose > 0) ? LEAST_CHANCE.plain : LEAST_CHANCE.doubtful)
    );
  }

  for (let at = 0; at < blocks.length; at++) {
    const block = blocks[at] as Block;
    if (!kept[block.index] && block.words > 0 && belongs(block)) kept[block.index] = 1;
  }
}

/** The element that holds nearly all that was chosen, with any wrappers that add little, such as a title. */
function coreOf({ boxes, words }: Survey, chosen: Sums): Box {
  const inner = boxes.findLast((box) => box.end - box.start > 1 && chosen.share(box) >= 0.95) ?? (boxes[0] as Box);
  let core = inner;
  for (let box: Box | null = inner; box && words.of(box) <= 1.5 * words.of(inner) + 50; box = box.parent) {
    if (box.name === "article" || box.element?.attribs.role === "main") return box;
    if (chosen.of(box) > chosen.of(core) && words.of(box) < 1.1 * words.of(inner)) core = box;
    if (box.name === "main") break;
  }
  return core;
}

/** Whether the content looks like a manual: it has code throughout, and is one text rather than a thread of posts. */
function readsAsManual({ blocks }: Survey, core: Box): boolean {
  const inside = blocks.slice(core.start, core.end);
  const technical = inside.filter((block) => block.codeWords > 0 || block.lead.landmarks & LANDMARK.definitions);
  const posts = inside.filter(
    ({ lead }) => lead.item && lead.families & (FAMILY.post | FAMILY.comments | FAMILY.product),
  );
  return technical.length >= MANUAL.technicalShare * inside.length && posts.length < 0.5 * inside.length;
}
