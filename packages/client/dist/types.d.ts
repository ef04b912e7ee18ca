import type { JsonOptions, LlmUsage, OwnModel } from "./document-types.ts";
import type { JobEnd, JobFacts, JobFields, JobNames, ResultFilter, UrlEntry } from "./job-types.ts";
import type { DocumentFacts, Label, Outcome, Provenance, RetryOutcome } from "./outcome-types.ts";
import type { CrawlExplanation } from "./skip-types.ts";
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
export interface JobOptions extends PageOptions, JobFields {
    batchConcurrency?: number;
    maxConcurrency?: number;
    webhook?: {
        url: string;
        events?: JobEventName[];
        secret?: string;
        headers?: Record<string, string>;
    };
}
/** What a crawl leaves out by itself. */
export interface CrawlRules {
    /** Session ids, tracking parameters and `rel=canonical` copies count as one page. True by default. */
    foldDuplicates?: boolean;
    /** Repeating paths, endless calendars and filters are left once they give nothing new. True by default. */
    avoidTraps?: boolean;
    /** Links that sign out, fill a basket or delete are not followed. True by default. */
    avoidActionLinks?: boolean;
    /** Obeys `noindex` and `nofollow`. False by default. */
    obeyRobotsTags?: boolean;
}
export type ScrapeRequest = PageOptions & OwnModel & {
    url: string;
    extract?: JsonOptions;
    urls?: never;
    maxDepth?: never;
    maxPages?: never;
};
export type BatchRequest = JobOptions & {
    urls: (string | UrlEntry)[];
    url?: never;
};
export type CrawlRequest = JobOptions & CrawlRules & {
    url: string;
    urls?: never;
    maxDepth?: number;
    maxPages?: number;
} & ({
    maxDepth: number;
} | {
    maxPages: number;
});
export type ReadRequest = ScrapeRequest | BatchRequest | CrawlRequest;
export interface PageMetadata extends DocumentFacts {
    title: string | null;
    description: string | null;
    statusCode: number;
    /** In milliseconds. */
    duration: number;
    cached: boolean;
    /** With `extract`. */
    extraction?: Partial<LlmUsage> & {
        extractionError?: string;
        extractionErrorCode?: string;
    };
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
/** `sequence` rises with every result that the job stores, one that a retry replaced too. Webhooks leave it out. */
type Row<Sequence = number> = Label & {
    url: string;
    outcome: Outcome;
    sequence?: Sequence;
    credits: number;
};
type NoPage = {
    markdown?: undefined;
    metadata: Label & Provenance & {
        sourceURL: string;
        outcome: Outcome;
    };
};
/** It also has `error` if its status is a temporary error, such as 429. */
export type JobPage = Page & Row & {
    statusCode: number;
    error?: string;
    errorCode?: undefined;
};
export type JobFailure = Row & NoPage & {
    error: string;
    errorCode: string;
};
/** `errorCode` tells them apart. */
export type JobResult = JobPage | JobFailure;
export type JobUnchanged = Row & NoPage & {
    outcome: "unchanged";
    error?: undefined;
    errorCode?: undefined;
};
export type JobUntried = Row<null> & NoPage & {
    outcome: "untried";
    error: string;
    errorCode: string;
};
/** What a filter may give. */
export type JobRow = JobResult | JobUnchanged | JobUntried;
export interface ExportStart {
    /** How many rows follow. More may, if the export is cut and the job has stored more since. */
    total: number;
    status: JobStatus;
    /** The `after` that gives only what is stored later. An outdated server does not say. */
    lastSequence?: number;
}
export interface ExportOptions extends CallOptions, ResultFilter {
    /** Leaves out this many rows, such as those that an earlier process has received. */
    skip?: number | undefined;
    onStart?: ((start: ExportStart) => void) | undefined;
}
export interface PollOptions extends CallOptions, ResultFilter {
    /** 1,000 by default. */
    pollMs?: number | undefined;
}
export interface RetryOptions extends CallOptions {
    /** By default, the results that have an `error`. A cancelled job needs `untried` among them. */
    outcomes?: RetryOutcome[] | undefined;
}
export type JobStatus = "queued" | "processing" | "completed" | "failed" | "cancelled";
export interface Progress {
    status: JobStatus;
    /** Failed pages count too. */
    completed: number;
    total: number;
}
export interface Job extends Progress, JobFacts {
    id: string;
    mode: "batch" | "crawl";
    creditsUsed: number;
    error: string | null;
    createdAt: string;
    startedAt: string | null;
    completedAt: string | null;
}
export type ScrapeRead = {
    kind: "scrape";
    data: Page;
};
export type JobRead = {
    kind: "job";
    data: Job & {
        warning?: string;
    };
};
export type ReadResult = ScrapeRead | JobRead;
/** Give an `id` to `stream()` as `lastEventId` to go on after that event. */
export type StreamEvent = {
    type: "progress";
    data: Progress;
} | {
    type: "page";
    id: string;
    data: JobPage;
} | {
    type: "error";
    id: string;
    data: JobFailure;
} | {
    type: "done";
    data: Progress & CrawlExplanation & {
        error?: string;
    };
};
export interface Credits {
    balance: number;
    limit: number;
    used: number;
    reserved: number;
    tier: "daily" | "monthly" | "unmetered";
    resetAt: string;
}
/** The team's budget for the server's model. */
export type Tokens = Omit<Credits, "reserved">;
type JobEventFields = Progress & Pick<Job, "mode" | "creditsUsed"> & JobNames & {
    jobId: string;
};
/** Reader's webhook body, which `read()` and subscriptions ask for. */
export type WebhookEvent = (JobEventFields & {
    event: "job.started";
}) | (JobEventFields & JobEnd & {
    event: "job.completed" | "job.cancelled";
}) | (JobEventFields & {
    event: "job.page";
    page: JobResult;
    code?: string;
}) | (JobEventFields & JobEnd & {
    event: "job.failed";
    error: string;
}) | {
    event: "credit.low";
    balance: number;
    limit: number;
    used: number;
    resetAt: string;
};
export {};
