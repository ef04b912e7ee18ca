import type {
  CrawlOptions,
  DestinationRequest,
  Dialect,
  Document,
  Explanation,
  Job,
  JobStatus,
  Label,
  ListedResult,
  MapLink,
  PageFailure,
  PageResult,
  ResultFilter,
  RetriableOutcome,
  ScrapeOptions,
  SkipExample,
  SkipReason,
  Waiting,
  Webhook,
} from "@longline/core";

/** Who submits a job, and how. */
export interface Caller {
  teamId: string;
  /** Absent for `LONGLINE_API_KEY`. */
  keyId?: string;
  dialect: Dialect;
  /** Told when the job is made smaller than was asked. */
  warn?(message: string): void;
  /** A repeat gets the first call's job. The same key with another `body` is a `conflict`. */
  idempotency?: { route: string; key: string; body: string };
  /** Aborted when the caller hangs up. */
  signal?: AbortSignal;
  /** Told the id of an awaited job when the wait for it begins. */
  onWait?(jobId: string): void;
}

/** `url` is where to go, and `sourceUrl` is the caller's own spelling of it. */
export interface Target {
  url: URL;
  sourceUrl: string;
  label?: Label | undefined;
}

/** What a batch or a crawl takes beside its pages and how to fetch them. */
export interface JobOptions {
  webhook?: Webhook | undefined;
  destination?: DestinationRequest | undefined;
  name?: string | undefined;
  metadata?: Record<string, unknown> | undefined;
  /** The name of a series. */
  onlyChanged?: string | undefined;
}

export interface ScrapeRequest {
  target: Target;
  scrape: ScrapeOptions;
}

export interface BatchRequest extends JobOptions {
  /** Targets with the same `sourceUrl` are fetched once, and give a result for each label. */
  targets: Target[];
  scrape: ScrapeOptions;
  maxConcurrency: number | null;
  /** Adds the targets to this batch, under its own options, and reopens it if it had completed. */
  appendToId: string | null;
  /** Called after each commit for more targets, until it has none. The batch does not complete meanwhile. */
  nextTargets?(jobId: string): Promise<Target[] | undefined>;
}

export interface CrawlRequest extends JobOptions {
  target: Target;
  scrape: ScrapeOptions;
  crawl: CrawlOptions;
  maxConcurrency: number | null;
}

export interface MapRequest {
  target: Target;
  /** `timeoutMs` is the deadline of the whole map. */
  scrape: ScrapeOptions;
  crawl: CrawlOptions;
  /** Keeps the URLs that match these words, best first. */
  search: string | null;
}

export interface MapResult {
  id: string;
  links: MapLink[];
  warning: string | undefined;
}

export interface ResultQuery extends ResultFilter {
  /** Only what was stored or replaced after the result with this `sequence`. */
  after?: number | undefined;
  skip?: number | undefined;
  limit?: number | undefined;
  /** Leaves `json` null. */
  withoutContent?: boolean;
}

export interface Selection {
  /** How many match, whatever `skip` and `limit` are. */
  total: number;
  /** How many `batches` gives, unless the job expires or a retry replaces some meanwhile. */
  count: number;
  /** A few megabytes at a time. */
  batches: AsyncIterable<ListedResult[]>;
}

/** What every dialect can ask of the cluster. Expected refusals are thrown as `LonglineError`. */
export interface Jobs {
  scrape(request: ScrapeRequest, caller: Caller): Promise<Document>;
  map(request: MapRequest, caller: Caller): Promise<MapResult>;
  /** These two resolve to the job's id once Postgres has committed it. */
  startBatch(request: BatchRequest, caller: Caller): Promise<string>;
  startCrawl(request: CrawlRequest, caller: Caller): Promise<string>;
  /** Throws `not_found` for a malformed id, an expired job and another team's job alike. */
  find(teamId: string, id: string): Promise<Job>;
  /** What a scrape answered: its document, or its error thrown again. `conflict` while it runs. */
  storedScrape(teamId: string, id: string): Promise<Document>;
  /**
   * Call it when the caller has been sent the last of the results. If the job has ended and has `zeroDataRetention`, it
   * is erased after `LONGLINE_ZERO_RETENTION_GRACE_SECONDS`. Any other job is left as it is.
   */
  markForErasure(job: Job): Promise<void>;
  /** For a job that still runs, the earliest time at which it could expire. */
  expiryOf(job: Job): Date;
  /**
   * Documents as JSON text, in completion order, among the `job.documents` that the job had when it
   * was read. The first one is returned even when it is larger than `maxBytes`.
   */
  documents(job: Job, range: { skip: number; limit: number; maxBytes: number }): Promise<string[]>;
  /** The job's errors in order, some hundreds at a time: robots.txt refusals, or all the others. */
  failures(job: Job, which: "robots" | "others"): AsyncIterable<PageFailure[]>;
  /** What a crawl or a map has left out so far, with up to `limit` examples for each of `reasons`. */
  skipped(
    job: Job,
    query: { reasons: readonly SkipReason[]; limit: number },
  ): Promise<Explanation & { examples: Partial<Record<SkipReason, SkipExample[]>> }>;
  /** Throws `conflict` when the job has already ended. */
  cancel(teamId: string, id: string): Promise<void>;
  /** These two may be repeated. They throw `conflict` for a job that has ended, or is a part of another. */
  pause(job: Job): Promise<void>;
  resume(job: Job): Promise<void>;
  /**
   * Why a batch or a crawl is held back, in words that are fit for its team. Undefined when it has ended, or is simply
   * progressing. It never throws, and does not wait for a Redis that is silent.
   */
  waiting(job: Job): Promise<Waiting[] | undefined>;
  activeCrawls(teamId: string): Promise<Job[]>;
  /**
   * Documents and errors together, a few megabytes at a time, so any number can be streamed in constant memory.
   * In order of `position` or of `sequence`, starting at `from`. It ends at what is stored now, or at `limit`.
   */
  results(job: Job, range: { by: "position" | "sequence"; from: number; limit?: number }): AsyncIterable<PageResult[]>;
  /**
   * Among what the job had when it was read. With `outcomes`, `search` or `after` the order is by `sequence`, with
   * untried URLs last. Otherwise it is by `position`.
   */
  matches(job: Job, query: ResultQuery): AsyncIterable<ListedResult[]>;
  /** `matches`, with their number. */
  select(job: Job, query: ResultQuery): Promise<Selection>;
  /** A team's batches and crawls, newest first. */
  list(
    teamId: string,
    query: { statuses?: JobStatus[]; name?: string | undefined; skip: number; limit: number },
  ): Promise<{ jobs: Job[]; total: number }>;
  /**
   * Queues the URLs of an ended job that have these outcomes again, and resolves to their number. Without `outcomes`:
   * its errors, and its documents with a temporary error. Throws `conflict` while the job runs, and `invalid_request`
   * when there are none.
   */
  retry(teamId: string, id: string, outcomes?: RetriableOutcome[]): Promise<number>;
}
