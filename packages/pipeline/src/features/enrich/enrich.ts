import {
  type ChangeTracking,
  type Document,
  type Enrichment,
  type EnrichOptions,
  type FormatError,
  joinWarnings,
} from "@longline/core";
import { type ModelSession, reportable } from "../tasks/session.ts";
import { textOf } from "./readable.ts";

const DEFAULT_PROSE_CHARS = 100_000;

/**
 * Adds the formats that are made from a document's Markdown. One that fails is listed in `formatErrors`, and the others
 * go on.
 */
export async function enrich(
  document: Document,
  { llm = {}, hidesMarkdown }: EnrichOptions,
  session: ModelSession,
  compare?: () => Promise<ChangeTracking>,
): Promise<Document> {
  const { json, summary, question, highlights, maxContentChars } = llm;
  const made: Enrichment = {};
  const errors: FormatError[] = [];

  async function make(format: FormatError["format"], work: () => Promise<Enrichment>): Promise<void> {
    try {
      Object.assign(made, await work());
    } catch (error) {
      const { code, message } = reportable(error);
      errors.push({ format, code, error: message });
    }
  }
  const page = (maxChars = maxContentChars) => ({ ...textOf(document), maxChars });
  const prose = () => page(maxContentChars ?? DEFAULT_PROSE_CHARS);

  if (json) {
    await make("json", async () => {
      const text = page();
      const value = await session.ask((model) => model.extractJson(text, json));
      return { json: value, ...(json.alsoAsExtract && { extract: value }) };
    });
  }
  if (summary) {
    await make("summary", async () => {
      const text = prose();
      return { summary: await session.ask((model) => model.summarise(text, summary.style)) };
    });
  }
  if (question) {
    await make("question", async () => {
      const text = prose();
      const method = llm.quotesAnswer ? "pickHighlights" : "answerQuestion";
      return { answer: await session.ask((model) => model[method](text, question)) };
    });
  }
  if (highlights) {
    await make("highlights", async () => {
      const text = prose();
      return { highlights: await session.ask((model) => model.pickHighlights(text, highlights)) };
    });
  }
  if (compare) await make("changeTracking", async () => ({ changeTracking: await compare() }));

  const { markdown, warning, metadata, ...content } = document;
  return {
    ...((!hidesMarkdown || errors.length > 0) && { markdown }),
    ...content,
    ...made,
    llmUsage: session.usage(),
    ...(errors.length > 0 && { formatErrors: errors }),
    warning: joinWarnings([warning, ...session.warnings, ...warningsOf(errors)]),
    metadata,
  };
}

/** One sentence for the formats that failed in the same way. */
function warningsOf(errors: FormatError[]): string[] {
  return [...Map.groupBy(errors, ({ code, error }) => `(${code}): ${error}`)].map(
    ([cause, alike]) => `No ${alike.map(({ format }) => format).join(" or ")} was made ${cause}`,
  );
}
