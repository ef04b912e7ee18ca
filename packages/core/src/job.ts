import type { Failure } from "./errors.ts";
import type { CrawlOptions, ScrapeOptions } from "./options.ts";

/** The team that the first migration creates, and that `LONGLINE_API_KEY` belongs to. */
export const FIRST_TEAM_ID = "00000000-0000-4000-8000-000000000001";

export type JobKind = "scrape" | "batch" | "crawl" | "map";
export type JobStatus = "queued" | "running" | "completed" | "failed" | "cancelled";

/** The request shape that started a job, for the few answers that depend on it. */
export type Dialect = "firecrawl-v2" | "firecrawl-v1" | "fastcrw" | "reader";

/** What a job was asked to do. It never changes. */
export interface JobSpec {
  /** The page of a scrape; the start of a crawl or a map. */
  url: string | null;
  scrape: ScrapeOptions;
  crawl: CrawlOptions | null;
  maxConcurrency: number | null;
}

export interface Job {
  id: string;
  teamId: string;
  kind: JobKind;
  dialect: Dialect;
  spec: JobSpec;
  status: JobStatus;
  /** Why the job as a whole failed. */
  failure: Failure | null;
  /** Pages that became a document. */
  documents: number;
  /** Pages that became an error, robots.txt refusals included. */
  errors: number;
  /** Pages admitted and not yet settled. */
  openPages: number;
  createdAt: Date;
  startedAt: Date | null;
  endedAt: Date | null;
}

/** A page that gave no document. */
export interface PageFailure extends Failure {
  id: string;
  url: string;
  at: Date;
}

export interface MapLink {
  url: string;
  title?: string;
  description?: string;
}

export const hasEnded = (job: { status: JobStatus }): boolean => job.status !== "queued" && job.status !== "running";
