import type {
  ChangeStatus,
  DiffFiles,
  DocumentOptions,
  FieldChanges,
  ReceivedEvent,
  Receiver,
} from "./document-types.ts";
import type { CrawlRules } from "./types.ts";

export type MonitorEventName = "monitor.page" | "monitor.check.completed";

export type MonitorTarget = { id?: string; scrapeOptions?: DocumentOptions } & (
  | { type: "scrape"; urls: string[] }
  | {
      type: "crawl";
      url: string;
      /** Any other option of /v2/crawl that bounds a crawl is passed on. */
      crawlOptions?: CrawlRules & {
        limit?: number;
        includePaths?: string[];
        excludePaths?: string[];
        [option: string]: unknown;
      };
    }
  | {
      type: "search";
      queries: string[];
      searchWindow?: "5m" | "15m" | "1h" | "6h" | "24h" | "7d";
      maxResults?: number;
      includeDomains?: string[];
      excludeDomains?: string[];
    }
);

export interface NewMonitor {
  name: string;
  /** `text` is such as "every 30 minutes". The time zone is UTC by default. */
  schedule: ({ cron: string } | { text: string }) & { timezone?: string };
  targets: MonitorTarget[];
  status?: "active" | "paused";
  webhook?: Receiver<MonitorEventName>;
  retentionDays?: number;
  /** A model judges whether each change matters for this goal. */
  goal?: string;
  judgeEnabled?: boolean;
}

/** `null` removes a webhook or a goal. */
export interface MonitorChanges extends Partial<Omit<NewMonitor, "schedule" | "webhook" | "goal">> {
  schedule?: { cron?: string; text?: string; timezone?: string };
  webhook?: Receiver<MonitorEventName> | null;
  goal?: string | null;
}

export interface Monitor {
  id: string;
  name: string;
  status: "active" | "paused";
  schedule: { cron: string; text?: string; timezone: string };
  /** Without their `headers` and `actions`. */
  targets: (MonitorTarget & { id: string })[];
  /** Without its headers, and its URL's login and query. */
  webhook: { url: string; events: MonitorEventName[]; metadata: Record<string, unknown> } | null;
  retentionDays: number;
  goal: string | null;
  judgeEnabled: boolean;
  nextRunAt: string | null;
  lastRunAt: string | null;
  currentCheckId: string | null;
  lastCheckStatus: Check["status"] | null;
  lastCheckSummary: CheckSummary | null;
  createdAt: string;
  updatedAt: string;
  warning?: string;
}

export type CheckStatus =
  "queued" | "running" | "completed" | "partial" | "failed" | "skipped_overlap" | "skipped_no_credits";
export type CheckPageStatus = ChangeStatus | "error";
export type CheckSummary = Record<CheckPageStatus | "totalPages", number>;

export interface Check {
  id: string;
  monitorId: string;
  status: CheckStatus;
  trigger: "scheduled" | "manual";
  scheduledFor: string | null;
  startedAt: string | null;
  finishedAt: string | null;
  summary: CheckSummary;
  targetResults: {
    targetId: string;
    type: MonitorTarget["type"];
    jobId?: string;
    resultCount?: number;
    warning?: string;
    error?: string;
    errorCode?: string;
  }[];
  actualCredits: number | null;
  error: string | null;
  createdAt: string;
  updatedAt: string;
}

export interface Judgment {
  meaningful: boolean;
  confidence: "high" | "medium" | "low";
  reason: string;
  meaningfulChanges: {
    type: "added" | "removed" | "changed";
    before: string | null;
    after: string | null;
    reason: string;
  }[];
}

export interface CheckPage {
  id: string;
  targetId: string;
  url: string;
  status: CheckPageStatus;
  previousScrapeId: string | null;
  currentScrapeId: string | null;
  statusCode: number | null;
  error: string | null;
  errorCode?: string;
  metadata: { title?: string; description?: string; query?: string };
  diff: { text?: string; json?: FieldChanges | DiffFiles } | null;
  snapshot: { json: unknown } | null;
  judgment: Judgment | null;
  warning?: string;
  createdAt: string;
}

export type CheckWithPages = Check & { pages: CheckPage[] };

type OfCheck = { monitorId: string; checkId: string };

export type MonitorEvent =
  | ReceivedEvent<"monitor.page", OfCheck & CheckPage & { isMeaningful: boolean | null }>
  | ReceivedEvent<"monitor.check.completed", OfCheck & Pick<Check, "status" | "summary">>;
