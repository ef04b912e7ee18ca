import { answerFromSources } from "./operations/answer.ts";
import { extractJson } from "./operations/extract-json.ts";
import { pickHighlights } from "./operations/highlights.ts";
import { judgeChange } from "./operations/judge.ts";
import { mergeJson } from "./operations/merge.ts";
import { planCrawl } from "./operations/plan.ts";
import { answerQuestion, summarise } from "./operations/prose.ts";
import { createClient } from "./provider/client.ts";
import type { CallOptions, Model, ModelConfig } from "./types.ts";

export type * from "./types.ts";

export function createModel(config: ModelConfig, options: CallOptions): Model {
  const client = createClient(config, options);
  return {
    extractJson: (page, request) => extractJson(client, page, request),
    mergeJson: (parts, request) => mergeJson(client, parts, request),
    summarise: (page, style) => summarise(client, page, style),
    answerQuestion: (page, question) => answerQuestion(client, page, question),
    pickHighlights: (page, query) => pickHighlights(client, page, query),
    answerFromSources: (query, sources, style) => answerFromSources(client, query, sources, style),
    planCrawl: (url, prompt, links) => planCrawl(client, url, prompt, links),
    judgeChange: (change, goal) => judgeChange(client, change, goal),
    usage: client.usage,
  };
}
