import type { PageMetadata } from "@longline/core";
import type { Block } from "./block.ts";
import type { Box } from "./box.ts";
import { FAMILY, FAMILY_OF_TOKEN, LANDMARK, landmarksOf } from "./context.ts";
import type { Outline } from "./outline.ts";
import { ratio, Sums } from "./sums.ts";
import { forEachName, forEachToken, hashesOf, type Lexicon } from "./tokens.ts";

export interface Page {
  url: string;
  metadata: PageMetadata;
}

export interface Lexicons {
  /** For the words of class names and ids. */
  names: Lexicon;
  /** For the opening words of a block. */
  words: Lexicon;
}

export type Survey = ReturnType<typeof surveyOf>;

/** An element with more of the page's prose than this wraps the page, whatever it is called. */
export const WRAPPER_SHARE = 0.85;
const NO_WORDS: Lexicon = new Map();
const WRAPPING = LANDMARK.main | LANDMARK.article | LANDMARK.articleBody;
const CONTENT_FAMILIES = FAMILY.content | FAMILY.post | FAMILY.product;
const FRAME = LANDMARK.nav | LANDMARK.header | LANDMARK.banner | LANDMARK.aside | LANDMARK.complementary;
const NEVER_BY_SIZE = FRAME | LANDMARK.footer | LANDMARK.contentinfo | LANDMARK.dialog;

