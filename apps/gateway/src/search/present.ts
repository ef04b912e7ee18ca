import { firecrawlCodeOf, type SearchSource } from "@longline/core";
import type { FoundHit, SearchResult } from "@longline/pipeline";
import type { Version } from "../firecrawl/versions.ts";

/** The parts of the request that decide the answer's shape. */
interface Asked {
  sources?: unknown[];
  answer?: boolean;
  summarizeResults?: boolean;
}

function presentHit(source: SearchSource, isV1: boolean, hit: FoundHit): object {
  const { url, title, description, position, category, date, imageUrl, imageWidth, imageHeight, document, failure } =
    hit;
  if (source === "images") return { url, title, imageUrl, imageWidth, imageHeight, position };
  return {
    ...{ url, title, position, category, date },
    ...((source === "web" || isV1) && { description }),
    ...((source === "news" || isV1) && { snippet: description }),
    ...(source === "news" && { imageUrl }),
    ...document,
    ...(failure && { error: failure.message, code: firecrawlCodeOf(failure.code) }),
  };
}

/** Firecrawl's v1 lists the hits, its v2 groups them, and fastCRW wraps them together with a model's work. */
export function presentSearch(result: SearchResult, asked: Asked, { dialect }: Version): object {
  const { id, creditsUsed, answer, citations, llmUsage, warnings } = result;
  const isV1 = dialect === "firecrawl-v1";
  const grouped = Object.fromEntries(
    Object.entries(result.hits).map(([source, hits]) => [
      source,
      hits.map((hit) => presentHit(source as SearchSource, isV1, hit)),
    ]),
  );
  const results = isV1 && !asked.sources ? grouped.web : grouped;
  if (!asked.answer && !asked.summarizeResults) return { id, creditsUsed, data: results, llmUsage };
  const extras = { answer, citations, llmUsage, warnings };
  return { id, creditsUsed, data: isV1 ? { results, ...extras } : results, ...extras };
}
