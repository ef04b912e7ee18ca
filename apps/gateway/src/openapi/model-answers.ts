import { MODEL_PROVIDERS, SEARCH_CATEGORIES } from "@longline/core";
import {
  among,
  boolean,
  either,
  type Fields,
  integer,
  listOf,
  mapOf,
  noted,
  object,
  orNull,
  ref,
  string,
  success,
  time,
  uuid,
} from "./json-schema.ts";

const strings = listOf(string);

export const USAGE_FIELDS: Fields = {
  ...{ inputTokens: integer, outputTokens: integer, totalTokens: integer },
  ...{ model: string, provider: among(...MODEL_PROVIDERS) },
};
export const COST_FIELD: Fields = { estimatedCostUsd: noted({ type: "number" }, "Only where the price is known") };

/** The fields of a document that are made of its Markdown. */
export const ENRICHMENT: Fields = {
  json: {},
  extract: noted({}, "The same as `json`, when it was asked for under this name"),
  summary: string,
  answer: noted(string, "To the format `question`"),
  highlights: string,
  changeTracking: ref("ChangeTracking"),
  llmUsage: ref("LlmUsage"),
  formatErrors: noted(
    listOf(object({ format: string, code: string, error: string })),
    "The formats that could not be made. The rest of the document stands",
  ),
};

const hits = listOf(ref("SearchHit"));

export const MODEL_SCHEMAS: Fields = {
  LlmUsage: object(USAGE_FIELDS, COST_FIELD),
  FieldChanges: mapOf(object({}, { previous: {}, current: {} })),
  DiffFiles: object({
    files: listOf(
      object({
        ...{ from: string, to: string },
        chunks: listOf(
          object({
            content: string,
            changes: listOf(object({ type: among("add", "del", "normal"), content: string })),
          }),
        ),
      }),
    ),
  }),
  Judgment: object({
    ...{ meaningful: boolean, confidence: among("high", "medium", "low"), reason: string },
    meaningfulChanges: listOf(
      object({
        type: among("added", "removed", "changed"),
        ...{ before: orNull(string), after: orNull(string), reason: string },
      }),
    ),
  }),
  ChangeTracking: object(
    {
      previousScrapeAt: orNull(time),
      changeStatus: among("new", "same", "changed", "removed"),
      visibility: among("visible"),
    },
    {
      ...{ previousScrapeId: uuid, previousStatusCode: integer },
      diff: object({ text: string, json: ref("DiffFiles") }),
      json: ref("FieldChanges"),
      snapshot: noted({}, "Every field, as it is now"),
      judgment: ref("Judgment"),
    },
  ),
  CrawlPlan: object(
    {},
    {
      ...{ includePaths: strings, excludePaths: strings, maxDiscoveryDepth: integer, limit: integer },
      ...{ crawlEntireDomain: boolean, allowSubdomains: boolean, allowExternalLinks: boolean },
      ...{ ignoreQueryParameters: boolean, sitemap: among("include", "skip", "only") },
    },
  ),
  ExtractStatus: success(
    {
      ...{ id: uuid, status: among("processing", "completed", "failed", "cancelled") },
      ...{ creditsUsed: integer, tokensUsed: integer, expiresAt: time },
    },
    {
      data: noted({}, "What all the pages gave, merged"),
      sources: noted(mapOf(strings), "With `showSources`: the URLs behind each path of `data`"),
      results: listOf(
        object({ url: string, status: among("completed", "failed") }, { data: {}, error: string, errorCode: string }),
      ),
      ...{ llmUsage: ref("LlmUsage"), error: string, code: string },
    },
  ),
  SearchHit: {
    allOf: [
      object(
        { url: string, title: string, position: integer },
        {
          ...{ description: string, snippet: noted(string, "Of a news hit"), date: time },
          ...{ category: among(...SEARCH_CATEGORIES), imageUrl: string, imageWidth: integer, imageHeight: integer },
          ...{ metadata: ref("Metadata"), error: noted(string, "Why it was not scraped"), code: string },
        },
      ),
      ref("Formats"),
    ],
  },
  SearchHits: { ...object({}, { web: hits, news: hits, images: hits }), additionalProperties: false },
  SearchAnswer: object(
    {},
    {
      answer: string,
      citations: listOf(object({ url: string, title: string, position: integer })),
      ...{ llmUsage: ref("LlmUsage"), warnings: strings },
    },
  ),
};

/** Firecrawl's v1 lists the hits unless `sources` is given, and fastCRW wraps them together with a model's work. */
const v1Hits = either(hits, ref("SearchHits"));
export const V1_SEARCH_DATA = either(v1Hits, { allOf: [object({ results: v1Hits }), ref("SearchAnswer")] });
