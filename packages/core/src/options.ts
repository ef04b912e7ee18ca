import type { BrowserOptions } from "./browser-options.ts";
import type { ChangeOptions } from "./changes.ts";
import type { ModelOptions } from "./model.ts";
import type { UrlFolding } from "./url.ts";

// Options are stored with their job. A field added later must be optional, as older rows lack it.

export type Format = "markdown" | "html" | "rawHtml" | "plainText" | "links" | "images" | "attributes";

type ChunkStrategy = { type: "topic" } | { type: "sentence" } | { type: "regex"; pattern: string };

/** How to split a page's Markdown. Sizes count UTF-16 code units. */
export type ChunkOptions = ChunkStrategy & {
  /** No chunk is longer, its overlap included. */
  maxChars?: number;
  /** How much of the end of a chunk is repeated at the start of the next. */
  overlapChars?: number;
  /** Drops a chunk that has the words of an earlier one. */
  dedupe?: boolean;
  /** Keeps the `topK` chunks that match `query` best, best first. */
  rank?: { query: string; mode: "bm25" | "cosine"; topK: number };
};

/** What to make of a page's bytes. */
export interface ContentOptions {
  formats: Format[];
  onlyMainContent: boolean;
  includeTags: string[];
  excludeTags: string[];
  removeBase64Images: boolean;
  /** `cssSelector` and `xpath` narrow the page to what they match. */
  cssSelector?: string;
  xpath?: string;
  /** What the format `attributes` reads. */
  attributes?: { selector: string; attribute: string }[];
  /** When absent, every page of a PDF is read. With `parse` false, `markdown` is the file in base64. */
  pdf?: { parse: boolean; maxPages?: number };
  chunks?: ChunkOptions;
}

/** What is added to a document after its conversion. These options need `markdown` among the formats. */
export interface EnrichOptions {
  llm?: ModelOptions;
  changes?: ChangeOptions;
  /** The caller did not ask for the Markdown, and gets it only if something that was to be made of it failed. */
  hidesMarkdown?: boolean;
}

export function needsModel({ llm, changes }: EnrichOptions): boolean {
  return Boolean(llm?.json || llm?.summary || llm?.question || llm?.highlights || changes?.fields || changes?.goal);
}

export const needsEnriching = (options: EnrichOptions): boolean => needsModel(options) || options.changes !== undefined;

/** How to load a page, and what to make of it. */
export interface ScrapeOptions extends ContentOptions, BrowserOptions, EnrichOptions {
  headers: Record<string, string>;
  /** For a scrape, the whole wait, queue included. For a page of a job, each attempt. */
  timeoutMs: number;
  skipTlsVerification: boolean;
  /** Which pool of proxies. `auto` tries the stealth pool once if the site blocks the request. Absent is `basic`. */
  proxy?: "basic" | "stealth" | "auto";
  /** The oldest cached copy that will do. Absent is 0, which fetches afresh. */
  maxAgeMs?: number;
  /** Absent is false. */
  storeInCache?: boolean;
  /** The job is erased once its results have been delivered, and the cache is left alone. */
  zeroDataRetention?: boolean;
}

/** Which URLs belong to a crawl or a map. */
export interface ScopeOptions extends UrlFolding {
  /** Regular expressions or globs. Exclusion wins. */
  includePaths: string[];
  excludePaths: string[];
  regexOnFullUrl: boolean;
  /** Path segments below the start URL. */
  maxPathDepth: number | null;
  /** When false, stay under the start URL's path. */
  entireDomain: boolean;
  allowSubdomains: boolean;
  allowExternalLinks: boolean;
}

/** What a crawl leaves out by itself. A crawl or a monitor that was stored without these goes on as it began. */
export interface CrawlRules {
  /** Session ids, tracking parameters and canonical copies make no page of their own. */
  foldDuplicates?: boolean | undefined;
  avoidTraps?: boolean | undefined;
  avoidActionLinks?: boolean | undefined;
  /** `noindex` and `nofollow`. */
  obeyRobotsTags?: boolean | undefined;
}

export interface CrawlOptions extends ScopeOptions, CrawlRules {
  /** Documents for a crawl, URLs for a map. */
  limit: number;
  /** Links followed from the start URL or a sitemap's entry. */
  maxHops: number | null;
  sitemap: "include" | "skip" | "only";
  ignoreRobotsTxt: boolean;
  /** The name looked up in robots.txt, when it is not Longline's own. */
  robotsUserAgent: string | null;
  /** The least time between two of this crawl's requests to one domain. */
  delayMs: number;
  /** The start URL's last slash is a guess. If the site has no such page, the path without it is tried. */
  isSlashGuessed?: boolean;
  /** Set when the caller asked for more. */
  limitLoweredBy?: "policy" | "credits";
  /** Policy has lowered `maxHops`. */
  isDepthLowered?: true;
}

export const DEFAULT_SCRAPE_OPTIONS: ScrapeOptions = {
  formats: ["markdown"],
  onlyMainContent: true,
  includeTags: [],
  excludeTags: [],
  removeBase64Images: true,
  headers: {},
  timeoutMs: 60_000,
  skipTlsVerification: false,
};

export const DEFAULT_CRAWL_OPTIONS: CrawlOptions = {
  includePaths: [],
  excludePaths: [],
  regexOnFullUrl: false,
  maxPathDepth: null,
  entireDomain: false,
  allowSubdomains: false,
  allowExternalLinks: false,
  ignoreQueryParameters: false,
  deduplicateSimilarUrls: true,
  limit: 10_000,
  maxHops: null,
  sitemap: "include",
  ignoreRobotsTxt: false,
  robotsUserAgent: null,
  delayMs: 0,
  foldDuplicates: true,
  avoidTraps: true,
  avoidActionLinks: true,
  obeyRobotsTags: false,
};
