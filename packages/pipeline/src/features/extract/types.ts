import type { ErrorCode, Job, JsonRequest, LlmUsage, ScrapeOptions, Webhook } from "@longline/core";
import type { Target } from "../../jobs/types.ts";

export interface ExtractRequest {
  pages: Target[];
  /** Each is crawled, below its path. */
  sites: Target[];
  json: JsonRequest;
  /** Adds the first hits for the prompt to the pages. */
  searchesWeb: boolean;
  /** These three are for each site. */
  limit: number;
  allowExternalLinks: boolean;
  allowSubdomains: boolean;
  showSources: boolean;
  scrape: ScrapeOptions;
  webhook?: Webhook | undefined;
}

/** What an extract job's task stores. */
export interface ExtractTaskState extends Pick<ExtractRequest, "json" | "showSources"> {
  /** The URLs that were named, in order. Where pages disagree, an earlier one wins. */
  urls: string[];
  warnings: string[];
}

export type ExtractedPage = { url: string } & (
  | { status: "completed"; data: unknown }
  | { status: "failed"; error: string; errorCode: ErrorCode }
);

/** Stored as JSON in this shape, and sent so. */
export interface ExtractOutput {
  data?: unknown;
  sources?: Record<string, string[]> | undefined;
  results: ExtractedPage[];
  warning: string | undefined;
  creditsUsed: number;
  tokensUsed: number;
  llmUsage: LlmUsage | undefined;
}

export interface ExtractState {
  job: Job;
  /** Until the job has ended, only the credits and tokens so far. */
  output: Pick<ExtractOutput, "creditsUsed" | "tokensUsed"> & Partial<ExtractOutput>;
}
