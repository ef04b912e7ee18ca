import type { Asset, Cookie, Engine, Failure, MapLink, PageAnswer, Skip } from "@longline/core";
import type { CacheWrite } from "../cache/entries.ts";
import type { BrowserReason, LeasedPage, NewPage, PageAddress } from "../frontier/page.ts";
import type { PackedDocument } from "../results/packing.ts";
import type { Sighting } from "../series/sightings.ts";
import type { CopyClaim, SuspectLink, TrapEvidence } from "../traps/types.ts";

export type Verdict =
  | { kind: "document"; document: PackedDocument; assets?: (Asset & { id: string })[]; cache?: CacheWrite }
  /** The page is as it was in the job's series. */
  | { kind: "unchanged"; statusCode: number; contentHash: string }
  /** A map visited the page. */
  | { kind: "visited"; link: MapLink }
  | { kind: "failed"; failure: Failure }
  /**
   * No result. With `skip`, the page is counted among those that its crawl left out. `failed` marks a sitemap or a start
   * page that was wanted for its links, and could not be read.
   */
  | { kind: "skipped"; skip?: Skip | undefined; failed?: boolean }
  /** Back into the frontier: after a failed attempt, or merely to wait or to be tried in another way. */
  | {
      kind: "again";
      delayMs: number;
      failed: boolean;
      /** The next attempt resumes at this point in the redirects. */
      move?: { url: string; domain: string; redirects: number };
      /** The page is sent to the browser, or back to plain HTTP. */
      engine?: Engine;
      /** Null gives the page another try in the browser. */
      browserReason?: BrowserReason | null;
      /** The page goes through the stealth proxies from now on. */
      escalate?: boolean;
      /** Its crawl should not wait for it before going deeper. */
      stuck?: boolean;
    };

export interface PageVerdict {
  page: Pick<PageAddress, "key" | "url">;
  verdict: Verdict;
  sightings?: Sighting[] | undefined;
}

/** A URL that a crawl or a map leaves out. */
export interface SkippedUrl extends Skip, Pick<NewPage, "url" | "linkedFrom"> {
  /** Its key in the frontier, if it may get there in another way. It then no longer counts. */
  key?: string;
}

/** What became of a leased page. */
export interface VisitRecord {
  page: LeasedPage;
  verdict: Verdict;
  /** In a crawl or a map, the other page that this one redirected to. */
  destination?: PageAddress | undefined;
  /** From a start page: where it led. */
  landedUrl?: string;
  /** In a crawl or a map: where it was read, if that is not its URL, and what it answered. */
  finalUrl?: string | undefined;
  answer?: PageAnswer | undefined;
  /** Why a sitemap that the site should have could not be read. */
  sitemapFault?: string | undefined;
  /** Links and sitemaps. The `failed` ones are those that robots.txt forbids. */
  found?: NewPage[] | undefined;
  /** The links that are not followed. */
  skips?: SkippedUrl[];
  /** It is a sitemap with entries, or a start page that lists the pages to crawl. */
  isList?: boolean;
  /** From a sitemap's place: where else to look, if it was the last to be read and none has been found. */
  guesses?: NewPage[];
  /** Its URL gave no page, though another spelling of it might. */
  isDead?: boolean;
  /** In a crawl or a map: the start of its content's hash, and the signs that it is a copy or part of a trap. */
  digest?: string;
  copy?: CopyClaim;
  trap?: TrapEvidence;
  /** The links that may lead into a trap. They are not among `found`. */
  suspects?: SuspectLink[];
  /** It redirected to the home page, as many sites do with a URL that they do not know. */
  ledHome?: boolean;
  /** The cookies that a crawl's site set or changed. */
  cookies?: Cookie[];
  /** What it tells the job's series. */
  sightings?: Sighting[] | undefined;
  /** In a crawl of a series: why pages behind this one may have been missed. */
  gap?: string | undefined;
  fetchedBytes?: number;
  /** How long the page had a tab. */
  browserMs?: number | undefined;
}
