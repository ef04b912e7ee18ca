import type { DocumentOptions, PageDocument } from "./document-types.ts";
import { Extracts } from "./extracts.ts";
import type { DestinationState, NamedDestination, ResultFilter } from "./job-types.ts";
import { Monitors } from "./monitors.ts";
import type { SearchRequest, SearchResult } from "./search-types.ts";
import { SeriesStore } from "./series.ts";
import type { BatchRequest, CallOptions, ClientOptions, CrawlRequest, Credits, ExportOptions, Job, JobRead, JobResult, JobRow, JobStatus, PollOptions, ReadOptions, ReadRequest, ReadResult, RetryOptions, ScrapeRead, ScrapeRequest, StreamEvent, WaitOptions } from "./types.ts";
type Paging = CallOptions & {
    pageSize?: number;
};
type PauseState = Pick<Job, "id" | "status" | "paused">;
export declare class Longline {
    #private;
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
    getJob(id: string, { signal }?: CallOptions): Promise<Job>;
    /** Resolves when the job has completed, failed or been cancelled: look at its `status`. */
    waitForJob(id: string, options?: WaitOptions): Promise<Job>;
    /** Resolves when the job has ended and its destination is written. It waits on while that is `failing`. */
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
    /** The URLs of a series that a crawl with `onlyChanged` no longer found. The crawl must have ended whole. */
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
    /** The destinations that the operator has set up for this team, which a job may name. */
    destinations({ signal }?: CallOptions): Promise<NamedDestination[]>;
    credits({ signal }?: CallOptions): Promise<Credits>;
}
export {};
