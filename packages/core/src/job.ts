import type { CrawlReport } from "./crawl-report.ts";
import type { Failure } from "./errors.ts";
import type { CrawlOptions, ScrapeOptions } from "./options.ts";
import type { StoredOutcome } from "./outcome.ts";
import type { SeriesRun } from "./series-run.ts";

/** The team that the first migration creates, and that `LONGLINE_API_KEY` belongs to. */
export const FIRST_TEAM_ID = "00000000-0000-4000-8000-000000000001";

export type JobKind =
  | "scrape"
  | "batch"
  | "crawl"
  | "map"
  /** Its pages are the hits that are to be scraped, if any. */
  | "search"
  /** `extract` and `check` jobs have no pages, but _parts_: batches, crawls and searches whose results they sum up. */
  | "extract"
  | "check"
  /** One question to a model, which its caller waits for. */
  | "ask"
  /** A job with no work, which only carries a webhook event about the team. */
  | "notice";
export type JobStatus = "queued" | "running" | "completed" | "failed" | "cancelled";

/** The request shape that started a job, for the few answers that depend on it. */
export type Dialect = "firecrawl-v2" | "firecrawl-v1" | "fastcrw" | "reader";

/** What a job was asked to do. It never changes. */
export interface JobSpec {
  /** The page of a scrape; the start of a crawl or a map. */
  url: string | null;
  /** What a search looks for. */
  query?: string;
  scrape: ScrapeOptions;
  crawl: CrawlOptions | null;
  maxConcurrency: number | null;
  /** The name of the series that a batch or a crawl is a run of. */
  onlyChanged?: string | undefined;
  /** So that a job without one needs no statement to find that out. */
  hasDestination?: true;
}

export interface Job {
  id: string;
  teamId: string;
  kind: JobKind;
  dialect: Dialect;
  /** The job that this one is a part of. */
  parentId: string | null;
  spec: JobSpec;
  /** The caller's own name and metadata for it. */
  name: string | null;
  metadata: Record<string, unknown> | null;
  status: JobStatus;
  /** Why the job as a whole failed. */
  failure: Failure | null;
  /** Pages that became a document. */
  documents: number;
  /** Pages that became an error, robots.txt refusals included. */
  errors: number;
  /** The stored results by outcome. `outcomesOf` gives every count. */
  outcomes: Partial<Record<StoredOutcome, number>>;
  /** Of all its attempts, after decompression. */
  fetchedBytes: number;
  cacheHits: number;
  /** How long its pages had a tab. */
  browserMs: number;
  creditsUsed: number;
  tokensUsed: number;
  /** Pages that the job has accepted and that have no result yet. */
  openPages: number;
  /** Those of the open pages that are being retried. Each still has its old result. */
  retryingPages: number;
  seriesRun?: SeriesRun | null;
  /** Only for a crawl or a map. */
  report?: CrawlReport | null;
  /** Where the start URL's redirects ended. */
  landedUrl: string | null;
  /** Pages that have given a result or may yet. */
  knownPages: number;
  /** The further results that the open pages will give, because their URLs were sent under several ids. */
  openCopies: number;
  /** The `sequence` of the next result. */
  nextSequence: number;
  /** How often it was reopened, by a retry or by more URLs. */
  reopenings: number;
  createdAt: Date;
  startedAt: Date | null;
  endedAt: Date | null;
  /** See `isPaused`. */
  pausedAt: Date | null;
  /** When it was last retried, resumed or given more URLs. */
  requeuedAt: Date | null;
}

export interface MapLink {
  url: string;
  title?: string;
  description?: string;
}

export const hasEnded = (job: { status: JobStatus }): boolean => job.status !== "queued" && job.status !== "running";

/** A worker of the previous release can end a job without clearing its pause. */
export const isPaused = (job: Pick<Job, "status" | "pausedAt">): boolean => Boolean(job.pausedAt) && !hasEnded(job);

/** An unchanged page counts too, so that a crawl covers the same pages in each run. */
export const pagesTowardsLimit = (job: Pick<Job, "documents" | "outcomes">): number =>
  job.documents + (job.outcomes.unchanged ?? 0);

/** `settled` counts the pages with a result, errors included. `total` adds the pages that are still open. */
export function progressOf(job: Job): { settled: number; total: number } {
  if (hasEnded(job)) return { settled: job.documents + job.errors, total: job.documents + job.errors };
  const settled = job.documents + job.errors - job.retryingPages;
  return { settled, total: settled + job.openPages + job.openCopies };
}

// 520 and up are what CDNs answer when they cannot reach the site.
export const TRANSIENT_STATUSES = [408, 425, 429, 500, 502, 503, 504, 520, 521, 522, 523, 524];

/** A temporary error, such as a 503. When a job is retried, a document with such a status counts as a failed page. */
export const isTransientStatus = (status: number): boolean => TRANSIENT_STATUSES.includes(status);

/** An answer that says the page is not there, as opposed to not available. */
export const isGone = (status: number): boolean => status === 404 || status === 410;
