import { hasEnded, jobPath, PAGE_SIZE, pagesOf, submission, waitFor } from "./calls.ts";
import { createCursor } from "./cursor.ts";
import { Destinations, listDestinations } from "./destinations.ts";
import type { DocumentOptions, PageDocument } from "./document-types.ts";
import { ConflictError, NotFoundError } from "./errors.ts";
import { exportRows, pollRows } from "./export.ts";
import { Extracts } from "./extracts.ts";
import type { DestinationState, ResultFilter } from "./job-types.ts";
import { Monitors } from "./monitors.ts";
import { outdatedServer, unlessOutdated } from "./outdated.ts";
import type { SearchRequest, SearchResult } from "./search-types.ts";
import { SeriesStore } from "./series.ts";
import type { Skipped, SkippedOptions } from "./skip-types.ts";
import { streamEvents } from "./stream.ts";
import { createTransport, type Transport } from "./transport.ts";
import type {
  BatchRequest,
  CallOptions,
  ClientOptions,
  CrawlRequest,
  Credits,
  ExportOptions,
  Job,
  JobRead,
  JobResult,
  JobRow,
  JobStatus,
  Page,
  PollOptions,
  ReadOptions,
  ReadRequest,
  ReadResult,
  RetryOptions,
  ScrapeRead,
  ScrapeRequest,
  StreamEvent,
  Tokens,
  WaitOptions,
} from "./types.ts";
import { type ListSource, type Upload, type UploadRequest, uploadList } from "./upload.ts";

type JobWithResults = Job & { results: JobResult[] };
type Paging = CallOptions & { pageSize?: number };
type PauseState = Pick<Job, "id" | "status" | "paused">;

export class Longline {
  readonly destinations: Destinations;
  readonly extracts: Extracts;
  readonly monitors: Monitors;
  readonly series: SeriesStore;
  readonly #transport: Transport;

