import type { JsonOptions, LlmUsage, OwnModel } from "./document-types.ts";

export interface ClientOptions {
  /** The gateway's URL, with any path that a proxy puts before it. */
  baseUrl: string;
  apiKey?: string | undefined;
  /** How many times a call is retried, and how many times in a row a stream may fail to reconnect. 5 by default. */
  maxRetries?: number | undefined;
  /** The first pause between attempts, which then doubles. 500 by default. */
  retryBaseMs?: number | undefined;
  /** The longest pause. A longer `Retry-After` is thrown to the caller. 60,000 by default. */
  maxRetryDelayMs?: number | undefined;
  /** The longest that one attempt may take, or a stream may be silent. 150,000 by default. */
  timeoutMs?: number | undefined;
  fetch?: typeof fetch | undefined;
}

export interface CallOptions {
  signal?: AbortSignal | undefined;
}

export interface ReadOptions extends CallOptions {
  /** Random by default. Give your own to make a call safe to repeat from another process too. */
  idempotencyKey?: string | undefined;
}

export interface WaitOptions<State = Job> extends CallOptions {
  /** 1,000 by default. */
  pollMs?: number | undefined;
  /** No limit by default. */
  timeoutMs?: number | undefined;
  onProgress?: ((state: State) => void) | undefined;
}

export type JobEventName = "job.started" | "job.page" | "job.completed" | "job.failed" | "job.cancelled";

export interface PageOptions {
  formats?: ("markdown" | "html" | "screenshot")[];
  onlyMainContent?: boolean;
  includeTags?: string[];
  excludeTags?: string[];
  timeoutMs?: number;
  /** `false` gives URLs and metadata, with no content. */
  scrape?: boolean;
  cache?: boolean;
  waitForSelector?: string;
  proxyMode?: "standard" | "premium" | "stealth" | "auto";
}

export interface JobOptions extends PageOptions {
  batchConcurrency?: number;
  maxConcurrency?: number;
  webhook?: { url: string; events?: JobEventName[]; secret?: string; headers?: Record<string, string> };
}

export type ScrapeRequest = PageOptions &
  OwnModel & { url: string; extract?: JsonOptions; urls?: never; maxDepth?: never; maxPages?: never };
export type BatchRequest = JobOptions & { urls: string[]; url?: never };
export type CrawlRequest = JobOptions & { url: string; urls?: never; maxDepth?: number; maxPages?: number } & (
    | { maxDepth: number }
    | { maxPages: number }
  );
export type ReadRequest = ScrapeRequest | BatchRequest | CrawlRequest;

export interface PageMetadata {
  title: string | null;
  description: string | null;
  statusCode: number;
  /** In milliseconds. */
  duration: number;
  cached: boolean;
  /** With `extract`. */
  extraction?: Partial<LlmUsage> & { extractionError?: string; extractionErrorCode?: string };
  [name: string]: unknown;
}

export interface Page {
  url: string;
  /** Only after a redirect. */
  finalUrl?: string;
  markdown?: string;
  html?: string;
  /** A PNG in base64. */
  screenshot?: string;
  /** With `extract`. Null if it failed, and `metadata.extraction` says why. */
  extracted?: unknown;
  warning?: string;
  metadata: PageMetadata;
}

/** It also has `error` if its status is a temporary error, such as 429. */
export type JobPage = Page & { statusCode: number; credits: number; error?: string; errorCode?: undefined };
export type JobFailure = { url: string; error: string; errorCode: string; credits: number; markdown?: undefined };
/** `errorCode` tells them apart. */
export type JobResult = JobPage | JobFailure;

export type JobStatus = "queued" | "processing" | "completed" | "failed" | "cancelled";

export interface Progress {
  status: JobStatus;
  /** Failed pages count too. */
  completed: number;
  total: number;
}

export interface Job extends Progress {
  id: string;
  mode: "batch" | "crawl";
  creditsUsed: number;
  error: string | null;
  createdAt: string;
  startedAt: string | null;
  completedAt: string | null;
}

export type ScrapeRead = { kind: "scrape"; data: Page };
export type JobRead = { kind: "job"; data: Job & { warning?: string } };
export type ReadResult = ScrapeRead | JobRead;

/** Give an `id` to `stream()` as `lastEventId` to go on after that event. */
export type StreamEvent =
  | { type: "progress"; data: Progress }
  | { type: "page"; id: string; data: JobPage }
  | { type: "error"; id: string; data: JobFailure }
  | { type: "done"; data: Progress & { error?: string } };

export interface Credits {
  balance: number;
  limit: number;
  used: number;
  reserved: number;
  tier: "daily" | "monthly" | "unmetered";
  resetAt: string;
}

type JobEventFields = Progress & Pick<Job, "mode" | "creditsUsed"> & { jobId: string };

/** Reader's webhook body, which `read()` and subscriptions ask for. */
export type WebhookEvent =
  | (JobEventFields & { event: "job.started" | "job.completed" | "job.cancelled" })
  | (JobEventFields & { event: "job.page"; page: JobResult })
  | (JobEventFields & { event: "job.failed"; error: string })
  | { event: "credit.low"; balance: number; limit: number; used: number; resetAt: string };
