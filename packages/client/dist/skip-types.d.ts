/** Why a crawl left a URL out. Later versions may add others. */
export type SkipReason = "scope" | "pattern" | "depth" | "limit" | "robots" | "duplicate" | "fileType" | "trap";
/** What a crawl says of itself. A batch has none of these, and neither has an outdated server. */
export interface CrawlExplanation {
    /** The distinct URLs that it left out. */
    skipped?: Record<SkipReason, number>;
    /** The reasons whose count is only a floor. */
    skippedAtLeast?: SkipReason[];
    /** Why a completed crawl found little or was cut short, and which option would change that. */
    warning?: string;
}
export interface SkippedUrl {
    url: string;
    /** The page or the sitemap that named it. */
    linkedFrom?: string;
    /** Such as the pattern that it matched. */
    detail?: string;
}
export interface Skipped extends CrawlExplanation {
    skipped: Record<SkipReason, number>;
    examples: Partial<Record<SkipReason, SkippedUrl[]>>;
}
export interface SkippedOptions {
    /** Gives examples of this reason only. */
    reason?: SkipReason | undefined;
    /** The examples for each reason, up to 100. 20 by default. */
    limit?: number | undefined;
}
