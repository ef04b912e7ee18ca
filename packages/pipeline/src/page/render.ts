import type { Check } from "@longline/convert";
import type { ActionResults, Asset, BrowserOptions, Cookie, LonglineError } from "@longline/core";
import type { Owner } from "../runtime/shares.ts";

/** An answer that the HTTP client has read and decoded. */
export interface Fetched {
  status: number;
  headers: Record<string, string | undefined>;
  body: Buffer;
}

export interface RenderRequest {
  /** Tabs are shared by team, then by job. */
  owner: Owner;
  url: URL;
  options: BrowserOptions;
  /** Renders with the same key belong to one job, and may share a context. No others may. */
  sessionKey: string;
  /** Nothing else will be rendered under this key, as for a scrape. */
  isOnlyPage: boolean;
  /** The caller's. Only the site of `credentialsFor` may see `Cookie`, `Authorization` or a custom header. */
  headers: Record<string, string>;
  credentialsFor: URL;
  /** What the crawl's earlier pages were given, by either engine. */
  cookies: Cookie[];
  /** All of the page's traffic goes through it. */
  proxy: URL | undefined;
  skipTlsVerification: boolean;
  /** The answer to `url`, decoded, when the browser is not to ask for it. It needs a `sessionKey` of its own. */
  fetched?: Fetched;
  /** Beside `fetched`, it is offered each further request of the page. With no answer, the browser asks by itself. */
  fetchInstead?(request: { url: URL; method: string; headers: Record<string, string> }): Promise<Fetched | undefined>;
  /** Called once the page has its tab, which may be after a long wait. False postpones the page. */
  mayLoadNow?(): Promise<boolean>;
  /** Asked of every page and frame that the tab is sent to. */
  mayVisit?(url: URL): boolean;
  /** Whether robots.txt lets a frame be read. */
  mayReadFrame?(url: URL): Promise<boolean>;
  /** The longest `html`, in bytes. */
  maxBytes: number;
  /** For loading, from when the page has its tab. A page that has content by then is returned, with a warning. */
  timeoutMs: number;
  /** For a caller who waits: it also ends the wait for a tab and a browser, and cuts `timeoutMs` short. */
  deadlineAt: Date | null;
  signal: AbortSignal;
  /** Without it, a check is read like any other page. */
  checks?: {
    judge(page: ShownPage): Promise<Check | undefined>;
    /** Plain HTTP has met a block or a check here. */
    isExpected: boolean;
    /** False once the site's checks are known not to end. */
    waits: boolean;
    /** Called at the end, if a check was expected or met. */
    onEntry(entry: SiteEntry): void;
  };
}

export type ShownPage = Pick<RenderedPage, "url" | "status" | "headers" | "html">;

/** How the browser fared at a site's block or check. */
export interface SiteEntry {
  /** Where it ended. */
  url: URL;
  status: number;
  /** What it did not get past. */
  stuckAt: Check | undefined;
  wasChecked: boolean;
  /** How many documents the tab showed on the way. */
  documents: number;
  userAgent: string;
  /** All that it holds, but the caller's. */
  cookies: Cookie[];
  /** The whole file, if that is what it was sent for and was given. */
  robotsTxt?: Buffer | undefined;
}

export interface RenderedPage {
  kind: "page";
  /** Where redirects, scripts and actions ended. */
  url: URL;
  status: number;
  /** Of the last main document, with names in lower case. */
  headers: Record<string, string | undefined>;
  /** The live DOM, with shadow roots, frames and opened tabs written in place, and with `BROWSER_MARK`s. */
  html: string;
  /** The URLs of the frames that `html` may hold. */
  renderedFrames?: string[];
  /** Those that the site set or changed, never the caller's own. */
  cookies: Cookie[];
  screenshot?: Asset;
  actions?: ActionResults<Asset>;
  warnings: string[];
}

/**
 * Loads a page in a browser. `file` says that the URL is a download or no HTML, for plain HTTP to fetch.
 * `refused` says that the browser could not take the server's answer, which plain HTTP may forgive.
 * Failures are `LonglineError`s with the codes that HTTP would give; an abort throws its reason.
 */
export type Render = (
  request: RenderRequest,
) => Promise<RenderedPage | { kind: "file" } | { kind: "putOff" } | { kind: "refused"; failure: LonglineError }>;
