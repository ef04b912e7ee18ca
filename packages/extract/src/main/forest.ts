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
const TREES_BETWEEN_CHECKS = 16;
const SETTLED_MARGIN = 4;

export function forestOf(data: ForestData): Forest {
  const { depth } = data;
  const features = Uint16Array.from(data.splitFeatures);
  const thresholds = Float32Array.from(data.thresholds);
  const leaves = Float32Array.from(data.leaves);
  const splits = 2 ** depth - 1;
  const trees = leaves.length / (splits + 1);

  return (values) => {
    let margin = 0;
    for (let tree = 0; tree < trees; tree++) {
      if (tree % TREES_BETWEEN_CHECKS === 0 && Math.abs(margin) > SETTLED_MARGIN) break;
      const base = tree * splits;
      let node = 0;
      for (let level = 0; level < depth; level++) {
        const value = values[features[base + node] as number] as number;
        node = 2 * node + 1 + Number(value > (thresholds[base + node] as number));
      }
      margin += leaves[base + tree + node - splits] as number;
    }
    return 1 / (1 + Math.exp(-margin));
  };
}
