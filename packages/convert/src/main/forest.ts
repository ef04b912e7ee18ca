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
/** Trees walked side by side, so that the processor need not wait for each step. The margin is judged after each four. */
const ABREAST = 8;

/**
 * Lays all the trees out level by level, with the roots from `trees` on, so that the children of any split `i` are
 * `2i` and `2i + 1`. Trees that add nothing fill up the last group.
 */
function layOut(data: ForestData) {
  const { depth } = data;
  const width = 1 << depth;
  const given = data.leaves.length / width;
  const trees = Math.ceil(given / ABREAST) * ABREAST;
  const features = new Uint8Array(trees * width);
  const thresholds = new Float32Array(trees * width);
  const leaves = new Float32Array(trees * width);
  leaves.set(data.leaves);
  for (let tree = 0; tree < given; tree++) {
    for (let level = 0; level < depth; level++) {
      const from = tree * (width - 1) + (1 << level) - 1;
      features.set(data.splitFeatures.slice(from, from + (1 << level)), (trees + tree) << level);
      thresholds.set(data.thresholds.slice(from, from + (1 << level)), (trees + tree) << level);
    }
  }
  return { trees, features, thresholds, leaves };
}

const isOpen = (margin: number) => margin > SETTLED.below && margin < SETTLED.above;

export function forestOf(data: ForestData): Forest {
  const { depth } = data;
  const { trees, features, thresholds, leaves } = layOut(data);
  const firstLeaf = leaves.length;
  // V8 reads faster from an array whose place and length it knows, which repays copying the row into this one.
  const row = new Float32Array(data.features.length);

  const step = (node: number) =>
    (node << 1) | +((row[features[node] as number] as number) > (thresholds[node] as number));
  const leafAt = (node: number) => leaves[node - firstLeaf] as number;

  return (values) => {
    row.set(values.length > row.length ? values.subarray(0, row.length) : values);
    let margin = 0;
    for (let root = trees; root < 2 * trees && isOpen(margin); root += ABREAST) {
      let a = root;
      let b = root + 1;
      let c = root + 2;
      let d = root + 3;
      let e = root + 4;
      let f = root + 5;
      let g = root + 6;
      let h = root + 7;
      for (let level = 0; level < depth; level++) {
        a = step(a);
        b = step(b);
        c = step(c);
        d = step(d);
        e = step(e);
        f = step(f);
        g = step(g);
        h = step(h);
      }
      margin += leafAt(a) + leafAt(b) + leafAt(c) + leafAt(d);
      if (isOpen(margin)) margin += leafAt(e) + leafAt(f) + leafAt(g) + leafAt(h);
    }
    return 1 / (1 + Math.exp(-margin));
  };
}
