import { LonglineError, SEARCH_CATEGORIES, SEARCH_SOURCES, type SearchQuery, type SearchSource } from "@longline/core";
import { parseTbs } from "@longline/pipeline";
import { z } from "zod";
import type { Deps } from "../deps.ts";
import { DOCUMENT_FORMATS, METADATA } from "../firecrawl/answers.ts";
import { EnrichFields } from "../firecrawl/enrich-options.ts";
import { LLM_USAGE } from "../firecrawl/model-answers.ts";
import { LoadFields, ScrapeFields } from "../firecrawl/scrape-options.ts";
import { scrapeOptionsOf, submission } from "../firecrawl/submit.ts";
import { UNBUILT_FIELDS } from "../firecrawl/unbuilt-options.ts";
import type { Version } from "../firecrawl/versions.ts";
import {
  among,
  either,
  integer,
  listOf,
  named,
  noted,
  object,
  type Schema,
  string,
  success,
  time,
  uuid,
} from "../http/json-schema.ts";
import { createRoutes, describe, type Routes } from "../http/routing.ts";
import { flag, languageTag, list, text, typed, whole } from "../input/fields.ts";
import { invalidInput } from "../input/invalid-input.ts";
import { LIMITS } from "../input/limits.ts";
import { OwnModelFields, ownFieldsOf, stylePrompt } from "../input/model-fields.ts";
import { DomainFilters, queryText } from "./fields.ts";
import { presentSearch } from "./present.ts";

const DEFAULTS = { hits: 5, timeoutMs: 60_000, topN: 5, maxCharsPerSource: 8_192 };

function oneOf<const Names extends readonly [string, ...string[]]>(names: Names, offered: readonly string[] = names) {
  const type = z.enum(names, { error: `must be one of ${offered.join(", ")}` }).meta({ enum: offered });
  return list(typed(offered, z.object({ type })));
}

const SearchBody = z.object({
  query: queryText,
  ...z
    .object({
      limit: whole(1, LIMITS.searchHits),
      sources: oneOf([...SEARCH_SOURCES, "alexandria"], SEARCH_SOURCES),
      categories: oneOf(SEARCH_CATEGORIES),
      ...DomainFilters.shape,
      tbs: text,
      lang: languageTag,
      scrapeOptions: ScrapeFields,
      // No hit is ever given that could not be scraped for its URL.
      ignoreInvalidURLs: flag,
      enterprise: list(z.enum(["default", "anon", "zdr"], { error: "must be default, anon or zdr" })),
      answer: flag,
      answerTopN: whole(1, 10),
      answerPrompt: stylePrompt,
      maxCharsPerSource: whole(1, 32_768),
      summarizeResults: flag,
      ...EnrichFields.pick({ summaryPrompt: true, maxContentChars: true }).shape,
      ...LoadFields.pick({ country: true, timeout: true, zeroDataRetention: true, origin: true, integration: true })
        .shape,
      ...OwnModelFields.shape,
      ...UNBUILT_FIELDS,
    })
    .partial().shape,
});

type SearchFields = z.output<typeof SearchBody>;

function sourcesOf({ sources = [] }: SearchFields): SearchSource[] {
  if (sources.some(({ type }) => type === "alexandria")) {
    throw new LonglineError("not_implemented", "sources: alexandria exists only in Firecrawl's cloud.");
  }
  const given = SEARCH_SOURCES.filter((name) => sources.some(({ type }) => type === name));
  return given.length > 0 ? given : ["web"];
}

/** With only a country, the language that most people read there. */
function languageOf({ lang, country }: SearchFields): string {
  const [spoken, region] = lang?.split(/[-_]/) ?? [];
  const language =
    spoken?.toLowerCase() ?? (country ? new Intl.Locale("und", { region: country }).maximize().language : "en");
  const place = region?.length === 2 ? region.toUpperCase() : (country ?? (lang ? undefined : "US"));
  return place && language !== "all" && language !== "auto" ? `${language}-${place}` : language;
}

function toSearchQuery(fields: SearchFields): Omit<SearchQuery, "source"> {
  const { query, limit = DEFAULTS.hits, includeDomains, excludeDomains, tbs } = fields;
  const time = tbs?.trim() ? parseTbs(tbs, new Date()) : {};
  if (!time) {
    const message = "must be such as qdr:d, qdr:w2, sbd:1 or cdr:1,cd_min:12/1/2025,cd_max:12/31/2025";
    throw invalidInput([{ path: ["tbs"], message }]);
  }
  const categories = fields.categories?.map(({ type }) => type);
  return { query, limit, includeDomains, excludeDomains, categories, language: languageOf(fields), ...time };
}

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

const SEARCH_HIT = named("SearchHit", {
  allOf: [
    object(
      { url: string, title: string, position: integer },
      {
        ...{ description: string, snippet: noted(string, "Of a news hit"), date: time },
        ...{ category: among(...SEARCH_CATEGORIES), imageUrl: string, imageWidth: integer, imageHeight: integer },
        ...{ metadata: METADATA, error: noted(string, "Why it was not scraped"), code: string },
      },
    ),
    DOCUMENT_FORMATS,
  ],
});

const hits = listOf(SEARCH_HIT);
const SEARCH_HITS = named("SearchHits", {
  ...object({}, { web: hits, news: hits, images: hits }),
  additionalProperties: false,
});

const SEARCH_ANSWER = named(
  "SearchAnswer",
  object(
    {},
    {
      answer: string,
      citations: listOf(object({ url: string, title: string, position: integer })),
      ...{ llmUsage: LLM_USAGE, warnings: listOf(string) },
    },
  ),
);

function answerSchemaOf({ dialect }: Version): Schema {
  // Firecrawl's v1 lists the hits unless `sources` is given, and fastCRW wraps them together with a model's work.
  const v1Hits = either(hits, SEARCH_HITS);
  const v1Data = either(v1Hits, { allOf: [object({ results: v1Hits }), SEARCH_ANSWER] });
  const data = dialect === "firecrawl-v1" ? v1Data : SEARCH_HITS;
  return { allOf: [success({ id: uuid, creditsUsed: integer, data }), SEARCH_ANSWER] };
}

export function searchRoute(deps: Deps, version: Version): Routes {
  const { search } = deps;
  return createRoutes().post(
    "/search",
    describe({
      tag: "Search",
      summary: "Search the web, and optionally scrape the hits or answer from them",
      access: "startsJob",
      description: "A 501 unless LONGLINE_SEARXNG_URL is set.",
      body: { name: "SearchRequest", schema: SearchBody, example: { query: "longline fishing", limit: 3 } },
      takesIdempotencyKey: true,
      answers: { 200: answerSchemaOf(version) },
    }),
    submission(version, SearchBody, async (body, call) => {
      const { c, caller, warnings } = call;
      const answer = answerOptionsOf(body, warnings);
      const request = {
        query: toSearchQuery(body),
        sources: sourcesOf(body),
        timeoutMs: body.timeout ?? DEFAULTS.timeoutMs,
        scrape: scrapeOptionsOf(scrapeFieldsOf(body), deps, call, answer && "answer"),
        scraped: asksForPages(body) || body.summarizeResults ? Infinity : (answer?.topN ?? 0),
        answer,
      };
      const result = await search(request, caller);
      c.set("jobId", result.id);
      warnings.push(...result.warnings);
      return presentSearch({ ...result, warnings }, body, version);
    }),
  );
}
