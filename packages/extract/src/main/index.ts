import type { Document } from "domhandler";
import { chooseBlocks } from "./choose.ts";
import { cleanPage } from "./clean.ts";
import modelData from "./model.json" with { type: "json" };
import { outlineOf } from "./outline.ts";
import { prune } from "./prune.ts";
import { modelOf, scoreBlocks } from "./score.ts";
import { type Page, surveyOf } from "./survey.ts";

export { cleanPage };

const SHIPPED_MODEL = modelOf(modelData);

/** Cuts a page down to what a reader came for. Only training passes a model of its own. */
export function keepMainContent(root: Document, page: Page, model = SHIPPED_MODEL): void {
  cleanPage(root);
  const outline = outlineOf(root);
  const survey = surveyOf(outline, page, model.lexicons);
  prune(root, outline, chooseBlocks(survey, scoreBlocks(survey, model)));
}
