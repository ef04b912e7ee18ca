import type { StoredJob } from "@longline/store";
import { createFairQueue } from "../runtime/fair-queue.ts";
import type { Budgets } from "./budgets.ts";
import { LANES_PER_READ } from "./lane-finder.ts";
import type { ActiveJob, ActiveLane } from "./types.ts";
import { createWaitQueues } from "./wait-queues.ts";

/** What the worker does next: read more of a job's lanes, or start a page. `hasTurn` if it is first in a wait queue. */
type Choice = { kind: "scan"; job: ActiveJob } | { kind: "start"; lane: ActiveLane; hasTurn: boolean };

export type Choices = ReturnType<typeof createChoices>;

interface Deps {
  budgets: Budgets;
  /** The most domains that one job may have requests on. */
  laneWindow: number;
  /** There may be something new to choose. */
  onChange(): void;
}

// A job with fewer lanes than this to choose from scans for more.
const FEW_LANES = 96;
// Waiting lanes beyond this many are forgotten, and a later scan finds them again.
const MOST_LANES_OF_A_JOB = 8_192;
const LARGE_JOB_PAGES = 1_000;

/** Lanes that already hold something go first, so that it does not lie unused. A lane's turn in its queue counts too. */
const RANK = { hasPermit: 0, hasLeasedPages: 1, hasNothing: 2 };

export const isLargeJob = ({ openPages }: StoredJob): boolean => openPages > LARGE_JOB_PAGES;
export const startableLanes = ({ startable }: ActiveJob): ActiveLane[] => startable.flatMap((lanes) => [...lanes]);
export const countStartable = ({ startable: [a, b, c] }: ActiveJob): number => a.size + b.size + c.size;
export const holdsNothing = ({ requests, waitingPages, buffer, idlePermits }: ActiveLane): boolean =>
  requests + waitingPages + buffer.leased() + idlePermits.length === 0;

/** An empty lane of a large batch is unlikely to get more pages. One of a crawl or a small job may well. */
export const isDoneInLargeBatch = ({ facts: { job }, buffer }: ActiveLane): boolean =>
  job.kind === "batch" && job.openPages > LANES_PER_READ && buffer.available() === 0;

/**
 * Decides which page starts next: of the teams with room, the one with the fewest requests; of its jobs, the same; of
 * that job's lanes, one that no limit holds back. It does no I/O.
 */
export function createChoices({ budgets, laneWindow, onChange }: Deps) {
  const jobs = createFairQueue<ActiveJob>(budgets.requests);
  // A job that has no room for requests still scans, so that other workers can be told what it has.
  const scanning = createFairQueue<ActiveJob>(budgets.starting);
  const waitQueues = createWaitQueues<ActiveLane>((lane) => updateLane(lane));

  const needsLanes = (job: ActiveJob) =>
    !job.isScanning && (!job.facts || job.finder.hasMore()) && countStartable(job) + job.capped.size < FEW_LANES;

  /** Call it after any change to a job. */
  function updateJob(job: ActiveJob): void {
    const isActive = !job.isOver && job.restsUntilMs === 0;
    jobs[isActive && countStartable(job) > 0 ? "add" : "delete"](job.owner, job);
    scanning[isActive && needsLanes(job) ? "add" : "delete"](job.owner, job);
    onChange();
  }

  /** Call it after any change to a lane. */
  function updateLane(lane: ActiveLane): void {
    const { job, buffer, idlePermits } = lane;
    const hasPages = !job.isOver && buffer.available() > lane.acquiring;
    const wantsRequest = hasPages && lane.requests < lane.maxRequests;
    // A lane that is asking for a token stays in its wait queue, so that a refusal does not cost it its place.
    if (!wantsRequest && (lane.acquiring === 0 || waitQueues.hasTurn(lane))) waitQueues.leave(lane);
    const limitName = waitQueues.queueOf(lane);
    const isQueued = limitName !== undefined && !waitQueues.hasTurn(lane);

    const isFirst = idlePermits.length > 0 || waitQueues.hasTurn(lane);
    const rank = isFirst ? RANK.hasPermit : buffer.leased() > 0 ? RANK.hasLeasedPages : RANK.hasNothing;
    const isStartable = wantsRequest && (!isQueued || idlePermits.length > 0);
    for (const [index, lanes] of job.startable.entries()) toggle(lanes, lane, isStartable && index === rank);
    toggle(job.capped, lane, isQueued && !limitName.endsWith(lane.domain));
    toggle(job.inUse, lane, lane.requests > 0);

    if (holdsNothing(lane) && (!hasPages || (isQueued && job.lanes.size > MOST_LANES_OF_A_JOB))) forget(lane);
    updateJob(job);
  }

  function forget(lane: ActiveLane): void {
    const { job } = lane;
    if (job.lanes.get(lane.domain) === lane) job.lanes.delete(lane.domain);
    for (const lanes of [...job.startable, job.capped]) lanes.delete(lane);
    waitQueues.leave(lane);
  }

  function nextLane({ startable, inUse }: ActiveJob): ActiveLane | undefined {
    for (const lanes of startable) {
      for (const lane of lanes) if (inUse.size < laneWindow || inUse.has(lane)) return lane;
    }
    return undefined;
  }

  /** Nothing when no job has both work and room. */
  function next(): Choice | undefined {
    const choice = nextStart();
    const job = choice ? undefined : scanning.take(budgets.mayScan);
    return choice ?? (job && { kind: "scan", job });
  }

  function nextStart(): Choice | undefined {
    for (let job = jobs.next(budgets.mayStart); job; job = jobs.next(budgets.mayStart)) {
      if (scanning.has(job.owner, job)) return { kind: "scan", job };
      const lane = nextLane(job);
      if (!lane) {
        jobs.delete(job.owner, job);
        continue;
      }
      // It goes to the back, so that a job's domains take turns.
      for (const lanes of job.startable) lanes.delete(lane);
      if (lane.idlePermits.length > 0) return { kind: "start", lane, hasTurn: false };
      if (waitQueues.hasTurn(lane)) {
        waitQueues.takeTurn(lane);
        return { kind: "start", lane, hasTurn: true };
      }
      const limitName = waitQueues.find(lane.limitNames);
      if (limitName === undefined) return { kind: "start", lane, hasTurn: false };
      waitQueues.join(limitName, lane);
      updateLane(lane);
    }
    return undefined;
  }

  return {
    waitQueues,
    updateLane,
    updateJob,
    forget,
    next,
    isWaitingForRoom: (job: ActiveJob) => jobs.has(job.owner, job),
  };
}

function toggle<Item>(set: Set<Item>, item: Item, isIn: boolean): void {
  if (isIn) set.add(item);
  else set.delete(item);
}
