import type { Check, Conversion, Source } from "@longline/convert";
import type { Skip } from "@longline/core";
import type { HttpResult } from "@longline/net";
import type { Sheet } from "@longline/queue";
import type { CacheEntry, CacheKey, LeasedPage, Pass, StoredJob, Validators, VisitRecord } from "@longline/store";
import type { HealthWatch } from "../politeness/health.ts";
import type { Wait } from "../politeness/pace.ts";
import type { Permit } from "../politeness/permit.ts";
import type { TeamRules } from "../runtime/rules.ts";
import type { Owner } from "../runtime/shares.ts";
import type { CacheUse } from "./cache/keys.ts";
import type { Reservation } from "./memory.ts";
import type { RenderedPage } from "./render.ts";
import type { SeriesView } from "./series/look-up.ts";
import type { Site } from "./site.ts";

/** What a page is given for one attempt. */
export interface VisitInput {
  job: StoredJob;
  owner: Owner;
  rules: TeamRules;
  page: LeasedPage;
  /** It has a token, unless the page is a scrape's. */
  permit: Permit;
  /** The job is a large batch, and has no other page ready on this domain. */
  isLastOfDomain: boolean;
  /** Aborted when the job is stopped or the worker must go. */
  signal: AbortSignal;
  /** Aborted when the job is paused. A request that has been sent goes on, but no other may start. */
  paused: AbortSignal;
  /** For a wait that may be long. Meanwhile the page has no slot, and takes none of its worker's room. */
  waitWithoutSlot<Result>(wait: () => Promise<Result>): Promise<Result>;
  /** The page's requests have ended, so its permit may pass to another. */
  onLoaded(): void;
  /** Gives a permit, with no slot yet, for requests after `onLoaded`. Call that again when they have ended. */
  loadMore(): Promise<Permit>;
}

/** One attempt at one leased page, with what its steps have found out so far. */
export interface Visit extends VisitInput {
  startedAt: number;
  memory: Reservation;
  health: HealthWatch;
  /** `spareBytes` are those of an answer that was loaded only to be compared. */
  usage: { browserMs: number; loadMs: number; spareBytes: number; browserFailure?: string };
  /** What was known of its site's scripts before it was fetched. */
  learnt?: Sheet;
  /** It has just been rendered, and that work would be lost if its plain request were put off. */
  isSecondLoad?: boolean;
  /** The URLs of the job and the page are as they are stored, with any login encrypted. */
  openLogin(url: string): string;
  cached?: CacheLookup | undefined;
  series?: SeriesView | undefined;
  egress?: Egress;
  /** Shared with the visit's copies. */
  checks: {
    /** What the page's requests are sent with, once a browser has been let into its site. */
    pass?: Pass | undefined;
    /** What the browser did not get past. */
    stuckAt?: Check | undefined;
    /** What becomes of the page, after a check in place of robots.txt. */
    detour?: VisitResult | undefined;
    hasTriedRobotsTxt?: boolean;
    /** What the browser was given for robots.txt, in case its pass does not open the file over plain HTTP. */
    robotsTxt?: { origin: string; body: Buffer } | undefined;
    /** Set when robots.txt stays behind a check whose status forbids the site. */
    robotsTxtFailure?: Error | undefined;
  };
  /** Set while the target of a refresh is loaded. */
  hop?: { timeoutMs: number };
}

/** Kept for the metrics, the cookies and the sitemaps, which need it even if a later step throws. */
export interface Seen {
  response?: Response;
  url?: URL;
  error?: unknown;
  /** Set once a start page has loaded, which fixes the crawl's scope. */
  site?: Site | null;
}

export interface VisitResult {
  record: VisitRecord;
  /** How long the job can make no request to the page's domain. */
  laneWaitMs?: number;
  onStored?(): void;
  /** Frees its memory. Call it after the commit, whether or not that stored it. */
  release?(): void;
}

/** What the cache has for a page. */
export interface CacheLookup {
  key: CacheKey;
  use: CacheUse;
  /** Missing when there is no entry, or none that this job can use. */
  entry?: CacheEntry;
  isFresh: boolean;
}

/** Which proxy one attempt at a page goes through. */
export interface Egress {
  /** Undefined only when no proxy is configured. */
  proxy: URL | undefined;
  pool: "basic" | "stealth";
  /** A block is worth one more try, through the stealth pool. */
  canEscalate: boolean;
  warning?: string;
}

export type Response = Extract<HttpResult, { kind: "response" }> & {
  /** What a browser made besides the HTML, when one was used. */
  rendered?: Pick<RenderedPage, "screenshot" | "actions">;
  warnings?: string[];
  /** For a 304 to the validators of the job's series: those validators. */
  confirms?: Validators;
  /** Set on an error or a sitemap. For any other answer, its conversion says. */
  check?: Check | undefined;
  /** The frames that are its content. */
  frames?: Source["frames"];
  /** The URLs of the frames that a browser has written into the body. */
  renderedFrames?: string[];
  /** Set if it was converted while it was loaded. */
  conversion?: Promise<Conversion> | undefined;
  /** For a plain answer that was rendered too: the links that this showed, or why it failed. */
  sample?: { links: string[]; failure?: string };
  /** Scripts add links to such pages, so no later crawl may rely on those in this HTML. */
  lacksLinks?: boolean;
  /** Why pages behind this one may have been missed. */
  gap?: string;
  /** The error status with which the site sent an app that then showed a page. */
  appStatus?: number;
};

/** The page is served from the cache. */
export interface Cached {
  kind: "cached";
  url: URL;
  key: CacheKey;
  entry: CacheEntry;
}

/** With `resume` when the wait came halfway through the page's redirects. */
export type Postponed = Wait & { resume?: { url: URL; redirects: number } };

export type Loaded =
  Response | Cached | Postponed | { kind: "outOfScope"; url?: URL | undefined; skip?: Skip | undefined };
