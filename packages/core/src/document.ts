import type { ChangeTracking } from "./changes.ts";
import type { ErrorCode } from "./errors.ts";
import type { LlmUsage } from "./model.ts";
import type { DocumentOutcome, Quality } from "./outcome.ts";
import type { Label, Provenance } from "./result.ts";

/** What a page says about itself. Any other meta tag appears under its own name, as a list when repeated. */
export interface PageMetadata {
  title?: string;
  description?: string;
  language?: string;
  canonicalUrl?: string;
  [tag: string]: unknown;
}

/** What Longline says about a page. A page's own tags never replace these. */
export interface ServerMetadata extends Label, Provenance {
  scrapeId: string;
  /** Exactly as requested: callers join results to their inputs on it. */
  sourceURL: string;
  /** Where redirects ended. */
  url: string;
  statusCode: number;
  contentType: string;
  /** Set when the target answered 4xx or 5xx. */
  error?: string;
  proxyUsed: "basic" | "stealth";
  /** The proxy pool that was used, under Reader's name for it. */
  proxyMode: "standard" | "stealth";
  /** The site blocked the first request, so the page was fetched again through the stealth pool. */
  proxyEscalated: boolean;
  creditsUsed: number;
  /** Set when the cache was asked. `cachedAt` is when a hit was fetched or last revalidated. */
  cacheState?: "hit" | "miss";
  cachedAt?: string;
  renderedWith: "http" | "playwright" | "pdf";
  elapsedMs: number;
  quality: Quality;
  outcome: DocumentOutcome;
  /** The SHA-256 of the page's Markdown, in hex, whether or not that format was asked for. */
  contentHash: string;
  /** When the site was last asked for the page. For a cache hit, that is `cachedAt`. */
  fetchedAt: string;
}

export interface Chunk {
  content: string;
  /** Its place among the page's chunks, before any were ranked. */
  index: number;
  /** How well it matches the query, when there is one. */
  score?: number;
}

/** One field for each format that was asked for. */
export interface Content {
  markdown?: string;
  html?: string;
  rawHtml?: string;
  plainText?: string;
  links?: string[];
  images?: string[];
  attributes?: { selector: string; attribute: string; values: string[] }[];
  chunks?: Chunk[];
}

/** What a page's actions gave, in order. */
export interface ActionResults<File> {
  screenshots: File[];
  scrapes: { url: string; html: string }[];
  javascriptReturns: { type: string; value: unknown }[];
  pdfs: File[];
}

/** A screenshot or a PDF. */
export interface Asset {
  contentType: "image/png" | "image/jpeg" | "application/pdf";
  data: Buffer;
}

/** A format that was asked for and could not be made. */
export interface FormatError {
  format: "json" | "summary" | "question" | "highlights" | "changeTracking";
  code: ErrorCode;
  error: string;
}

/** What is made of a page's Markdown. */
export interface Enrichment {
  json?: unknown;
  extract?: unknown;
  summary?: string;
  answer?: string;
  highlights?: string;
  changeTracking?: ChangeTracking;
  llmUsage?: LlmUsage;
  formatErrors?: FormatError[];
}

/** A scraped page. It is stored as JSON in this shape. */
export interface Document extends Content, Enrichment {
  /** A signed URL, or base64 when it was asked for inline. */
  screenshot?: string;
  actions?: ActionResults<string>;
  warning?: string;
  metadata: PageMetadata & ServerMetadata;
}
