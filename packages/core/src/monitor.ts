import type { ChangeStatus, ChangeTracking, FieldChange, Judgment } from "./changes.ts";
import type { ErrorCode } from "./errors.ts";
import type { CrawlOptions, ScrapeOptions } from "./options.ts";
import type { SearchQuery } from "./search.ts";

export interface Schedule {
  cron: string;
  /** The words that `cron` was made from. */
  text?: string;
  timezone: string;
}

export type MonitorTarget = { id: string } & (
  | { type: "scrape"; urls: string[]; scrape: ScrapeOptions }
  | { type: "crawl"; url: string; crawl: CrawlOptions; maxConcurrency: number | null; scrape: ScrapeOptions }
  | {
      type: "search";
      queries: string[];
      filters: Pick<SearchQuery, "limit" | "includeDomains" | "excludeDomains">;
      /** How recent a hit must be. */
      windowMs: number | null;
      /** If null, hits are not scraped, and each is only reported as new or already known. */
      scrape: ScrapeOptions | null;
    }
);

/** A target as it was given, without what may be secret. */
export interface ShownTarget {
  id: string;
  type: MonitorTarget["type"];
  url?: string | undefined;
  urls?: string[] | undefined;
  queries?: string[] | undefined;
  [option: string]: unknown;
}

export interface ShownWebhook {
  url: string;
  events: string[];
  metadata: Record<string, unknown>;
}

export interface Monitor {
  id: string;
  teamId: string;
  name: string;
  status: "active" | "paused";
  schedule: Schedule;
  shownTargets: ShownTarget[];
  shownWebhook: ShownWebhook | null;
  retentionDays: number;
  goal: string | null;
  judgeEnabled: boolean;
  nextRunAt: Date | null;
  lastRunAt: Date | null;
  currentCheckId: string | null;
  /** The `lastCheck` fields ignore a check that was skipped because another was still running. */
  lastCheckStatus: CheckStatus | null;
  lastCheckSummary: CheckSummary | null;
  createdAt: Date;
  updatedAt: Date;
}

export const CHECK_PAGE_STATUSES = ["same", "new", "changed", "removed", "error"] as const;
export type CheckPageStatus = ChangeStatus | "error";
export type CheckSummary = Record<CheckPageStatus | "totalPages", number>;

export const CHECK_STATUSES = [
  "queued",
  "running",
  "completed",
  "partial",
  "failed",
  "skipped_overlap",
  "skipped_no_credits",
] as const;
export type CheckStatus = (typeof CHECK_STATUSES)[number];

export interface TargetResult {
  targetId: string;
  type: MonitorTarget["type"];
  /** The batch or crawl whose documents can be read until it expires. */
  jobId?: string;
  crawlId?: string;
  searchCompleted?: boolean;
  resultCount?: number;
  warning?: string;
  /** Why the target, or some of its queries, could not be checked. */
  error?: string;
  errorCode?: ErrorCode;
}

/** One run of a monitor. It has the same id as its job, and is kept after the job is deleted. */
export interface Check {
  id: string;
  monitorId: string;
  status: CheckStatus;
  trigger: "scheduled" | "manual";
  scheduledFor: Date | null;
  startedAt: Date | null;
  finishedAt: Date | null;
  summary: CheckSummary;
  targetResults: TargetResult[];
  credits: number;
  error: string | null;
  createdAt: Date;
  updatedAt: Date;
}

/** What a check found of one page. It is stored as JSON in this shape. */
export interface CheckPage {
  id: string;
  targetId: string;
  url: string;
  status: CheckPageStatus;
  previousScrapeId: string | null;
  currentScrapeId: string | null;
  statusCode: number | null;
  error: string | null;
  errorCode?: ErrorCode;
  metadata: { title?: string | undefined; description?: string | undefined; query?: string };
  diff: { text?: string; json?: Record<string, FieldChange> | NonNullable<ChangeTracking["diff"]>["json"] } | null;
  snapshot: { json: unknown } | null;
  judgment: Judgment | null;
  warning?: string | undefined;
  createdAt: string;
}
