import type { Document } from "domhandler";
import { textOf } from "../html/tree.ts";
import { chooseBlocks } from "./choose.ts";
import { cleanPage } from "./clean.ts";
import modelData from "./model.json" with { type: "json" };
import { prepare } from "./prepare.ts";
import { prune } from "./prune.ts";
import { modelOf } from "./score.ts";
import { type Page, surveyOf } from "./survey.ts";

export { cleanPage };

const SHIPPED_MODEL = modelOf(modelData);

// A heading alone is a short page, unless it stands over a good deal of navigation.
const INDEX_CHARACTERS = 200;

/**
 * Cuts a page down to what a reader came for. False when that leaves nothing but a title over what looked like
 * furniture, so that the cleaned page would serve better. Only training passes a model of its own.
 */
export function keepMainContent(root: Document, page: Page, model = SHIPPED_MODEL): boolean {
  const { outline, removed } = prepare(root);
  const survey = surveyOf(outline, page, model.lexicons);
  const kept = chooseBlocks(survey, model);
  prune(root, outline, kept);
  if (outline.blocks.some((block) => kept[block.index] && !block.lead.heading)) return true;
  return removed.map(textOf).join("").replace(/\s+/g, " ").length < INDEX_CHARACTERS;
}
