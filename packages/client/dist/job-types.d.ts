import type { DocumentOptions, PageDocument, ReceivedEvent, Receiver } from "./document-types.ts";
import type { CustomId, Label, Outcome, Outcomes, Provenance } from "./outcome-types.ts";
import type { CrawlExplanation } from "./skip-types.ts";
/** One URL under two ids is fetched once, and gives two results. */
export interface UrlEntry {
    url: string;
    customId?: CustomId | undefined;
    /** It comes back as `custom`. */
    metadata?: Record<string, unknown> | undefined;
}
export type DestinationFormat = "parquet" | "jsonl";
export interface BucketKeys {
    accessKeyId: string;
    secretAccessKey: string;
    sessionToken?: string | undefined;
}
export interface Destination extends BucketKeys {
    /** Such as `s3://bucket/prefix`. `{jobId}` in it stands for the job's id. */
    url: string;
    format?: DestinationFormat | undefined;
    /** For a service other than Amazon's. */
    endpoint?: string | undefined;
    region?: string | undefined;
}
/** One that the operator has set up. */
export interface NamedDestination {
    name: string;
    format: DestinationFormat;
}
export interface DestinationState {
    url: string;
    format: DestinationFormat;
    /** One that is `failing` is tried again, and one that is `abandoned` is not. `error` says why. */
    status: "writing" | "failing" | "done" | "abandoned";
    parts: number;
    rows: number;
    /** Where `_manifest.json` is, once it is written. */
    manifest?: string;
    error?: string;
}
/** What every way of starting a batch or a crawl takes. */
export interface JobFields {
    name?: string | undefined;
    metadata?: Record<string, unknown> | undefined;
    /** The name of a series of runs. A page that is as it was in that series gives no document. */
    onlyChanged?: string | undefined;
    /** A bucket, or the name of a destination that the operator has set up. */
    destination?: Destination | string | undefined;
}
export interface Waiting {
    /** Such as `sitePause` or `domainLimit`. Later versions may add others. */
    reason: string;
    message: string;
    domain?: string;
    until?: string;
}
export interface JobFacts extends CrawlExplanation {
    /** `read()` does not give `name` and `metadata` back. */
    name?: string;
    metadata?: Record<string, unknown>;
    outcomes: Outcomes;
    /** Downloaded from sites. */
    bytes: number;
    cacheHits: number;
    browserSeconds: number;
    /** A paused job keeps its `status`. */
    paused: boolean;
    /** Why the job is held up. `jobs()` leaves this and `destination` out. */
    waiting?: Waiting[];
    onlyChanged?: string;
    /** How many pages of the series are gone, once a crawl has ended whole. */
    gone?: number;
    /** Why such a crawl lists no page as gone, or not all. */
    goneWarning?: string;
    destination?: DestinationState;
}
export interface Series {
    name: string;
    pages: number;
    lastRunAt: string;
}
/** With any of these, results come in the order of their `sequence`. */
export interface ResultFilter {
    /** `unchanged` and `untried` results come only if they are named here. */
    outcome?: Outcome[] | undefined;
    /** A part of the URL. */
    search?: string | undefined;
    /** Only results whose `sequence` is greater. -1 gives all. */
    after?: number | undefined;
}
export type JobReceiver = Receiver<"started" | "page" | "completed" | "failed" | "cancelled">;
/** The options of /v2/batch/scrape, which have Firecrawl's names. */
export interface BatchOptions extends DocumentOptions, JobFields {
    maxConcurrency?: number;
    ignoreInvalidURLs?: boolean;
    /** `batchSize`, up to 1,000, is the most pages in one event. */
    webhook?: string | (Exclude<JobReceiver, string> & {
        batchSize?: number;
    });
}
/** What an event has in place of the document of a page that failed. */
export interface FailedPage {
    markdown?: undefined;
    metadata: Label & Provenance & {
        sourceURL: string;
        url: string;
        outcome: Outcome;
        error: string;
        code: string;
    };
}
type EventType<Name extends string> = `${"batch_scrape" | "crawl"}.${Name}`;
/** Firecrawl's webhook body for a batch or a crawl. With `batchSize`, a page event's `data` holds many pages. */
export type JobEvent<Json = unknown> = JobNames & (ReceivedEvent<EventType<"started">, never> | (ReceivedEvent<EventType<"page">, PageDocument<Json> | FailedPage> & {
    code?: string;
}) | (ReceivedEvent<EventType<"completed" | "failed" | "cancelled">, never> & JobEnd));
/** The job's `name` and `metadata`, as each of its events has them. */
export interface JobNames {
    name?: string;
    jobMetadata?: Record<string, unknown>;
}
/** What a job's last event adds, in either dialect. */
export type JobEnd = Pick<JobFacts, "outcomes" | "gone" | "goneWarning" | "destination"> & CrawlExplanation & {
    manifest?: string;
};
export {};
