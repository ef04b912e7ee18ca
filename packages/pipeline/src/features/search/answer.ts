import { type AnswerSource, cleanText } from "@longline/core";
import type { Caller } from "../../jobs/types.ts";
import type { Runtime } from "../../runtime/runtime.ts";
import { askModel, modelOnly } from "../ask/ask.ts";
import type { Answered } from "../ask/questions.ts";
import { whyUnreadable } from "../enrich/readable.ts";
import { reportable } from "../tasks/session.ts";
import type { FoundHit, SearchRequest, SearchResult } from "./types.ts";

type AnswerRequest = SearchRequest & { answer: NonNullable<SearchRequest["answer"]> };
type Answer = Answered<Pick<SearchResult, "answer" | "citations">> & { credits: number };

const none = (warning: string): Answer => ({
  value: { citations: [] },
  warnings: [warning],
  usage: undefined,
  credits: 0,
});

/** The first hits whose pages can be read. Web hits keep their positions, and news hits count on from them. */
function sourcesOf(hits: FoundHit[], { topN, maxCharsPerSource }: AnswerRequest["answer"]): AnswerSource[] {
  return hits
    .flatMap(({ url, title, document }, index) => {
      if (!document || whyUnreadable(document)) return [];
      return {
        url,
        title,
        position: index + 1,
        text: cleanText((document.markdown ?? "").slice(0, maxCharsPerSource)),
      };
    })
    .slice(0, topN);
}

/** A failure is a warning, as the hits are worth having without an answer. */
export async function answerFrom(
  runtime: Runtime<"jobs" | "results" | "scrapes">,
  { query: { query }, answer: asked, scrape }: AnswerRequest,
  hits: FoundHit[],
  timeoutMs: number,
  caller: Caller,
): Promise<Answer> {
  const sources = sourcesOf(hits, asked);
  if (sources.length === 0) return none("No answer was made (no_content): there is no hit whose page could be read.");
  try {
    const options = { ...modelOnly(scrape), timeoutMs };
    const answered = await askModel(runtime, { kind: "answer", query, sources, style: asked.style }, options, caller);
    return { ...answered, credits: 1 };
  } catch (error) {
    const { code, message } = reportable(error);
    return none(`No answer was made (${code}): ${message}`);
  }
}
