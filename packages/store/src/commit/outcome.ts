import type { Failure, MapLink } from "@longline/core";
import type { LeasedPage, NewPage, PageAddress } from "../frontier/page.ts";
import type { PackedDocument } from "../results/packing.ts";

export type Verdict =
  | { kind: "document"; document: PackedDocument }
  /** A map visited the page. */
  | { kind: "visited"; link: MapLink }
  | { kind: "failed"; failure: Failure }
  | { kind: "skipped" }
  /** Back into the frontier: after a failed attempt, or merely to wait, perhaps halfway through its redirects. */
  | { kind: "again"; delayMs: number; failed: boolean; move?: { url: string; domain: string; redirects: number } };

/** What became of a leased page. */
export interface Outcome {
  page: LeasedPage;
  verdict: Verdict;
  /** In a crawl or a map, the other page that this one redirected to. */
  destination?: PageAddress;
  /** From a start page: where it led. */
  landedUrl?: string;
  /** Links and sitemaps. The `failed` ones are those that robots.txt forbids. */
  found?: NewPage[];
}
