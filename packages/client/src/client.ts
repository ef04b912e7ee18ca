import { PAGE_SIZE, pathOf, submission, waitFor } from "./calls.ts";
import type { DocumentOptions, PageDocument } from "./document-types.ts";
import { ConflictError } from "./errors.ts";
import { Extracts } from "./extracts.ts";
import { Monitors } from "./monitors.ts";
import type { SearchRequest, SearchResult } from "./search-types.ts";
import { streamEvents } from "./stream.ts";
import { createTransport, type Transport } from "./transport.ts";
import type {
  BatchRequest,
  CallOptions,
  ClientOptions,
  CrawlRequest,
  Credits,
  Job,
  JobRead,
  JobResult,
  JobStatus,
  Page,
  ReadOptions,
  ReadRequest,
  ReadResult,
  ScrapeRead,
  ScrapeRequest,
  StreamEvent,
  WaitOptions,
} from "./types.ts";

type JobWithResults = Job & { results: JobResult[] };

const jobPath = (id: string) => pathOf("/v1/jobs", "a job", id);

export class Longline {
  readonly extracts: Extracts;
  readonly monitors: Monitors;
  readonly #transport: Transport;

  constructor(options: ClientOptions) {
    this.#transport = createTransport(options);
    this.extracts = new Extracts(this.#transport);
    this.monitors = new Monitors(this.#transport);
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

  /** Every result stored so far, fetched a page at a time as you iterate. */
  async *results(id: string, options: CallOptions & { pageSize?: number } = {}): AsyncGenerator<JobResult, void> {
    const { signal, pageSize = PAGE_SIZE } = options;
    for await (const { results } of this.#pages<JobWithResults>(jobPath(id), {}, pageSize, signal)) yield* results;
  }

  /** The team's batches and crawls, newest first. */
  async *jobs(options: CallOptions & { status?: JobStatus[]; pageSize?: number } = {}): AsyncGenerator<Job, void> {
    const { signal, status, pageSize = PAGE_SIZE } = options;
    const filter = status ? { status: status.join(",") } : {};
    // A job that starts meanwhile pushes one that was listed onto the next page.
    const listed = new Set<string>();
    for await (const jobs of this.#pages<Job[]>("/v1/jobs", filter, pageSize, signal)) {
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

  /** Fetches an ended job's failed pages again. `retrying` is their number. */
  async retry(id: string, { signal }: CallOptions = {}): Promise<{ id: string; status: JobStatus; retrying: number }> {
    const call = { method: "POST", path: `${jobPath(id)}/retry`, once: true, signal } as const;
    return (await this.#transport.request<{ id: string; status: JobStatus; retrying: number }>(call)).data;
  }

  async credits({ signal }: CallOptions = {}): Promise<Credits> {
    return (await this.#transport.request<Credits>({ path: "/v1/usage/credits", signal })).data;
  }

  /** Counts the offset itself, because the URL in `next` may name a host that this client cannot reach. */
  async *#pages<Data>(path: string, filter: { status?: string }, limit: number, signal: AbortSignal | undefined) {
    for (let skip = 0; ; skip += limit) {
      const query = new URLSearchParams({ ...filter, skip: String(skip), limit: String(limit) });
      const { data, pagination } = await this.#transport.request<Data>({ path: `${path}?${query}`, signal });
      yield data;
      if (!pagination?.hasMore) return;
    }
  }
}
