import type { Lane, ReadyWork } from "@longline/core";
import type { WakeUp } from "@longline/queue";
import type { DomainRange, LeasedPage, StoredJob, VisitRecord } from "@longline/store";
import type { VisitInput, VisitResult } from "../page/types.ts";
import type { Permit } from "../politeness/permit.ts";
import type { LogFailure } from "../runtime/log.ts";
import type { PauseWatch } from "../runtime/pause-watch.ts";
import type { TeamRules } from "../runtime/rules.ts";
import type { Owner } from "../runtime/shares.ts";
import type { LaneFinder } from "./lane-finder.ts";
import type { LeaseBuffer } from "./lease-buffer.ts";

/** A job and its team's rules, as a worker last read them. */
export interface JobFacts {
  job: StoredJob;
  rules: TeamRules;
}

/** All the I/O that the scheduler does. Its unit tests replace this. */
export interface SchedulerIo {
  /** Nothing for a job that has ended or is paused. */
  readJob(owner: Owner): Promise<StoredJob | undefined>;
  watchPause: PauseWatch["watch"];
  rulesOf(teamId: string): Promise<TeamRules>;
  findLanes(owner: Owner, range: DomainRange, limit: number): Promise<Lane[]>;
  pickDomain(owner: Owner): Promise<string | undefined>;
  lease(owner: Owner, lanes: Lane[]): Promise<LeasedPage[]>;
  /** Starts the look-ups that leased pages will need when they are visited. */
  prefetch(owner: Owner, job: StoredJob, pages: LeasedPage[]): void;
  /** How many of the job's requests a domain allows at once. */
  maxRequestsOn(facts: JobFacts, domain: string): number;
  openPermit(facts: JobFacts, domain: string): Permit;
  /** Visits the page, and queues its record for a commit. */
  visit(input: VisitInput): Promise<Pick<VisitResult, "laneWaitMs">>;
  /** Queues the record of a page that is not visited. */
  queueCommit(owner: Owner, record: VisitRecord): void;
  flushCommit(owner: Owner): void;
  markStuck(owner: Owner, pages: LeasedPage[]): Promise<ReadyWork[]>;
  /** These two never throw. */
  wakeWorkers(work: ReadyWork[]): Promise<void>;
  sendWakeUps(wakeUps: WakeUp[]): Promise<void>;
  /** Whether the event loop has had next to no idle time of late. */
  isBusy(): boolean;
  countRefusal(): void;
  logFailure: LogFailure;
}

/** A job that this worker serves. */
export interface ActiveJob {
  owner: Owner;
  /** What woke the worker for it. */
  wakeUp: WakeUp;
  /** The job as it is stored, and its rules. Missing until they have been read. */
  facts?: JobFacts;
  finder: LaneFinder;
  isScanning: boolean;
  lanes: Map<string, ActiveLane>;
  /** Lanes that could start a page now, in order of preference. See `RANK` in choices.ts. */
  startable: [Set<ActiveLane>, Set<ActiveLane>, Set<ActiveLane>];
  /** Lanes that wait for their job's or team's limit. Scanning for more lanes would not help then. */
  capped: Set<ActiveLane>;
  /** Lanes with a request. */
  inUse: Set<ActiveLane>;
  pages: Set<RunningPage>;
  /** Its leased pages, and its pages in a short back-off. The job is kept until both are 0. */
  leases: number;
  backOffs: number;
  /** How long its pages take to load, on a moving average. */
  usualLoadMs: number;
  offeredAtMs: number;
  /** After a failed call to a store, the job starts nothing until then. */
  restsUntilMs: number;
  isFailing: boolean;
  isOver: boolean;
  /** Aborted when its caller pauses it. Once resumed, it is served as a new `ActiveJob`. */
  pause: AbortController;
  stopWatchingPause?(): void;
}

export interface ActiveLane {
  owner: Owner;
  job: ActiveJob;
  facts: JobFacts;
  domain: string;
  limitNames: string[];
  buffer: LeaseBuffer;
  maxRequests: number;
  /** Its pages that are starting or loading, and how many of those are still getting their token and lease. */
  requests: number;
  acquiring: number;
  /** Its pages in `waitWithoutSlot`, which may go on to make a request. */
  waitingPages: number;
  idlePermits: LanePermit[];
  /** Since when it has found every slot taken. */
  fullSinceMs: number | null;
}

/** A permit that a lane holds, and may reuse for several pages. */
export interface LanePermit {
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
  isWaiting: boolean;
}
