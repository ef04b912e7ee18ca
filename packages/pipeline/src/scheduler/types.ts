import type { Lane, ReadyWork } from "@longline/core";
import type { WakeUp } from "@longline/queue";
import type { DomainRange, LeasedPage, Outcome, StoredJob } from "@longline/store";
import type { PageOrder, Visited } from "../page/types.ts";
import type { Permit } from "../politeness/permit.ts";
import type { Report } from "../runtime/log.ts";
import type { TeamRules } from "../runtime/rules.ts";
import type { Owner } from "../runtime/shares.ts";
import type { LaneFinder } from "./lane-finder.ts";
import type { LeaseBuffer } from "./lease-buffer.ts";

/** A job and its team's rules, as a worker last read them. */
export interface JobFacts {
  job: StoredJob;
  rules: TeamRules;
}

/** All that the scheduler does outside itself. */
export interface Outside {
  /** Nothing for a job that has ended. */
  readJob(owner: Owner): Promise<StoredJob | undefined>;
  rulesOf(teamId: string): Promise<TeamRules>;
  findLanes(owner: Owner, range: DomainRange, limit: number): Promise<Lane[]>;
  pickDomain(owner: Owner): Promise<string | undefined>;
  lease(owner: Owner, lanes: Lane[]): Promise<LeasedPage[]>;
  /** For leased pages that are going to be visited. */
  foresee(owner: Owner, job: StoredJob, pages: LeasedPage[]): void;
  /** How many of the job's requests a domain allows at once. */
  widthOf(facts: JobFacts, domain: string): number;
  openPermit(facts: JobFacts, domain: string): Permit;
  /** Visits the page, and hands its outcome over to be committed. */
  visit(order: PageOrder): Promise<Pick<Visited, "laneWaitMs">>;
  /** The same for a page that is not visited. */
  settle(owner: Owner, outcome: Outcome): void;
  hurryCommit(owner: Owner): void;
  markStuck(owner: Owner, pages: LeasedPage[]): Promise<ReadyWork[]>;
  /** These two never throw. */
  wakeWorkers(work: ReadyWork[]): Promise<void>;
  sendWakeUps(wakeUps: WakeUp[]): Promise<void>;
  /** Whether the event loop has had next to no idle time of late. */
  isBusy(): boolean;
  countRefusal(): void;
  report: Report;
}

/** A job that this worker serves. */
export interface ActiveJob {
  owner: Owner;
  /** What woke the worker for it. */
  wakeUp: WakeUp;
  /** Missing until the job has been read. */
  facts?: JobFacts;
  finder: LaneFinder;
  isLooking: boolean;
  lanes: Map<string, ActiveLane>;
  /** Lanes that could start a page now: those with a slot, those with leased pages, and the rest. */
  startable: [Set<ActiveLane>, Set<ActiveLane>, Set<ActiveLane>];
  /** Lanes that wait for their job's or team's limit, as any further lane would. */
  capped: Set<ActiveLane>;
  /** Lanes with a request. */
  inUse: Set<ActiveLane>;
  pages: Set<RunningPage>;
  /** Until these two are 0, it may yet have work. */
  leases: number;
  backOffs: number;
  /** How long its pages take to load, on a moving average. */
  usualLoadMs: number;
  offeredAtMs: number;
  /** Set when a store has failed it, until the next try. */
  restsUntilMs: number;
  isFailing: boolean;
  isOver: boolean;
}

export interface ActiveLane {
  owner: Owner;
  job: ActiveJob;
  facts: JobFacts;
  domain: string;
  limitNames: string[];
  buffer: LeaseBuffer;
  width: number;
  /** Starting or loading, and those of them that have no page yet. */
  requests: number;
  asking: number;
  /** Pages that stand aside, and may come back. */
  aside: number;
  idleSlots: Slot[];
  /** Since when it has found every slot taken. */
  fullSinceMs: number | null;
}

/** A permit, which serves one request after another. */
export interface Slot {
  permit: Permit;
  takenAtMs: number;
  renewedAtMs: number;
}

export interface RunningPage {
  page: LeasedPage;
  controller: AbortController;
  /** Null once it has loaded. */
  loadingSinceMs: number | null;
  isStuck: boolean;
  isAside: boolean;
}
