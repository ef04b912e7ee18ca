export const SEARCH_SOURCES = ["web", "news", "images"] as const;
export type SearchSource = (typeof SEARCH_SOURCES)[number];

export const SEARCH_CATEGORIES = ["github", "research", "pdf", "developer", "gov"] as const;
export type SearchCategory = (typeof SEARCH_CATEGORIES)[number];

export interface SearchQuery {
  query: string;
  source: SearchSource;
  limit: number;
  /** Each covers its subdomains. */
  includeDomains?: string[];
  excludeDomains?: string[];
  /** Keeps the hits that are in any of these. */
  categories?: SearchCategory[];
  /** When the hits must have been published. */
  period?: { from?: Date; to?: Date };
  newestFirst?: boolean;
  /** Such as `en` or `en-US`. */
  language?: string;
}

export interface SearchHit {
  url: string;
  title: string;
  description: string;
  /** From 1. */
  position: number;
  category?: SearchCategory;
  /** ISO 8601. */
  date?: string;
  imageUrl?: string;
  imageWidth?: number;
  imageHeight?: number;
}

export interface SearchHits {
  hits: SearchHit[];
  warnings: string[];
}
