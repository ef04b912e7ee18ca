import type { FieldChanges, Judgment, PageStatus } from "./monitor-types.ts";
import type { Outcome, OutcomeCounts } from "./outcomes.ts";
import type { Rights } from "./parts.ts";

export interface Session extends Rights {
  teamName: string;
  keyless: boolean;
}

/** What a view is given. `signal` aborts when the user leaves it. */
export interface ViewContext {
  session: Session;
  id: string;
  query: URLSearchParams;
  signal: AbortSignal;
}

export interface Job {
  id: string;
  mode: "batch" | "crawl";
  status: "queued" | "processing" | "completed" | "failed" | "cancelled";
  target: string | null;
  name?: string;
  metadata?: object;
  paused: boolean;
  total: number;
  completed: number;
  outcomes: OutcomeCounts;
  bytes: number;
  cacheHits: number;
  browserSeconds: number;
  onlyChanged?: string;
  gone?: number;
  goneWarning?: string;
  /** These three are a crawl's. */
  skipped?: Record<string, number>;
  skippedAtLeast?: string[];
  warning?: string;
  /** These two are given in the list of jobs only. */
  waitsFor?: string;
  destinationStatus?: Destination["status"];
  creditsUsed: number;
  error: string | null;
  retainsNothing: boolean;
  createdAt: string;
  durationMs: number;
}

/** One reason why a job starts no page. */
export interface Wait {
  reason: string;
  message: string;
  until?: string;
}

export interface Destination {
  url: string;
  format: "parquet" | "jsonl";
  status: "writing" | "failing" | "abandoned" | "done";
  /** False for one that the operator has set up. */
  needsKeys: boolean;
  parts: number;
  rows: number;
  manifest?: string;
  error?: string;
}

export interface PageDocument {
  markdown?: string;
  summary?: string;
  answer?: string;
  highlights?: string;
  json?: unknown;
  extract?: unknown;
  changeTracking?: {
    changeStatus: PageStatus;
    previousScrapeAt: string | null;
    diff?: { text: string };
    json?: FieldChanges;
    judgment?: Judgment;
  };
  llmUsage?: { model: string; totalTokens: number };
  warning?: string;
  metadata: {
    url: string;
    title?: string;
    statusCode: number;
    outcome?: Outcome;
    renderedWith?: string;
    elapsedMs?: number;
  };
}

export interface Throughput {
  stepSeconds: number;
  steps: number;
  points: { ago: number; good: number; bad: number }[];
}
