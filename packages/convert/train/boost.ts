import type { ForestData } from "../src/main/forest.ts";

/** Rows of features, each value replaced by the number of the bin that it falls in. */
interface Table {
  features: string[];
  bins: Uint8Array;
  /** For each feature, the upper edge of every bin but the last. */
  edges: number[][];
  /** From 0 to 1. */
  labels: Float32Array;
  weights: Float32Array;
  /** The number of each row's page. */
  pages: Float32Array;
}

export interface Recipe {
  trees: number;
  depth: number;
  /** The size of each tree's step. Large first steps let inference settle easy blocks early. */
  rateOf(tree: number): number;
  /** The share of the features that each tree may split on. */
  featureShare: number;
  /**
   * The share of the pages that each tree sees. Whole pages are sampled, as the blocks of one page are not independent.
   */
  pageShare: number;
  /** Shrinks leaves that rest on little weight. */
  smoothing: number;
}

const BINS = 32;
const ROWS_SAMPLED_FOR_EDGES = 20_000;
// Rows whose error is small are sampled, and weighted up to match.
const SAMPLED_SHARE = 0.3;
const NEVER = 1e30;

export function tableOf(
  features: string[],
  values: Float32Array,
  columns: Pick<Table, "labels" | "weights" | "pages">,
): Table {
  const width = features.length;
  const rows = columns.labels.length;
  const stride = Math.ceil(rows / ROWS_SAMPLED_FOR_EDGES);
  const edges = features.map((_, feature) =>
    edgesOf(Float32Array.from({ length: rows / stride }, (_, row) => values[row * stride * width + feature] as number)),
  );
  const bins = new Uint8Array(rows * width);
  for (let at = 0; at < bins.length; at++) {
    const ofFeature = edges[at % width] as number[];
    let bin = 0;
    while (bin < ofFeature.length && (values[at] as number) > (ofFeature[bin] as number)) bin++;
    bins[at] = bin;
  }
  return { features, bins, edges, ...columns };
}

function edgesOf(sample: Float32Array): number[] {
  const lowest = sample.sort()[0] as number;
  const above = sample.filter((value) => value > lowest);
  const quantiles = Array.from(
    { length: BINS - 2 },
    (_, index) => above[Math.floor((index * above.length) / (BINS - 2))],
  );
  const short = [lowest, ...quantiles].flatMap((value) =>
    value === undefined ? [] : Math.fround(Number(value.toPrecision(3))),
  );
  return [...new Set(short)];
}

/** A seeded generator of numbers from 0 up to 1, so that training gives the same model each time. */
export function seededRandom(seed: number): () => number {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) | 0;
    return (state >>> 0) / 2 ** 32;
  };
}

/** Gradient-boosted trees on the logistic loss, fitted to the table. */
export function boost(table: Table, recipe: Recipe): ForestData {
  const { features, bins, edges, labels, pages } = table;
  const { depth } = recipe;
  const rows = Int32Array.from(labels.keys());
  const pageCount = pages.reduce((most, page) => Math.max(most, page + 1), 0);
  const random = seededRandom(1);
  const forest: ForestData = { features, depth, splitFeatures: [], thresholds: [], leaves: [] };
  const margins = new Float32Array(labels.length);
  const slopes = new Float32Array(2 * labels.length);

  for (let count = 0; count < recipe.trees; count++) {
    const isSeen = Array.from({ length: pageCount }, () => random() < recipe.pageShare);
    const seen = where(rows, (row) => isSeen[pages[row] as number] === true);
    const sample = sampleRows(table, seen, margins, slopes, random);
    const allowed = Int32Array.from(features.keys()).filter(() => random() < recipe.featureShare);
    const tree = growTree({ bins, width: features.length, slopes, allowed }, sample, {
      ...recipe,
      rate: recipe.rateOf(count),
    });

    for (const row of rows) {
      let node = 0;
      for (let level = 0; level < depth; level++) {
        const bin = bins[row * features.length + (tree.features[node] as number)] as number;
        node = 2 * node + 1 + Number(bin > (tree.bins[node] as number));
      }
      margins[row] = (margins[row] as number) + (tree.leaves[node - tree.bins.length] as number);
    }
    forest.splitFeatures.push(...tree.features);
    forest.thresholds.push(
      ...tree.features.map((feature, node) =>
        Number((edges[feature]?.[tree.bins[node] as number] ?? NEVER).toPrecision(3)),
      ),
    );
    forest.leaves.push(...tree.leaves);
  }
  return forest;
}

/** A typed array's own `filter` is several times slower. */
function where(rows: Int32Array, test: (row: number) => boolean): Int32Array {
  const passed = new Int32Array(rows.length);
  let count = 0;
  for (let index = 0; index < rows.length; index++) {
    if (test(rows[index] as number)) passed[count++] = rows[index] as number;
  }
  return passed.subarray(0, count);
}

