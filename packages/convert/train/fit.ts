import { createDescriber } from "../src/main/features.ts";
import { Row } from "../src/main/row.ts";
import { type ModelData, needsScore } from "../src/main/score.ts";
import { type Lexicons, surveyOf } from "../src/main/survey.ts";
import { EMPTY_LEXICON, lexiconOf } from "../src/main/tokens.ts";
import { boost, type Recipe, seededRandom, tableOf } from "./boost.ts";
import { foldsOf } from "./examples.ts";
import { learnLexicon } from "./lexicons.ts";
import type { Example } from "./types.ts";

const RECIPE: Recipe = {
  trees: 256,
  depth: 6,
  rateOf: (tree) => Math.max(0.06, 0.12 * 0.98 ** tree),
  featureShare: 0.2,
  pageShare: 0.7,
  smoothing: 15,
};
const LEXICON_FOLDS = 10;
// So that the forest also learns to judge pages in other languages.
const SHARE_WITHOUT_WORDS = 0.2;
// A forest keeps a feature's number in one byte.
const MOST_FEATURES = 256;

/** Learns the two lexicons, and a forest that uses them. */
export function fit(examples: Example[]): ModelData {
  const features: string[] = [];
  const random = seededRandom(1);
  // A page is described with lexicons from other sites, so that the forest trusts them no more than it should.
  const rows = foldsOf(examples, LEXICON_FOLDS).flatMap((members, _, folds) => {
    const others = folds.filter((fold) => fold !== members).flat();
    const names = lexiconOf(learnLexicon(others, "names"));
    const words = lexiconOf(learnLexicon(others, "words"));
    return members.flatMap((example) => {
      const lexicons = { names, words: random() < SHARE_WITHOUT_WORDS ? EMPTY_LEXICON : words };
      return rowsOf(example, lexicons, features).map((row) => ({ ...row, page: examples.indexOf(example) }));
    });
  });

  const values = new Float32Array(rows.length * features.length);
  for (const [index, row] of rows.entries()) values.set(row.values, index * features.length);
  const column = (name: "label" | "weight" | "page") => Float32Array.from(rows, (row) => row[name]);
  const table = tableOf(features, values, {
    labels: column("label"),
    weights: column("weight"),
    pages: column("page"),
  });
  return {
    names: learnLexicon(examples, "names"),
    words: learnLexicon(examples, "words"),
    forest: boost(table, RECIPE),
  };
}

/** `features` is filled with their names when it is empty. */
function rowsOf({ outline, page, labels, weights }: Example, lexicons: Lexicons, features: string[]) {
  const describe = createDescriber(surveyOf(outline, page, lexicons));
  const scratch = new Float32Array(MOST_FEATURES);
  return outline.blocks.filter(needsScore).map((block) => {
    const row = new Row(scratch, features.length === 0 ? features : undefined);
    describe(block, row);
    return { values: scratch.slice(0, row.at), label: labels[block.index] ?? 0, weight: weights[block.index] ?? 0 };
  });
}
