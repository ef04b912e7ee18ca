import type {
  Citation,
  Document,
  Failure,
  LlmUsage,
  ScrapeOptions,
  SearchHit,
  SearchQuery,
  SearchSource,
} from "@longline/core";

export interface SearchRequest {
  query: Omit<SearchQuery, "source">;
  sources: SearchSource[];
  /** Of the whole request. */
  timeoutMs: number;
  /** Also holds the caller's own model, if there is one. */
  scrape: ScrapeOptions;
  /** How many of the web and news hits to scrape. */
  scraped: number;
  answer?: { topN: number; style: string | undefined; maxCharsPerSource: number } | undefined;
}

export interface FoundHit extends SearchHit {
  document?: Document | undefined;
  /** Why a hit that was to be scraped has no document. */
  failure?: Failure | undefined;
}

export type HitsBySource = Partial<Record<SearchSource, FoundHit[]>>;

export interface SearchResult {
  id: string;
  hits: HitsBySource;
  creditsUsed: number;
  answer?: string | undefined;
  citations?: Citation[] | undefined;
  llmUsage: LlmUsage | undefined;
  warnings: string[];
}
