import type { DocumentOptions, JsonOptions, LlmUsage, OwnModel, ReceivedEvent, Receiver } from "./document-types.ts";
export type ExtractEventName = "extract.started" | "extract.completed" | "extract.failed" | "extract.cancelled";
export type ExtractRequest = JsonOptions & OwnModel & {
    /** A URL that ends in `/*` is crawled. With no URLs, the web is searched for `prompt`. */
    urls?: string[];
    /** The most pages to read for each URL that is crawled. */
    limit?: number;
    enableWebSearch?: boolean;
    allowExternalLinks?: boolean;
    includeSubdomains?: boolean;
    showSources?: boolean;
    ignoreInvalidURLs?: boolean;
    scrapeOptions?: DocumentOptions;
    maxContentChars?: number;
    zeroDataRetention?: boolean;
    webhook?: Receiver<ExtractEventName>;
};
export interface StartedExtract {
    id: string;
    invalidURLs: string[];
    warning?: string;
}
export interface ExtractOutput<Data = unknown> {
    /** What all the pages gave, merged. */
    data?: Data;
    /** With `showSources`: the URLs behind each path of `data`. */
    sources?: Record<string, string[]>;
    results?: ({
        url: string;
        status: "completed";
        data: unknown;
    } | {
        url: string;
        status: "failed";
        error: string;
        errorCode: string;
    })[];
    creditsUsed: number;
    tokensUsed: number;
    llmUsage?: LlmUsage;
    warning?: string;
}
export interface Extract<Data = unknown> extends ExtractOutput<Data> {
    id: string;
    status: "processing" | "completed" | "failed" | "cancelled";
    error?: string;
    code?: string;
    expiresAt: string;
}
export type ExtractEvent<Data = unknown> = ReceivedEvent<ExtractEventName, ExtractOutput<Data> & {
    success: boolean;
    extractId: string;
}>;
