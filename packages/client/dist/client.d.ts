import type { DocumentOptions, PageDocument } from "./document-types.ts";
import { Extracts } from "./extracts.ts";
import { Monitors } from "./monitors.ts";
import type { SearchRequest, SearchResult } from "./search-types.ts";
import type { BatchRequest, CallOptions, ClientOptions, CrawlRequest, Credits, Job, JobRead, JobResult, JobStatus, ReadOptions, ReadRequest, ReadResult, ScrapeRead, ScrapeRequest, StreamEvent, WaitOptions } from "./types.ts";
export declare class Longline {
    #private;
    readonly extracts: Extracts;
    readonly monitors: Monitors;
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
    /** Every result stored so far, fetched a page at a time as you iterate. */
    results(id: string, options?: CallOptions & {
        pageSize?: number;
    }): AsyncGenerator<JobResult, void>;
    /** The team's batches and crawls, newest first. */
    jobs(options?: CallOptions & {
        status?: JobStatus[];
        pageSize?: number;
    }): AsyncGenerator<Job, void>;
    /** Every result from the first, then each as it is stored, until `done`. It resumes by itself after a break. */
    stream(id: string, options?: CallOptions & {
        lastEventId?: string | undefined;
    }): AsyncGenerator<StreamEvent>;
    /** Keeps the job's finished pages. Cancelling twice is no error, but cancelling one that ended otherwise is. */
    cancel(id: string, { signal }?: CallOptions): Promise<void>;
    /** Fetches an ended job's failed pages again. `retrying` is their number. */
    retry(id: string, { signal }?: CallOptions): Promise<{
        id: string;
        status: JobStatus;
        retrying: number;
    }>;
    credits({ signal }?: CallOptions): Promise<Credits>;
}
