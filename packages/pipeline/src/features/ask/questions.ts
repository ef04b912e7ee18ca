import type { AnswerSource, Citation, CrawlPlan, Document, LlmUsage } from "@longline/core";
import type { PageText } from "@longline/llm";
import type { Judged } from "../changes/judge.ts";

/** What can be asked of a model apart from a page's formats, and what each gives. */
export interface Questions {
  answer: {
    given: { query: string; sources: AnswerSource[]; style: string | undefined };
    gives: { answer: string; citations: Citation[] };
  };
  crawlPlan: { given: { url: string; prompt: string; links: string[] }; gives: CrawlPlan };
  /** A monitor's new search hits. */
  judgments: { given: { goal: string; changes: PageText[] }; gives: Judged[] };
  /** The formats of an uploaded file. */
  formats: { given: { document: Document }; gives: Document };
}

export type Question = { [Kind in keyof Questions]: { kind: Kind } & Questions[Kind]["given"] }[keyof Questions];

export interface Answered<Value> {
  value: Value;
  warnings: string[];
  usage: LlmUsage | undefined;
}
