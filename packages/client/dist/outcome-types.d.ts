/** What became of a URL. Only `ok` is fit to index as it is. */
export type Outcome = "ok" | "unchanged" | "blocked" | "httpError" | "lowQuality" | "failed" | "untried";
export type Outcomes = Record<Outcome, number>;
export type RetryOutcome = Exclude<Outcome, "ok" | "unchanged">;
/** Text of up to 512 characters, or a safe integer. It comes back as it was given. */
export type CustomId = string | number;
/** The `customId` and `metadata` that a URL was sent with. */
export interface Label {
    customId?: CustomId;
    custom?: Record<string, unknown>;
}
/** How a crawl came to a page. */
export interface Provenance {
    /** The links followed from the start URL or a sitemap's entry, which have 0. */
    crawlDepth?: number;
    /** The page that linked to it, or the sitemap that listed it. */
    linkedFrom?: string;
}
/** What a document's `metadata` says of its fetch. */
export interface DocumentFacts extends Label, Provenance {
    outcome: Outcome;
    /** The SHA-256 of its Markdown, in hex. */
    contentHash?: string;
    fetchedAt?: string;
}