  constructor(options: ClientOptions) {
    this.#transport = createTransport(options);
    this.destinations = new Destinations(this.#transport);
    this.extracts = new Extracts(this.#transport);
    this.monitors = new Monitors(this.#transport);
    this.series = new SeriesStore(this.#transport);
  }

  /** Scrapes `url`. With `urls`, `maxDepth` or `maxPages`, it starts a job and does not wait for it. */
  read(request: ScrapeRequest, options?: ReadOptions): Promise<ScrapeRead>;
  read(request: BatchRequest | CrawlRequest, options?: ReadOptions): Promise<JobRead>;
  read(request: ReadRequest, options?: ReadOptions): Promise<ReadResult>;
  async read(request: ReadRequest, options: ReadOptions = {}): Promise<ReadResult> {
    const { data } = await this.#transport.request<Page | Job>(submission("/v1/read", request, options));
    return "mode" in data ? { kind: "job", data } : { kind: "scrape", data };
  }

  /** Scrapes one page into any formats, such as `json`, `summary` and `changeTracking`. */
  async scrape<Json = unknown>(
    request: DocumentOptions & { url: string },
    options: ReadOptions = {},
  ): Promise<PageDocument<Json>> {
    const call = { ...submission("/v2/scrape", request, options), workMs: request.timeout };
    return (await this.#transport.request<PageDocument<Json>>(call)).data;
  }

  async search<Json = unknown>(request: SearchRequest, options: ReadOptions = {}): Promise<SearchResult<Json>> {
    const call = { ...submission("/v2/search", request, options), workMs: request.timeout };
    return this.#transport.fields(call);
  }

  /** Starts a batch from a list of any length, such as a CSV file, and does not wait for it. It is sent only once. */
  upload(list: ListSource, request: UploadRequest & CallOptions = {}): Promise<Upload> {
    // A server without destinations would take each row of a table for one URL.
    const checkServer = () => unlessOutdated("read a list", listDestinations(this.#transport, request));
    return uploadList(this.#transport, list, request, checkServer);
  }

  async getJob(id: string, { signal }: CallOptions = {}): Promise<Job> {
    // Skipping every result keeps a poll small, and does not count as having read them.
    const path = `${jobPath(id)}?skip=${2 ** 31 - 1}&limit=1`;
    const { results: _, ...job } = (await this.#transport.request<JobWithResults>({ path, signal })).data;
    return job;
  }

  /** Resolves when the job has completed, failed or been cancelled: look at its `status`. */
  waitForJob(id: string, options: WaitOptions = {}): Promise<Job> {
    return waitFor(`Job ${id}`, (signal) => this.getJob(id, { signal }), options);
  }

  /** Resolves when the job has ended and its destination is `done` or `abandoned`. It waits on while that is `failing`. */
  async waitForManifest(id: string, options: WaitOptions = {}): Promise<Job & { destination: DestinationState }> {
    const read = async (signal: AbortSignal) => {
      const { destination, ...job } = await this.getJob(id, { signal });
      if (destination) return { ...job, destination };
      throw job.outcomes ? new TypeError(`Job ${id} has no destination.`) : outdatedServer("write to a destination");
    };
    const isWritten = (job: Job) => hasEnded(job) && ["done", "abandoned"].includes(job.destination?.status ?? "");
    return waitFor<Job & { destination: DestinationState }>(`Writing job ${id}`, read, options, isWritten);
  }

  /** Every result stored so far, or those that match, fetched a page at a time as you iterate. */
  results(id: string, options?: Paging & { outcome?: undefined } & ResultFilter): AsyncGenerator<JobResult, void>;
  results(id: string, options: Paging & ResultFilter): AsyncGenerator<JobRow, void>;
  async *results(id: string, options: Paging & ResultFilter = {}): AsyncGenerator<JobRow, void> {
    const { signal, pageSize = PAGE_SIZE, ...filter } = options;
    const cursor = createCursor(filter);
    for (;;) {
      const query = cursor.query();
      query.set("limit", String(pageSize));
      const path = `${jobPath(id)}?${query}`;
      const { data, pagination } = await this.#transport.request<JobWithResults>({ path, signal });
      if (cursor.isFiltered && !data.outcomes) throw outdatedServer("filter a job's results");
      for (const row of data.results) cursor.pass(row);
      yield* data.results;
      if (!pagination?.hasMore) return;
    }
  }

  /** The same in one gzipped download, for a large job. It resumes by itself after a cut. */
  async *export(id: string, options: ExportOptions = {}): AsyncGenerator<JobRow, void> {
    yield* exportRows(this.#transport, `${jobPath(id)}/export`, options);
  }

  /** Each result after the sequence `after`, until the job has ended. One that a retry replaced comes again. */
  async *poll(id: string, options: PollOptions = {}): AsyncGenerator<JobRow, void> {
    yield* pollRows(this.#transport, `${jobPath(id)}/export`, options);
  }

  /** What a crawl has left out so far: counts by reason, and examples of each. */
  async skipped(id: string, { reason, limit, signal }: SkippedOptions & CallOptions = {}): Promise<Skipped> {
    const query = new URLSearchParams({ ...(reason && { reason }), ...(limit !== undefined && { limit: `${limit}` }) });
    try {
      return (await this.#transport.request<Skipped>({ path: `${jobPath(id)}/skipped?${query}`, signal })).data;
    } catch (error) {
      const job = error instanceof NotFoundError ? await this.getJob(id, { signal }) : undefined;
      throw job?.mode === "crawl" && !job.skipped ? outdatedServer("say what a crawl left out") : error;
    }
  }

  /** The URLs that a crawl with `onlyChanged` no longer found. Throws `ConflictError` unless it has ended whole. */
  async *gone(id: string, { signal, pageSize = 1_000 }: Paging = {}): AsyncGenerator<{ url: string }, void> {
    const pages = pagesOf<{ url: string }>(this.#transport, { path: `${jobPath(id)}/gone`, signal }, {}, pageSize);
    for await (const { data, warning, pagination } of pages) {
      yield* data;
      // A list that may lack some must not look whole.
      if (warning && !pagination?.hasMore) throw new ConflictError("conflict", warning);
    }
  }

  /** The team's batches and crawls, newest first. */
  async *jobs(options: Paging & { status?: JobStatus[]; name?: string } = {}): AsyncGenerator<Job, void> {
    const { signal, status, name, pageSize = PAGE_SIZE } = options;
    const filter = { ...(status && { status: status.join(",") }), ...(name !== undefined && { name }) };
    // A job that starts meanwhile pushes one that was listed onto the next page.
    const listed = new Set<string>();
    for await (const { data: jobs } of pagesOf<Job>(this.#transport, { path: "/v1/jobs", signal }, filter, pageSize)) {
      if (name !== undefined && jobs.some((job) => !job.outcomes)) throw outdatedServer("list jobs by name");
      yield* jobs.filter(({ id }) => !listed.has(id));
      for (const { id } of jobs) listed.add(id);
    }
  }

  /** Every result from the first, then each as it is stored, until `done`. It resumes by itself after a break. */
  stream(id: string, options: CallOptions & { lastEventId?: string | undefined } = {}): AsyncGenerator<StreamEvent> {
    return streamEvents(this.#transport, `${jobPath(id)}/stream`, options);
  }

  /** Keeps the job's finished pages. Cancelling twice is no error, but cancelling one that ended otherwise is. */
  async cancel(id: string, { signal }: CallOptions = {}): Promise<void> {
    try {
      await this.#transport.request({ method: "DELETE", path: jobPath(id), signal });
    } catch (error) {
      // The answer to an earlier attempt may have been lost.
      if (!(error instanceof ConflictError) || (await this.getJob(id, { signal })).status !== "cancelled") throw error;
    }
  }

  /** The job starts no more requests until it is resumed. Pausing twice is no error, and neither is resuming twice. */
  async pause(id: string, { signal }: CallOptions = {}): Promise<PauseState> {
    return (await this.#transport.request<PauseState>({ method: "POST", path: `${jobPath(id)}/pause`, signal })).data;
  }

  async resume(id: string, { signal }: CallOptions = {}): Promise<PauseState> {
    return (await this.#transport.request<PauseState>({ method: "POST", path: `${jobPath(id)}/resume`, signal })).data;
  }

  /** Fetches an ended job's failed pages again, or those of some `outcomes`. `retrying` is their number. */
  async retry(id: string, options: RetryOptions = {}): Promise<{ id: string; status: JobStatus; retrying: number }> {
    const { signal, outcomes } = options;
    // An outdated server would not read the body, and would retry other pages.
    if (outcomes && !(await this.getJob(id, { signal })).outcomes) throw outdatedServer("retry by outcome");
    const body = outcomes && JSON.stringify({ outcomes });
    const call = { method: "POST", path: `${jobPath(id)}/retry`, body, once: true, signal } as const;
    return (await this.#transport.request<{ id: string; status: JobStatus; retrying: number }>(call)).data;
  }

  async credits({ signal }: CallOptions = {}): Promise<Credits> {
    return (await this.#transport.request<Credits>({ path: "/v1/usage/credits", signal })).data;
  }

  async tokens({ signal }: CallOptions = {}): Promise<Tokens> {
    return (await this.#transport.request<Tokens>({ path: "/v1/usage/tokens", signal })).data;
  }
}
