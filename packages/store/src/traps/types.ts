import type { TrapKind } from "@longline/core";
import type { NewPage, PageAddress } from "../frontier/page.ts";

/** What a page's `<head>` and headers ask of crawlers. */
export interface PageTags {
  /** Only if it is another URL. */
  canonical?: string;
  noindex?: true;
  nofollow?: true;
}

/** Among a claim's digests, it stands for that of any original that could be read. */
export const ANY_DIGEST = "*";

/** A page names another as canonical. It is a copy only if their content agrees. */
export interface CopyClaim {
  original: Pick<PageAddress, "key" | "url">;
  /** The original has one of these if it is the same. */
  digests: string[];
  /** The same for all pages that have this text and name this original. */
  mark: string;
  /** The page has no link to the original. */
  isOnlyNamed?: boolean;
}

/** What a page gives. It is barren if all of it has been seen in its family. */
export interface Yield {
  /** For each thing, the marks of its spellings. It is new if none of them has been seen. */
  marks: string[][];
  /** Noted for other pages, but no sign that this one is new. */
  alsoSeen?: string[];
  /** If it is barren, it has nothing of its own. Otherwise it may be a record that differs only in its number or date. */
  isSure: boolean;
  /** The whole text. Having seen it makes sure. */
  exactMark?: string;
  /** The one of `marks` that stands for a list's items. */
  linksMark?: string;
  /** It counts as barren whatever it gives, as a page with random text never is. */
  isBeyondReason?: boolean;
}

export interface SuspectLink extends NewPage {
  kind: TrapKind;
  family: string;
}

export interface TrapEvidence extends Yield {
  kind: TrapKind;
  family: string;
  /** The page whose relative link this one repeats. It has one of the digests if this is the same page again. */
  above?: { key: string; digests: string[] };
}

export interface FamilyState {
  /** Barren pages in a row. A doubtful one counts as a fraction. */
  barren: number;
  /** Pages that have brought new items. */
  lists: number;
}

/** What a crawl's row holds about its copies and traps. Null until it has met one. */
export interface TrapState {
  /** Rows in `suspect_links`, `waiting_copies` and `crawl_marks`. */
  suspects: number;
  waiting: number;
  marks: number;
  /** The least depth among the suspects. */
  shallowest?: number | undefined;
  /** The families that were met last, oldest first. */
  families: Record<string, FamilyState>;
  /** How many suspects in a row have come out alike: above 0 if they gave something new, below 0 if not. */
  streak: number;
  /** How many more empty pages of calendars give a document. */
  emptyDates: number;
  /** What the start page names as canonical. */
  start?: Pick<CopyClaim, "original" | "digests">;
}
