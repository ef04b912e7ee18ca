export type PageStatus = "changed" | "new" | "removed" | "error" | "same";
export type Summary = Record<PageStatus | "totalPages", number>;

export interface Target {
  id: string;
  type: "scrape" | "crawl" | "search";
  url?: string;
  urls?: string[];
  queries?: string[];
}

export interface Monitor {
  id: string;
  name: string;
  status: "active" | "paused";
  schedule: { cron: string; text?: string; timezone: string };
  targets: Target[];
  webhook: { url: string; events: string[] } | null;
  retentionDays: number;
  goal: string | null;
  judgeEnabled: boolean;
  nextRunAt: string | null;
  lastRunAt: string | null;
  currentCheckId: string | null;
  lastCheckStatus: Check["status"] | null;
  lastCheckSummary: Summary | null;
}

export interface Check {
  id: string;
  monitorId: string;
  status: "queued" | "running" | "completed" | "partial" | "failed" | "skipped_overlap" | "skipped_no_credits";
  trigger: "scheduled" | "manual";
  startedAt: string | null;
  finishedAt: string | null;
  summary: Summary;
  targetResults: { targetId: string; type: Target["type"]; warning?: string; error?: string }[];
  actualCredits: number | null;
  error: string | null;
  createdAt: string;
}

export type FieldChanges = Record<string, { previous: unknown; current: unknown }>;

export interface Judgment {
  meaningful: boolean;
  confidence: string;
  reason: string;
  meaningfulChanges: { before: string | null; after: string | null; reason: string }[];
}

/** `json` holds the changed fields, or else the text's diff once more, as a tree. */
export interface Difference {
  diff?: { text?: string; json?: FieldChanges | { files: unknown[] } } | null;
  judgment?: Judgment | null;
}

export interface CheckPage extends Difference {
  id: string;
  url: string;
  status: PageStatus;
  statusCode: number | null;
  error: string | null;
  errorCode?: string;
  warning?: string;
  metadata: { title?: string; query?: string };
  snapshot: { json: unknown } | null;
}
