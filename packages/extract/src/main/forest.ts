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
  const width = 1 << depth;
  const leaves = Float32Array.from(data.leaves);
  const end = leaves.length;
  // With a gap before each tree, the children of split `i` are `2i` and `2i + 1`, and trees lie as their leaves do.
  const features = new Uint8Array(end);
  const thresholds = new Float32Array(end);
  for (let tree = 0; tree < end / width; tree++) {
    const from = tree * (width - 1);
    features.set(data.splitFeatures.slice(from, from + width - 1), tree * width + 1);
    thresholds.set(data.thresholds.slice(from, from + width - 1), tree * width + 1);
  }

  function step(values: Float32Array, tree: number, node: number): number {
    const at = tree | node;
    return (node << 1) | +((values[features[at] as number] as number) > (thresholds[at] as number));
  }
  const leafAt = (tree: number, node: number) => leaves[tree | (node ^ width)] as number;

  return (values) => {
    let margin = 0;
    for (let first = 0; first < end && margin > SETTLED.below && margin < SETTLED.above; first += ABREAST * width) {
      const second = first + width;
      const third = second + width;
      const fourth = third + width;
      let a = 1;
      let b = 1;
      let c = 1;
      let d = 1;
      for (let level = 0; level < depth; level++) {
        a = step(values, first, a);
        b = step(values, second, b);
        c = step(values, third, c);
        d = step(values, fourth, d);
      }
      margin += leafAt(first, a) + leafAt(second, b) + leafAt(third, c) + leafAt(fourth, d);
    }
    return 1 / (1 + Math.exp(-margin));
  };
}
