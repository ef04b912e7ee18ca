import type { Block } from "./block.ts";
import { createDescriber } from "./features.ts";
import { type Forest, type ForestData, forestOf } from "./forest.ts";
import { isDeclaredFurniture } from "./furniture.ts";
import { Row } from "./row.ts";
import type { Lexicons, Survey } from "./survey.ts";
import { lexiconOf } from "./tokens.ts";

/** The contents of model.json, which `npm run train:convert` writes. */
export interface ModelData {
  names: Record<string, number>;
  words: Record<string, number>;
  forest: ForestData;
}

export interface Model {
  lexicons: Lexicons;
  forest: Forest;
  /** Room for one row of features. */
  values: Float32Array;
}

export function modelOf({ names, words, forest }: ModelData): Model {
  const lexicons = { names: lexiconOf(names), words: lexiconOf(words) };
  return { lexicons, forest: forestOf(forest), values: new Float32Array(forest.features.length) };
}

export const needsScore = (block: Block): boolean => block.words > 0 && !isDeclaredFurniture(block);

/**
 * For each block, the probability that it is main content. Blocks marked in `settled` are content, and are not scored.
 */
export function scoreBlocks(survey: Survey, { forest, values }: Model, settled?: Uint8Array): Float32Array {
  const chances = new Float32Array(survey.blocks.length);
  const row = new Row(values);
  const describe = createDescriber(survey);
  for (let at = 0; at < survey.blocks.length; at++) {
    const block = survey.blocks[at] as Block;
    if (!needsScore(block)) continue;
    if (settled?.[at]) {
      chances[at] = 1;
      continue;
    }
    row.at = 0;
    describe(block, row);
    chances[block.index] = forest(row.values);
  }
  return chances;
}
