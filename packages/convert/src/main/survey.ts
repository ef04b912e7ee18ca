import type { PageMetadata } from "@longline/core";
import { type Block, LONGEST_OPENING } from "./block.ts";
import type { Box } from "./box.ts";
import { describeBoxes } from "./box-context.ts";
import { LANDMARK } from "./context.ts";
import { isDeclaredFurniture, isInContentRegion } from "./furniture.ts";
import type { Outline } from "./outline.ts";
import { ratio, Sums } from "./sums.ts";
import { EMPTY_LEXICON, hashesOf, hashTokens, type TokenTable } from "./tokens.ts";

export interface Page {
  url: string;
  metadata: PageMetadata;
}

export interface Lexicons {
  /** For the words of class names and ids. */
  names: TokenTable;
  /** For the opening words of a block. */
  words: TokenTable;
}

export type Survey = ReturnType<typeof surveyOf>;

const NO_WORDING = { mean: 0, worst: 0, first: 0 };
const NOT_ONE_SPACE = /[\s¶#]{2,}|[^\S ]|[¶#]/g;
const openingHashes = new Int32Array(LONGEST_OPENING + 1);

/** Everything about a page as a whole that a block's features refer to. It also fills in each box's context. */
export function surveyOf({ blocks, boxes }: Outline, page: Page, lexicons: Lexicons) {
  const words = new Sums(blocks, (block) => block.words);
  const prose = new Sums(blocks, (block) => block.prose);
  const linkWords = new Sums(blocks, (block) => block.linkWords);
  describeBoxes(boxes, { words, prose, linkWords }, lexicons.names);

  // The words are English ones. In another language the few that match would only mislead.
  const vocabulary = /^(en|$)/i.test(page.metadata.language ?? "") ? lexicons.words : EMPTY_LEXICON;
  const wording = blocks.map((block) => (isDeclaredFurniture(block) ? NO_WORDING : wordingOf(block, vocabulary)));
  const titleMatch = matchTitle(blocks, page.metadata.title ?? "");
  const alike = totalsBy(blocks, (block) => block.lead.signature);
  return {
    page,
    blocks,
    boxes,
    words,
    prose,
    linkWords,
    images: new Sums(blocks, (block) => block.images),
    headings: new Sums(blocks, (block) => (block.lead.heading ? 1 : 0)),
    prices: new Sums(blocks, (block) => (block.currencies > 0 && block.words < 10 ? 1 : 0)),
    tone: new Sums(blocks, (block) => wording[block.index]?.mean ?? 0),
    wording,
    titleMatch,
    alike,
    repeats: totalsBy(blocks, (block) => block.hash),
    headline: findHeadline(blocks, titleMatch),
    body: findBody(blocks, boxes),
  };
}

function wordingOf(block: Block, lexicon: TokenTable): { mean: number; worst: number; first: number } {
  const count = hashTokens(block.opening, openingHashes);
  let total = 0;
  let worst = 0;
  let first = 0;
  for (let index = 1; index <= count; index++) {
    const score = lexicon.get(openingHashes[index] as number);
    if (index === 1) first = score;
    if (score < worst) worst = score;
    total += score;
  }
  return { mean: ratio(total, count), worst, first };
}

/** For each block, how much of the page's `<title>` it spells out, from 0 to 1. */
function matchTitle(blocks: Block[], title: string): number[] {
  const folded = title.slice(0, 300).toLowerCase();
  const tokens = new Set(hashesOf(folded));
  return blocks.map((block) => {
    if (block.words > 40 || block.words === 0) return 0;
    if (!block.lead.heading && (block.linkWords > 0 || block.words < 3 || block.words > tokens.size + 2)) return 0;
    const text = block.opening.trim().replace(NOT_ONE_SPACE, " ").trim().toLowerCase();
    if (folded.includes(text)) return text.length / folded.length;
    const count = hashTokens(text, openingHashes);
    let shared = 0;
    for (let index = 1; index <= count; index++) if (tokens.has(openingHashes[index] as number)) shared++;
    return ratio(shared, Math.max(tokens.size, block.words)) * ratio(shared, block.words);
  });
}

export interface Group {
  first: number;
  count: number;
  words: number;
  linkWords: number;
}

/** For each block, the totals of all the blocks with the same key. */
function totalsBy(blocks: Block[], keyOf: (block: Block) => number): Group[] {
  const groups = new Map<number, Group>();
  const totals: Group[] = [];
  for (let at = 0; at < blocks.length; at++) {
    const block = blocks[at] as Block;
    const key = keyOf(block);
    let group = groups.get(key);
    if (!group) {
      group = { first: block.index, count: 0, words: 0, linkWords: 0 };
      groups.set(key, group);
    }
    group.count++;
    group.words += block.words;
    group.linkWords += block.linkWords;
    totals.push(group);
  }
  return totals;
}

/** The heading that names the page, if any does. */
function findHeadline(blocks: Block[], titleMatch: number[]): Block | undefined {
  let headline: Block | undefined;
  let best = 0.5;
  for (let at = 0; at < blocks.length; at++) {
    const block = blocks[at] as Block;
    const { heading, landmarks } = block.lead;
    if (heading === 0 || heading > 3 || block.words === 0) continue;
    const inFurniture = landmarks & (LANDMARK.nav | LANDMARK.footer | LANDMARK.dialog | LANDMARK.aside);
    const score =
      (heading === 1 ? 1 : 0) +
      (titleMatch[block.index] ?? 0) +
      (isInContentRegion(block) ? 0.2 : 0) -
      (inFurniture ? 0.8 : 0) -
      (block.linkWords > block.jumpWords ? 0.3 : 0);
    if (score <= best) continue;
    headline = block;
    best = score;
  }
  return headline;
}

/** The element with the most paragraphs directly in it. */
function findBody(blocks: Block[], boxes: Box[]): Box {
  let body = boxes[0] as Box;
  for (let at = 0; at < boxes.length; at++) {
    const box = boxes[at] as Box;
    box.paragraphs = 0;
  }
  for (let at = 0; at < blocks.length; at++) {
    const block = blocks[at] as Block;
    const { wider } = block.lead.container;
    wider.paragraphs += block.prose;
    wider.wider.paragraphs += block.prose / 2;
    if (wider.paragraphs > body.paragraphs) body = wider;
    if (wider.wider.paragraphs > body.paragraphs) body = wider.wider;
  }
  return body;
}
