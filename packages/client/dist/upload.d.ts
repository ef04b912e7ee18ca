import type { BatchOptions } from "./job-types.ts";
import type { Transport } from "./transport.ts";
import type { CallOptions } from "./types.ts";
/** A list's text or bytes, plain or gzipped, such as what `createReadStream` gives. */
export type ListSource = string | Uint8Array | Blob | AsyncIterable<Uint8Array | string> | ReadableStream<Uint8Array>;
export interface UploadRequest {
    /** A column's name, or its number from 1. Without these, the list's content decides. */
    urlColumn?: string | undefined;
    idColumn?: string | undefined;
    /** The columns to keep as each URL's metadata, with commas between them, or `*` for all. */
    metadataColumns?: string | undefined;
    format?: "text" | "csv" | "json" | "sitemap" | undefined;
    encoding?: string | undefined;
    /** Adds the list to this batch, whose own options then apply. */
    appendToId?: string | undefined;
    options?: BatchOptions | undefined;
}
/** If an upload stops halfway, this is its error's `details`, and the URLs that were accepted still run. */
export interface Upload {
    /** The batch. */
    id: string;
    accepted: number;
    lastAcceptedLine: number;
    invalid: number;
    /** The first 100. */
    invalidLines: {
        line: number;
        text: string;
        error: string;
    }[];
    /** What was read, if the list is a table. */
    columns?: {
        url: string;
        id?: string;
        metadata?: string[];
    };
    warning?: string;
}
/** Nothing is sent before `checkServer` has passed and the list has given its first piece. */
export declare function uploadList(transport: Transport, list: ListSource, { signal, ...request }: UploadRequest & CallOptions, checkServer: () => Promise<unknown>): Promise<Upload>;
