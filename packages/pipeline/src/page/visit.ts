import type { LeasedPage, Outcome, StoredJob } from "@longline/store";
import type { HealthWatch } from "../politeness/health.ts";
import type { Permit } from "../politeness/permit.ts";
import type { TeamRules } from "../runtime/rules.ts";
import type { CacheSlot } from "./cache/page-cache.ts";
import type { Egress } from "./proxies.ts";

/** One attempt at one leased page. */
export interface Visit {
  job: StoredJob;
  page: LeasedPage;
  permit: Permit;
  rules: TeamRules;
  /** Aborted when the job is stopped or the worker must go. */
  signal: AbortSignal;
  /** Chosen as the attempt begins. */
  egress?: Egress;
  cached?: CacheSlot;
  health?: HealthWatch;
}

export interface Visited {
  outcome: Outcome;
  /** How long the page's lane can do nothing, usually 0. */
  laneWaitMs: number;
  onStored?(): void;
}

/** The next request may not be made yet. */
export interface Wait {
  kind: "wait";
  waitMs: number;
}
