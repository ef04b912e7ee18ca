import { LANDMARK } from "./context.ts";
import { isDeclaredFurniture, isMostlyLinks } from "./furniture.ts";
import type { Survey } from "./survey.ts";

const BLOCKS_TO_PRICE = 6;
const LEAST_STANDFIRST_CHANCE = 0.15;
const LOADING_MESSAGE =
  /^\s*(loading|please wait|chargement|cargando|carregando|caricamento|wird geladen|загрузка|読み込み中|加载中|載入中|로딩)/i;

/** Keeps what belongs with the headline although it often sits in a header or a form: an introduction, and a price. */
export function keepLeadIn(
  { blocks, headline }: Survey,
  chances: Float32Array,
  kept: Uint8Array,
  isPlain: boolean,
): void {
  if (!headline) return;
  const following = blocks
    .slice(headline.index + 1, headline.index + 1 + 2 * BLOCKS_TO_PRICE)
    .filter((block) => block.words > 0 && !isDeclaredFurniture(block) && !isMostlyLinks(block))
    .slice(0, BLOCKS_TO_PRICE);

  const [first] = following;
  const isWithHeadline = first && first.words >= 8 && headline.lead.container.wider.covers(first.index);
  if (isWithHeadline && (isPlain || (chances[first.index] as number) >= LEAST_STANDFIRST_CHANCE)) kept[first.index] = 1;
  const price = following.find(
    ({ currencies, digits, words, lead }) =>
      currencies > 0 && digits > 0 && words < 6 && !(lead.landmarks & LANDMARK.button),
  );
  if (price) kept[price.index] = 1;
}

/** "Loading…" stands where a script would have put something. */
export function dropLoadingMessages({ blocks }: Survey, kept: Uint8Array): void {
  for (const { index, words, opening, lead } of blocks) {
    if (!kept[index] || words > 4 || lead.heading || lead.code || lead.landmarks & (LANDMARK.list | LANDMARK.table))
      continue;
    if (LOADING_MESSAGE.test(opening) && (words === 1 || /(…|\.\.\.)\s*$/.test(opening))) kept[index] = 0;
  }
}
