import type { Block } from "./block.ts";
import type { Box } from "./box.ts";
import { T } from "./choose.ts";
import { FAMILY, LANDMARK } from "./context.ts";
import { isMostlyLinks, looksLikeFurniture } from "./furniture.ts";
import { Sums } from "./sums.ts";
import type { Survey } from "./survey.ts";

const INCIDENTAL = FAMILY.byline | FAMILY.caption | FAMILY.signature | FAMILY.contents | FAMILY.widget;

/** Keeps what stands amid kept text and shows no sign of being anything else: code, a table, a short item. */
export function fillGaps(survey: Survey, chances: Float32Array, kept: Uint8Array): void {
  const { blocks, words, wording } = survey;
  const chosen = new Sums(blocks, (block) => (kept[block.index] ? block.words : 0));

  /** The nearest element around the block that has kept text. */
  function companyOf(block: Block): Box {
    let box = block.lead.container.wider;
    while (chosen.of(box) === 0 && box.wider !== box) box = box.wider;
    return box;
  }

  function belongs(block: Block): boolean {
    const { index, lead } = block;
    const company = companyOf(block);
    const isMostlyKept = chosen.of(company) > T.mostly * words.of(company);
    if (lead.container.name === "pre") return isMostlyKept || company.depth >= lead.container.wider.wider.depth;
    const isBetween = chosen.between(company.start, index) > 0 && chosen.between(index, company.end) > 0;
    if (!isBetween || !isMostlyKept) return false;
    if (lead.nearFamilies & INCIDENTAL || lead.landmarks & LANDMARK.caption || lead.worstName < T.worst) return false;
    if (block.codeWords > 0 || lead.landmarks & (LANDMARK.table | LANDMARK.definitions)) return true;
    const isSibling = company === lead.container.wider || lead.landmarks & LANDMARK.list;
    const isOrdinary = isSibling && !isMostlyLinks(block) && (wording[index]?.mean ?? 0) > -0.1;
    return (chances[index] as number) >= (isOrdinary ? T.clean : T.gap);
  }

  for (const block of blocks) {
    if (!kept[block.index] && block.words > 0 && !looksLikeFurniture(block) && belongs(block)) kept[block.index] = 1;
  }
}
