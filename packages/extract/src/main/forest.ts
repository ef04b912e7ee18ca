/**
 * Boosted trees, all complete and of one depth, one after another. Within a tree, the children of split `i` are
 * `2i + 1` and `2i + 2`, and a value above the threshold goes to the second.
 */
export interface ForestData {
  features: string[];
  depth: number;
  splitFeatures: number[];
  thresholds: number[];
  leaves: number[];
}

/** Gives the probability for one row of features. */
export type Forest = (values: Float32Array) => number;

// Most blocks are plainly menus or plainly prose, and the first trees are enough to say so.
const SETTLED = { below: -4, above: 2.6 };
/** Trees walked side by side, so that the processor need not wait for each step. A forest has a multiple of this. */
const ABREAST = 4;

export function forestOf(data: ForestData): Forest {
  const { depth } = data;
  const features = Uint8Array.from(data.splitFeatures);
  const thresholds = Float32Array.from(data.thresholds);
  const leaves = Float32Array.from(data.leaves);
  const splits = 2 ** depth - 1;
  const trees = leaves.length / (splits + 1);

  function step(values: Float32Array, base: number, node: number): number {
    return 2 * node + 1 + +((values[features[base + node] as number] as number) > (thresholds[base + node] as number));
  }
  const leafAt = (tree: number, node: number) => leaves[tree * (splits + 1) + node - splits] as number;

  return (values) => {
    let margin = 0;
    for (let tree = 0; tree < trees && margin > SETTLED.below && margin < SETTLED.above; tree += ABREAST) {
      const base = tree * splits;
      let a = 0;
      let b = 0;
      let c = 0;
      let d = 0;
      for (let level = 0; level < depth; level++) {
        a = step(values, base, a);
        b = step(values, base + splits, b);
        c = step(values, base + 2 * splits, c);
        d = step(values, base + 3 * splits, d);
      }
      margin += leafAt(tree, a) + leafAt(tree + 1, b) + leafAt(tree + 2, c) + leafAt(tree + 3, d);
    }
    return 1 / (1 + Math.exp(-margin));
  };
}