/** Picks rows in proportion to their error, and writes each one's gradient and curvature into `slopes`. */
function sampleRows(
  { labels, weights }: Table,
  rows: Int32Array,
  margins: Float32Array,
  slopes: Float32Array,
  random: () => number,
): Int32Array {
  let total = 0;
  const sizeOf = (row: number) => Math.abs(slopes[2 * row] as number) + (slopes[2 * row + 1] as number);
  for (const row of rows) {
    const chance = 1 / (1 + Math.exp(-(margins[row] as number)));
    slopes[2 * row] = (weights[row] as number) * (chance - (labels[row] as number));
    slopes[2 * row + 1] = (weights[row] as number) * chance * (1 - chance);
    total += sizeOf(row);
  }
  return where(rows, (row) => {
    const chance = Math.min(1, (sizeOf(row) * SAMPLED_SHARE * rows.length) / total);
    if (random() >= chance) return false;
    slopes[2 * row] = (slopes[2 * row] as number) / chance;
    slopes[2 * row + 1] = (slopes[2 * row + 1] as number) / chance;
    return true;
  });
}

interface Growth {
  bins: Uint8Array;
  width: number;
  slopes: Float32Array;
  allowed: Int32Array;
}

/** The sums of gradient and curvature in each bin of each allowed feature. */
function histogramOf({ bins, width, slopes, allowed }: Growth, rows: Int32Array): Float64Array {
  const histogram = new Float64Array(allowed.length * BINS * 2);
  for (const row of rows) {
    const gradient = slopes[2 * row] as number;
    const curvature = slopes[2 * row + 1] as number;
    for (let index = 0; index < allowed.length; index++) {
      const at = (index * BINS + (bins[row * width + (allowed[index] as number)] as number)) * 2;
      histogram[at] = (histogram[at] as number) + gradient;
      histogram[at + 1] = (histogram[at + 1] as number) + curvature;
    }
  }
  return histogram;
}

function growTree(growth: Growth, sample: Int32Array, { depth, rate, smoothing }: Recipe & { rate: number }) {
  const splits = 2 ** depth - 1;
  const tree = {
    features: new Array<number>(splits).fill(0),
    bins: new Array<number>(splits).fill(BINS),
    leaves: new Array<number>(splits + 1).fill(0),
  };

  function grow(node: number, rows: Int32Array, histogram: Float64Array): void {
    let gradient = 0;
    let curvature = 0;
    for (let bin = 0; bin < BINS; bin++) {
      gradient += histogram[2 * bin] as number;
      curvature += histogram[2 * bin + 1] as number;
    }
    if (node >= splits) {
      tree.leaves[node - splits] = Number(((-rate * gradient) / (curvature + smoothing)).toFixed(3));
      return;
    }
    const split = bestSplit(histogram, gradient, curvature, smoothing);
    if (!split) {
      grow(2 * node + 1, rows, histogram);
      return;
    }

    const feature = growth.allowed[split.index] as number;
    tree.features[node] = feature;
    tree.bins[node] = split.bin;
    const goesLeft = (row: number) => (growth.bins[row * growth.width + feature] as number) <= split.bin;
    const sides = [where(rows, goesLeft), where(rows, (row) => !goesLeft(row))] as const;
    // Only the smaller side is counted. The other is what remains.
    const smaller = sides[0].length < sides[1].length ? 0 : 1;
    const counted = histogramOf(growth, sides[smaller]);
    const remaining = histogram;
    for (let at = 0; at < remaining.length; at++) remaining[at] = (remaining[at] as number) - (counted[at] as number);
    for (const side of [0, 1] as const) grow(2 * node + 1 + side, sides[side], side === smaller ? counted : remaining);
  }

  grow(0, sample, histogramOf(growth, sample));
  return tree;
}

function bestSplit(histogram: Float64Array, gradient: number, curvature: number, smoothing: number) {
  let best: { index: number; bin: number } | undefined;
  let bestScore = gradient ** 2 / (curvature + smoothing) + 1e-6;
  for (let index = 0; index * BINS * 2 < histogram.length; index++) {
    let leftGradient = 0;
    let leftCurvature = 0;
    for (let bin = 0; bin < BINS - 1; bin++) {
      leftGradient += histogram[(index * BINS + bin) * 2] as number;
      leftCurvature += histogram[(index * BINS + bin) * 2 + 1] as number;
      const score =
        leftGradient ** 2 / (leftCurvature + smoothing) +
        (gradient - leftGradient) ** 2 / (curvature - leftCurvature + smoothing);
      if (score <= bestScore) continue;
      best = { index, bin };
      bestScore = score;
    }
  }
  return best;
}
