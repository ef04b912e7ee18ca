import type { FieldChanges, Judgment, PageStatus } from "./monitor-types.ts";

export interface Session {
  teamName: string;
  admin: boolean;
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
  total: number;
  completed: number;
  documents: number;
  errors: number;
  creditsUsed: number;
  error: string | null;
  retainsNothing: boolean;
  createdAt: string;
  durationMs: number;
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
  metadata: { url: string; title?: string; statusCode: number; renderedWith?: string; elapsedMs?: number };
}

export interface Throughput {
  stepSeconds: number;
  steps: number;
  points: { ago: number; documents: number; errors: number }[];
}
