import { domainOf } from "@longline/core";
import type { LabelledPage } from "../bench/corpus.ts";
import { parseHtml } from "../src/html/parse.ts";
import type { Outline } from "../src/main/outline.ts";
import { prepare } from "../src/main/prepare.ts";
import { Sums } from "../src/main/sums.ts";
import { readMetadata } from "../src/metadata.ts";
import { labelBlocks, textsOf } from "./label.ts";
import { evidenceOf } from "./lexicons.ts";
import type { Example } from "./types.ts";

const WORDS_PER_BLOCK_FOR_FREE = 3;
const CUT_OFF_WORDS = 200;
const MOST_WORDS_COUNTED = 150;

export function exampleOf(source: LabelledPage, html: Buffer): Example {
  const root = parseHtml(html, { skim: true });
  const page = { url: source.url, metadata: readMetadata(root, source.url).metadata };
  const { outline } = prepare(root);
  const labels = labelBlocks(textsOf(outline), source.truth);

  const sizes = outline.blocks.map((block) => Math.min(block.words, MOST_WORDS_COUNTED) + WORDS_PER_BLOCK_FOR_FREE);
  const all = sizes.reduce((sum, size) => sum + size, 0);
  const content = sizes.reduce((sum, size, index) => sum + size * (labels[index] ?? 0), 0);
  const labelledWords = outline.blocks.reduce((sum, block) => sum + block.words * (labels[block.index] ?? 0), 0);
  // A label whose text is mostly not in the page says little about the blocks that are.
  const trust = Math.min(1, labelledWords / (0.7 * source.truth.split(/\s+/).length)) ** 2;
  const weights = Float32Array.from(sizes, (size) => (100 * trust * size) / (0.8 * content + 0.2 * all + 50));

  discountCutOff(outline, labels, weights);
  if (source.type === "documentation") discountAbridged(outline, labels, weights);

  const evidence = evidenceOf({ outline, labels });
  return { source, site: domainOf(new URL(source.url)), page, outline, labels, weights, evidence };
}

/**
 * Some labels stop partway through a long text. Left alone, they would teach that the later
 * paragraphs of an article do not belong to it.
 */
function discountCutOff({ blocks }: Outline, labels: Float32Array, weights: Float32Array): void {
  const last = blocks.findLast((block) => block.prose > 0 && (labels[block.index] ?? 0) > 0.5);
  if (!last) return;
  const { wider } = last.lead.container;
  const seen = new Set(blocks.slice(0, last.index + 1).map((block) => block.hash));
  const rest = blocks.slice(last.index + 1, wider.end).filter((block) => !seen.has(block.hash));
  const siblings = rest.filter((block) => block.lead.container.wider === wider);
  if (siblings.reduce((sum, block) => sum + block.prose, 0) < CUT_OFF_WORDS) return;
  for (const { index } of rest) weights[index] = 0;
}

/** Labels of long reference pages are often abridged. What they leave out between their ends teaches nothing. */
function discountAbridged({ blocks, boxes }: Outline, labels: Float32Array, weights: Float32Array): void {
  const content = new Sums(blocks, (block) => block.words * (labels[block.index] ?? 0));
  const core = boxes.findLast((box) => content.share(box) > 0.95);
  if (!core) return;
  const leftOut = blocks.slice(core.start, core.end).filter((block) => (labels[block.index] ?? 0) < 0.5);
  if (leftOut.reduce((sum, block) => sum + block.prose, 0) < CUT_OFF_WORDS) return;
  for (const { index } of leftOut) weights[index] = 0;
}

/** Splits examples so that all the pages of a site are in one fold. */
export function foldsOf(examples: Example[], count: number): Example[][] {
  const folds = Array.from({ length: count }, (): Example[] => []);
  const sites = [...Map.groupBy(examples, (example) => example.site)].sort(([a], [b]) => (a < b ? -1 : 1));
  for (const [index, [, pages]] of sites.entries()) folds[index % count]?.push(...pages);
  return folds;
}
