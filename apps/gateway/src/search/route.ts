import type { Search } from "@longline/pipeline";
import { type RouteDeps, scrapeOptionsOf, submitRoute } from "../firecrawl/submit-route.ts";
import type { Route } from "../http/api.ts";
import { ownFieldsOf } from "../input/model-fields.ts";
import { SearchBody, type SearchFields, sourcesOf, toSearchQuery } from "./fields.ts";
import { presentSearch } from "./present.ts";

const DEFAULTS = { timeoutMs: 60_000, topN: 5, maxCharsPerSource: 8_192 };

/** Clients send `{}` and `{formats: []}` when they want only the hits. */
const asksForPages = ({ scrapeOptions = {} }: SearchFields) =>
  scrapeOptions.formats ? scrapeOptions.formats.length > 0 : Object.keys(scrapeOptions).length > 0;

/** An answer and summaries are made of the pages' Markdown, so either asks for it. */
function scrapeFieldsOf(body: SearchFields) {
  const { scrapeOptions: options = {}, answer, summarizeResults } = body;
  const formats = [...(options.formats ?? [])];
  if (answer || formats.length === 0) formats.push({ type: "markdown" });
  if (summarizeResults) formats.push({ type: "summary" });
  return {
    ...options,
    ...ownFieldsOf(body),
    formats,
    summaryPrompt: body.summaryPrompt ?? options.summaryPrompt,
    maxContentChars: body.maxContentChars ?? options.maxContentChars,
    zeroDataRetention: body.zeroDataRetention || options.zeroDataRetention || body.enterprise?.includes("zdr"),
  };
}

function answerOptionsOf(body: SearchFields, warnings: string[]) {
  const {
    answerTopN: topN = DEFAULTS.topN,
    answerPrompt: style,
    maxCharsPerSource = DEFAULTS.maxCharsPerSource,
  } = body;
  if (body.answer) return { topN, style, maxCharsPerSource };
  for (const name of ["answerTopN", "answerPrompt", "maxCharsPerSource"] as const) {
    if (body[name]) warnings.push(`${name} was ignored, because answer is not true.`);
  }
  return undefined;
}

export function searchRoute(deps: RouteDeps, search: Search): Route {
  return submitRoute(deps.version, {
    path: "/search",
    body: SearchBody,
    async submit(body, { c, caller, warnings }) {
      const answer = answerOptionsOf(body, warnings);
      const request = {
        query: toSearchQuery(body),
        sources: sourcesOf(body),
        timeoutMs: body.timeout ?? DEFAULTS.timeoutMs,
        scrape: scrapeOptionsOf(scrapeFieldsOf(body), deps, { c, warnings }, answer && "answer"),
        scraped: asksForPages(body) || body.summarizeResults ? Infinity : (answer?.topN ?? 0),
        answer,
      };
      const result = await search(request, caller);
      c.set("jobId", result.id);
      warnings.push(...result.warnings);
      return presentSearch({ ...result, warnings }, body, deps.version);
    },
  });
}
