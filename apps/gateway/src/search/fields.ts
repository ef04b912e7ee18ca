import { LonglineError, SEARCH_CATEGORIES, SEARCH_SOURCES, type SearchQuery, type SearchSource } from "@longline/core";
import { parseTbs } from "@longline/pipeline";
import { z } from "zod";
import { EnrichFields } from "../firecrawl/enrich-options.ts";
import { LoadFields, ScrapeFields } from "../firecrawl/scrape-options.ts";
import { UNBUILT_FIELDS } from "../firecrawl/unbuilt-options.ts";
import { bounded, flag, languageTag, list, text, typed, whole } from "../input/fields.ts";
import { invalidInput } from "../input/invalid-input.ts";
import { LIMITS } from "../input/limits.ts";
import { OwnModelFields, stylePrompt } from "../input/model-fields.ts";

const DEFAULT_HITS = 5;

export const queryText = text.transform((value) => value.trim()).refine(Boolean, "must not be blank");

const domain = text.transform((given, context) => {
  const name = given
    .trim()
    .replace(/^https?:\/\/|\/$/gi, "")
    .replace(/^\*?\./, "");
  const host = /^[^\s/:@*?#\\]+$/.test(name) ? URL.parse(`http://${name}`)?.hostname : undefined;
  if (host) return host.replace(/\.$/, "");
  context.addIssue("must be a domain, such as example.com");
  return z.NEVER;
});

export const DomainFilters = z
  .object({ includeDomains: bounded(list(domain)), excludeDomains: bounded(list(domain)) })
  .partial();

const oneOf = <const Names extends readonly [string, ...string[]]>(names: Names, expected: readonly string[] = names) =>
  list(typed(z.object({ type: z.enum(names, { error: `must be one of ${expected.join(", ")}` }) })));

export const SearchBody = z.object({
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

export type SearchFields = z.output<typeof SearchBody>;

export function sourcesOf({ sources = [] }: SearchFields): SearchSource[] {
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

export function toSearchQuery(fields: SearchFields): Omit<SearchQuery, "source"> {
  const { query, limit = DEFAULT_HITS, includeDomains, excludeDomains, tbs } = fields;
  const time = tbs?.trim() ? parseTbs(tbs, new Date()) : {};
  if (!time) {
    const message = "must be such as qdr:d, qdr:w2, sbd:1 or cdr:1,cd_min:12/1/2025,cd_max:12/31/2025";
    throw invalidInput([{ path: ["tbs"], message }]);
  }
  const categories = fields.categories?.map(({ type }) => type);
  return { query, limit, includeDomains, excludeDomains, categories, language: languageOf(fields), ...time };
}
