import type { JsonRequest } from "./model.ts";
import type { UrlFolding } from "./url.ts";

/** How a page is compared with what its team last saw of it. */
export interface ChangeOptions {
  /** Keeps a separate history of the page. */
  tag?: string;
  gitDiff: boolean;
  /** Has a model read fields, and compares those. */
  fields?: JsonRequest;
  /** Has a model judge whether a change matters for this goal. */
  goal?: string;
  /** A page that is new is judged too. */
  judgesNew?: boolean;
  /** The monitor's target that the history belongs to. */
  owner?: { monitorId: string; targetId: string };
  /**
   * `folding` and `byFinalUrl` are for a monitor's crawl, which may reach a page by any spelling of its URL and
   * through any redirect.
   */
  folding?: UrlFolding;
  byFinalUrl?: boolean;
}

export type ChangeStatus = "new" | "same" | "changed" | "removed";

export interface FieldChange {
  previous: unknown;
  current: unknown;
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

export interface DiffFile {
  from: string;
  to: string;
  chunks: {
    content: string;
    changes: { type: "add" | "del" | "normal"; content: string; [detail: string]: unknown }[];
  }[];
}

export interface ChangeTracking {
  previousScrapeAt: string | null;
  previousScrapeId?: string;
  /** The page's status when it was last seen. */
  previousStatusCode?: number;
  changeStatus: ChangeStatus;
  visibility: "visible";
  diff?: { text: string; json: { files: DiffFile[] } };
  /** The fields that differ. */
  json?: Record<string, FieldChange>;
  /** Every field, as it is now. */
  snapshot?: unknown;
  judgment?: Judgment;
}
