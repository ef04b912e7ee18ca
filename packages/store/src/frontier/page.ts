import type { Cookie, Engine, TrapKind } from "@longline/core";

/** The start page fixes a crawl's scope. A sitemap is read for URLs and gives no result. */
export type PageRole = "page" | "start" | "sitemap";

export type PageState =
  /** Waiting, leased or backing off. */
  | "open"
  /** Found by a crawl, and waiting for its depth to open or for room under the limit. */
  | "held"
  /** Found by a map, and not to be fetched. */
  | "listed"
  | "done"
  | "failed"
  /** Redirected out of scope or to a known page, or read only for its links. */
  | "skipped"
  /** Another page redirected here and stored the document. */
  | "covered";

/** Why a page was sent to the browser, when the caller had not asked for one. */
export type BrowserReason =
  /** It is an app shell. */
  | "shell"
  /** It is an app shell that came with an error status. */
  | "app"
  /** Scripts are known to add to its kind of page. */
  | "scripts"
  /** The site answered with a block or a check. */
  | "check"
  /** Its content is in frames. */
  | "frames"
  /** Scripts may add to it, so it is rendered and compared with the plain answer. */
  | "sample";

/** Why a page is in doubt: it was a suspect link, it is a `copy`, or it has `waited` for its canonical page. */
export type Suspicion = TrapKind | "copy" | "waited";

/** A sitemap at this depth is read only when its lane has no page left. */
export const LAST_DEPTH = 1_000_000_000;
/** A sitemap at this depth is read before any page. */
export const FIRST_DEPTH = -1;

/** A URL's place in the frontier. */
export interface PageAddress {
  key: string;
  url: string;
  domain: string;
}

/** A label as text, which takes a fraction of the memory that its metadata does as objects. */
export interface PackedLabel {
  /** The key of its entry. */
  key: string;
  json: string;
}

export interface NewPage extends PageAddress {
  role: PageRole;
  depth: number;
  state: Extract<PageState, "open" | "held" | "listed" | "failed" | "covered">;
  /** The key of the page that found it. The commit sets it. */
  linkedFrom?: string | undefined;
  /** A batch may list one URL several times, under different labels. */
  label?: PackedLabel | undefined;
}

export interface LeasedPage extends PageAddress {
  jobId: string;
  engine: Engine;
  /** It stays when the page goes back to plain HTTP, so that the page is not sent to the browser again. */
  browserReason: BrowserReason | null;
  role: PageRole;
  depth: number;
  /** The URL of the page or the sitemap that found it. */
  linkedFrom: string | null;
  attempt: number;
  failures: number;
  crashes: number;
  redirects: number;
  movedTo: string | null;
  escalated: boolean;
  suspicion: Suspicion | null;
  /** It has a result from an earlier run of the job, which this one replaces. */
  isRetry: boolean;
  /** These three are the job's, as they stood when the page was leased. */
  landedUrl: string | null;
  cookies: Cookie[];
  requeuedAtMs: number | null;
  /** When the server that gave the lease started. It changes in a failover, which may lose the last commits. */
  postgresStartMs: number;
}
