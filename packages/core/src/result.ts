import type { Failure } from "./errors.ts";
import type { Outcome } from "./outcome.ts";

/** What a caller has attached to one entry of a batch, and gets back with its result. */
export interface Label {
  customId?: string | number;
  custom?: Record<string, unknown>;
}

/** How a crawl came to a page. */
export interface Provenance {
  /** The links followed from the start URL or a sitemap's entry, which have 0. */
  crawlDepth?: number | undefined;
  /** The page that linked to it, or the sitemap that listed it. */
  linkedFrom?: string | undefined;
}

/** What became of one URL. */
export interface PageResult {
  /**
   * Its place among the job's results, from 0 and without gaps. A retry replaces a result in its place. Unchanged pages
   * count down from -1, so that the lists of documents and errors pass them by.
   */
  position: number;
  /** Rises with every result that is stored or replaced, from 0. A stream resumes after one. */
  sequence: number;
  /** As requested. */
  url: string;
  outcome: Outcome;
  label: Label | null;
  /** The document as JSON text, with the label in its metadata. */
  json: string | null;
  failure: Failure | null;
  statusCode: number | null;
  /** The size of the document's JSON. Null if there is no document. */
  bytes: number | null;
  /** Only for an unchanged page. A document has its own. */
  contentHash: string | null;
  /** Only for a crawl's URL that has no document. A document has its own. */
  provenance?: Provenance | undefined;
  /** When it was stored. */
  at: Date;
}

/** A result, or an untried URL, which has no place among the results. */
export type ListedResult = Omit<PageResult, "position" | "sequence" | "at"> & {
  position: number | null;
  sequence: number | null;
  at: Date | null;
};

/** Which of a job's URLs to list. Without `outcomes`, those that have a document or an error. */
export interface ResultFilter {
  outcomes?: Outcome[] | undefined;
  /** A part of the URL, in either case. */
  search?: string | undefined;
}

/** A page that gave no document. */
export interface PageFailure extends Failure {
  id: string;
  url: string;
  label: Label | null;
  provenance?: Provenance | undefined;
  at: Date;
}

/** As much of a result as it takes to present it. */
export type ShownResult = Pick<ListedResult, "url" | "outcome" | "label" | "json" | "failure"> &
  Partial<Pick<ListedResult, "sequence" | "statusCode" | "contentHash" | "provenance" | "at">>;

/** The `metadata` of a URL that has no document. */
export function metadataWithoutDocument({
  url,
  outcome,
  label,
  statusCode,
  contentHash,
  provenance,
  at,
}: Omit<ShownResult, "json">) {
  const unchanged = outcome === "unchanged" && { statusCode, contentHash, fetchedAt: at?.toISOString() };
  return { sourceURL: url, outcome, ...label, ...provenance, ...unchanged };
}
