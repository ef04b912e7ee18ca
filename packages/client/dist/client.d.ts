import { Destinations } from "./destinations.ts";
import type { DocumentOptions, PageDocument } from "./document-types.ts";
import { Extracts } from "./extracts.ts";
import type { DestinationState, ResultFilter } from "./job-types.ts";
import { Monitors } from "./monitors.ts";
import type { SearchRequest, SearchResult } from "./search-types.ts";
import { SeriesStore } from "./series.ts";
import type { Skipped, SkippedOptions } from "./skip-types.ts";
import type { BatchRequest, CallOptions, ClientOptions, CrawlRequest, Credits, ExportOptions, Job, JobRead, JobResult, JobRow, JobStatus, PollOptions, ReadOptions, ReadRequest, ReadResult, RetryOptions, ScrapeRead, ScrapeRequest, StreamEvent, Tokens, WaitOptions } from "./types.ts";
import { type ListSource, type Upload, type UploadRequest } from "./upload.ts";
type Paging = CallOptions & {
    pageSize?: number;
};
type PauseState = Pick<Job, "id" | "status" | "paused">;
export declare class Longline {
    #private;
    readonly destinations: Destinations;
    readonly extracts: Extracts;
    readonly monitors: Monitors;
    readonly series: SeriesStore;
    constructor(options: ClientOptions);
    /** Scrapes `url`. With `urls`, `maxDepth` or `maxPages`, it starts a job and does not wait for it. */
    read(request: ScrapeRequest, options?: ReadOptions): Promise<ScrapeRead>;
    read(request: BatchRequest | CrawlRequest, options?: ReadOptions): Promise<JobRead>;
    read(request: ReadRequest, options?: ReadOptions): Promise<ReadResult>;
    /** Scrapes one page into any formats, such as `json`, `summary` and `changeTracking`. */
    scrape<Json = unknown>(request: DocumentOptions & {
        url: string;
    }, options?: ReadOptions): Promise<PageDocument<Json>>;
    search<Json = unknown>(request: SearchRequest, options?: ReadOptions): Promise<SearchResult<Json>>;
    /** Starts a batch from a list of any length, such as a CSV file, and does not wait for it. It is sent only once. */
    upload(list: ListSource, request?: UploadRequest & CallOptions): Promise<Upload>;
    getJob(id: string, { signal }?: CallOptions): Promise<Job>;
    /** Resolves when the job has completed, failed or been cancelled: look at its `status`. */
    waitForJob(id: string, options?: WaitOptions): Promise<Job>;
    /** Resolves when the job has ended and its destination is `done` or `abandoned`. It waits on while that is `failing`. */
    waitForManifest(id: string, options?: WaitOptions): Promise<Job & {
        destination: DestinationState;
    }>;
    /** Every result stored so far, or those that match, fetched a page at a time as you iterate. */
    results(id: string, options?: Paging & {
        outcome?: undefined;
    } & ResultFilter): AsyncGenerator<JobResult, void>;
    results(id: string, options: Paging & ResultFilter): AsyncGenerator<JobRow, void>;
    /** The same in one gzipped download, for a large job. It resumes by itself after a cut. */
    export(id: string, options?: ExportOptions): AsyncGenerator<JobRow, void>;
    /** Each result after the sequence `after`, until the job has ended. One that a retry replaced comes again. */
    poll(id: string, options?: PollOptions): AsyncGenerator<JobRow, void>;
    /** What a crawl has left out so far: counts by reason, and examples of each. */
    skipped(id: string, { reason, limit, signal }?: SkippedOptions & CallOptions): Promise<Skipped>;
    /** The URLs that a crawl with `onlyChanged` no longer found. Throws `ConflictError` unless it has ended whole. */
    gone(id: string, { signal, pageSize }?: Paging): AsyncGenerator<{
        url: string;
    }, void>;
    /** The team's batches and crawls, newest first. */
    jobs(options?: Paging & {
        status?: JobStatus[];
        name?: string;
    }): AsyncGenerator<Job, void>;
    /** Every result from the first, then each as it is stored, until `done`. It resumes by itself after a break. */
    stream(id: string, options?: CallOptions & {
        lastEventId?: string | undefined;
    }): AsyncGenerator<StreamEvent>;
    /** Keeps the job's finished pages. Cancelling twice is no error, but cancelling one that ended otherwise is. */
    cancel(id: string, { signal }?: CallOptions): Promise<void>;
    /** The job starts no more requests until it is resumed. Pausing twice is no error, and neither is resuming twice. */
    pause(id: string, { signal }?: CallOptions): Promise<PauseState>;
    resume(id: string, { signal }?: CallOptions): Promise<PauseState>;
    /** Fetches an ended job's failed pages again, or those of some `outcomes`. `retrying` is their number. */
    retry(id: string, options?: RetryOptions): Promise<{
        id: string;
        status: JobStatus;
        retrying: number;
    }>;
    credits({ signal }?: CallOptions): Promise<Credits>;
    tokens({ signal }?: CallOptions): Promise<Tokens>;
}
export {};