/** Everything about a page as a whole that a block's features refer to. It also fills in each box's context. */
export function surveyOf({ blocks, boxes }: Outline, page: Page, lexicons: Lexicons) {
  const words = new Sums(blocks, (block) => block.words);
  const prose = new Sums(blocks, (block) => block.prose);
  describeBoxes(boxes, words, prose, lexicons.names);
  findItems(boxes);

  // The words are English ones. In another language the few that match would only mislead.
  const vocabulary = /^(en|$)/i.test(page.metadata.language ?? "") ? lexicons.words : NO_WORDS;
  const wording = blocks.map((block) => wordingOf(block, vocabulary));
  const titleMatch = matchTitle(blocks, page.metadata.title ?? "");
  const alike = totalsBy(blocks, (block) => block.lead.signature);
  return {
    page,
    blocks,
    boxes,
    words,
    prose,
    linkWords: new Sums(blocks, (block) => block.linkWords),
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

function describeBoxes(boxes: Box[], words: Sums, prose: Sums, names: Lexicon): void {
  // What the names of the box in hand say. One visitor serves all boxes, to spare a closure for each.
  let families = 0;
  let worst = 0;
  let best = 0;
  let firstName = 0;
  function readName(hash: number): void {
    const score = names.get(hash) ?? 0;
    if (score < worst) worst = score;
    else if (score > best) best = score;
    families |= FAMILY_OF_TOKEN.get(hash) ?? 0;
    firstName ||= hash;
  }

  const anchors = boxes.filter(({ name, element }) => name === "h1" || name === "main" || name === "article" || element?.attribs.role === "main");
  const hasRegion = anchors.some((anchor) => anchor.name !== "h1");

  function wrapsPage(box: Box, landmarks: number, named: number): boolean {
    if (words.share(box) <= 0.5 || (prose.total > 0 && prose.share(box) <= WRAPPER_SHARE)) return false;
    if (anchors.some((anchor) => anchor.depth >= box.depth && box.covers(anchor.start))) return true;
    // A short page may well have most of its words in a footer or a notice.
    if (landmarks & NEVER_BY_SIZE || named & FAMILY.consent) return false;
    return !hasRegion || ((box.parent?.landmarks ?? 0) & WRAPPING) !== 0;
  }

  for (const box of boxes) {
    const { element, parent } = box;
    if (!element || !parent) continue;
    families = worst = best = firstName = 0;
    if (box.name !== "body" && box.name !== "html") forEachName(element, readName);

    let landmarks = landmarksOf(element);
    const share = prose.share(box);
    if (wrapsPage(box, landmarks, families)) {
      landmarks &= WRAPPING;
      families &= CONTENT_FAMILIES;
      worst = best = 0;
    }
    // The main region may be inside a header that was never closed.
    const isMain = (landmarks & LANDMARK.main) !== 0;
    box.landmarks = landmarks | (isMain ? parent.landmarks & ~FRAME : parent.landmarks);
    box.families = families | (isMain ? 0 : parent.families);

    const sameBlocks = parent.end - parent.start === box.end - box.start;
    box.wider = sameBlocks ? parent.wider : parent;
    box.nearFamilies = families | (sameBlocks ? parent.nearFamilies : 0);
    box.worstName = Math.min(worst, parent.worstName);
    box.worstNameShare = worst < parent.worstName ? share : parent.worstNameShare;
    box.bestName = Math.max(best, parent.bestName);
    box.nearestName = worst + best || parent.nearestName;
    box.article = landmarks & LANDMARK.article ? box : parent.article;
    const tag = box.name.charCodeAt(0) * 131 + box.name.charCodeAt(box.name.length - 1);
    const step = Math.imul(parent.signature, 31) + tag + (element.attribs.class ? firstName : 0);
    box.signature = box.container === box ? step & 0x3fffffff : parent.signature;
  }
}

/** Cards, posts and comments: elements of several blocks that their template repeats. */
function findItems(boxes: Box[]): void {
  const counts = new Map<number, number>();
  const isCandidate = (box: Box) => box.container === box && box.end - box.start > 1;
  for (const box of boxes) if (isCandidate(box)) counts.set(box.signature, (counts.get(box.signature) ?? 0) + 1);
  for (const box of boxes) {
    const count = isCandidate(box) ? (counts.get(box.signature) ?? 0) : 0;
    const isItem = count >= 3 && count > (box.parent?.itemCount ?? 0);
    box.item = isItem ? box : (box.parent?.item ?? null);
    box.itemCount = isItem ? count : (box.parent?.itemCount ?? 0);
  }
}

function wordingOf(block: Block, lexicon: Lexicon): { mean: number; worst: number; first: number } {
  const wording = { mean: 0, worst: 0, first: 0 };
  let count = 0;
  forEachToken(block.opening, (hash) => {
    const score = lexicon.get(hash) ?? 0;
    if (count++ === 0) wording.first = score;
    if (score < wording.worst) wording.worst = score;
    wording.mean += score;
  });
  wording.mean = ratio(wording.mean, count);
  return wording;
}

/** For each block, how much of the page's `<title>` it spells out, from 0 to 1. */
function matchTitle(blocks: Block[], title: string): number[] {
  const folded = title.slice(0, 300).toLowerCase();
  const tokens = new Set(hashesOf(folded));
  return blocks.map((block) => {
    if (block.words > 40 || block.words === 0 || (block.linkWords > 0 && !block.lead.heading)) return 0;
    const text = block.opening.trim().toLowerCase();
    if (folded.includes(text)) return text.length / folded.length;
    const shared = hashesOf(text).filter((hash) => tokens.has(hash)).length;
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
  return blocks.map((block) => {
    let group = groups.get(keyOf(block));
    if (!group) groups.set(keyOf(block), (group = { first: block.index, count: 0, words: 0, linkWords: 0 }));
    group.count++;
    group.words += block.words;
    group.linkWords += block.linkWords;
    return group;
  });
}

/** The heading that names the page, if any does. */
function findHeadline(blocks: Block[], titleMatch: number[]): Block | undefined {
  let headline: Block | undefined;
  let best = 0.5;
  for (const block of blocks) {
    const { heading, landmarks } = block.lead;
    if (heading === 0 || heading > 3 || block.words === 0) continue;
    const inFurniture = landmarks & (LANDMARK.nav | LANDMARK.footer | LANDMARK.dialog | LANDMARK.aside);
    const score =
      (heading === 1 ? 1 : 0) +
      (titleMatch[block.index] ?? 0) +
      (landmarks & WRAPPING ? 0.2 : 0) -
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
  for (const box of boxes) box.paragraphs = 0;
  for (const block of blocks) {
    const { wider } = block.lead.container;
    wider.paragraphs += block.prose;
    wider.wider.paragraphs += block.prose / 2;
    if (wider.paragraphs > body.paragraphs) body = wider;
    if (wider.wider.paragraphs > body.paragraphs) body = wider.wider;
  }
  return body;
}
