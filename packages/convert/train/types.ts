import type { LabelledPage } from "../bench/corpus.ts";
import type { Outline } from "../src/main/outline.ts";
import type { Page } from "../src/main/survey.ts";

/** For each token of a page, the mean label of the blocks that it describes. */
export type Evidence = Map<string, { sum: number; weight: number }>;

/** A labelled page, ready to learn from. */
export interface Example {
  source: LabelledPage;
  site: string;
  page: Page;
  outline: Outline;
  labels: Float32Array;
  /** What each block counts for. A page's blocks together count about as much as any other page's. */
  weights: Float32Array;
  evidence: { names: Evidence; words: Evidence };
}
