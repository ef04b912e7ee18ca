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
/** What a document's `metadata` says of its fetch. */
export interface DocumentFacts extends Label {
    outcome: Outcome;
    /** The SHA-256 of its Markdown, in hex. */
    contentHash?: string;
    fetchedAt?: string;
}
