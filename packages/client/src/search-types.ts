import type { DocumentOptions, LlmUsage, OwnModel, PageDocument } from "./document-types.ts";

export type SearchCategory = "github" | "research" | "pdf" | "developer" | "gov";

export interface SearchRequest extends OwnModel {
  query: string;
  /** For each source. */
  limit?: number;
  sources?: ("web" | "news" | "images")[];
  categories?: SearchCategory[];
  includeDomains?: string[];
  excludeDomains?: string[];
  /** A period, such as `qdr:w` for the last week. */
  tbs?: string;
  lang?: string;
  country?: string;
  /** Of the whole search, in milliseconds. */
  timeout?: number;
  /** Scrapes the web and news hits. */
  scrapeOptions?: DocumentOptions;
  answer?: boolean;
  answerTopN?: number;
  answerPrompt?: string;
  maxCharsPerSource?: number;
  summarizeResults?: boolean;
  summaryPrompt?: string;
  maxContentChars?: number;
  zeroDataRetention?: boolean;
}

export interface Citation {
  url: string;
  title: string;
  /** Its place among the hits, from 1. */
  position: number;
}

/** A hit that was scraped has its document's fields. One whose scrape failed has `error` and `code`. */
export interface PageHit<Json = unknown> extends Citation, Partial<PageDocument<Json>> {
  category?: SearchCategory;
  date?: string;
  error?: string;
  code?: string;
}

export interface SearchResult<Json = unknown> {
  id: string;
  data: {
    web?: (PageHit<Json> & { description: string })[];
    news?: (PageHit<Json> & { snippet: string; imageUrl?: string })[];
    images?: (Citation & { imageUrl?: string; imageWidth?: number; imageHeight?: number })[];
  };
  /** Absent if the model failed, and `warning` says why. */
  answer?: string;
  citations?: Citation[];
  creditsUsed: number;
  llmUsage?: LlmUsage;
  warning?: string;
}
