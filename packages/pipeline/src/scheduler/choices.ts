import type { StoredJob } from "@longline/store";
import { createFairQueue } from "../runtime/fair-queue.ts";
import type { Budgets } from "./budgets.ts";
import { LANES_PER_READ } from "./lane-finder.ts";
import type { ActiveJob, ActiveLane } from "./types.ts";
import { createWaitingLines } from "./waiting-lines.ts";

/** What the worker is to do next. */
export type Choice = { kind: "look"; job: ActiveJob } | { kind: "start"; lane: ActiveLane; isCalled: boolean };

export type Choices = ReturnType<typeof createChoices>;

interface Deps {
  budgets: Budgets;
  /** The most domains that one job may have requests on. */
  laneWindow: number;
  /** There may be something new to choose. */
  onChange(): void;
}

// With fewer lanes than this to go on with, a job looks for more.
const FEW_LANES = 96;
// Lanes that wait beyond this many are forgotten, and found again by a later pass.
const MOST_LANES_OF_A_JOB = 8_192;
const LARGE_JOB_PAGES = 1_000;

export const isLargeJob = ({ openPages }: StoredJob): boolean => openPages > LARGE_JOB_PAGES;
export const startableLanes = ({ startable }: ActiveJob): ActiveLane[] => startable.flatMap((lanes) => [...lanes]);
export const countStartable = ({ startable: [a, b, c] }: ActiveJob): number => a.size + b.size + c.size;
export const holdsNothing = ({ requests, aside, buffer, idleSlots }: ActiveLane): boolean =>
  requests + aside + buffer.leased() + idleSlots.length === 0;

/** Such a lane is not likely to get more pages, as a crawl's or a small job's domain is. */
export const isDoneInLargeBatch = ({ facts: { job }, buffer }: ActiveLane): boolean =>
  job.kind === "batch" && job.openPages > LANES_PER_READ && buffer.available() === 0;

/**
 * Decides which page starts next: of the teams with room, the one with the fewest requests; of its jobs, the same; of
 * that job's lanes, one that no limit holds back. It does no I/O.
 */
export function createChoices({ budgets, laneWindow, onChange }: Deps) {
  const jobs = createFairQueue<ActiveJob>(budgets.requests);
  // A job that has no room for requests still looks, so that other workers can be told what it has.
  const looking = createFairQueue<ActiveJob>(budgets.starting);
  const lines = createWaitingLines<ActiveLane>((lane) => review(lane));

  const needsLanes = (job: ActiveJob) =>
    !job.isLooking && (!job.facts || job.finder.hasMore()) && countStartable(job) + job.capped.size < FEW_LANES;

  /** Call it after any change to a job. */
  function reviewJob(job: ActiveJob): void {
    const isAwake = !job.isOver && job.restsUntilMs === 0;
    jobs[isAwake && countStartable(job) > 0 ? "add" : "delete"](job.owner, job);
    looking[isAwake && needsLanes(job) ? "add" : "delete"](job.owner, job);
    onChange();
  }

  /** Call it after any change to a lane. */
  function review(lane: ActiveLane): void {
    const { job, buffer, idleSlots } = lane;
    const hasPages = !job.isOver && buffer.available() > lane.asking;
    const wantsRequest = hasPages && lane.requests < lane.width;
    // One that is asking stays where it is, as a refusal must not cost it its place.
    if (!wantsRequest && (lane.asking === 0 || lines.isCalled(lane))) lines.leave(lane);
    const line = lines.lineOf(lane);
    const isHeld = line !== undefined && !lines.isCalled(lane);

    const rank = idleSlots.length > 0 || lines.isCalled(lane) ? 0 : buffer.leased() > 0 ? 1 : 2;
    const isStartable = wantsRequest && (!isHeld || idleSlots.length > 0);
    for (const [index, lanes] of job.startable.entries()) toggle(lanes, lane, isStartable && index === rank);
    toggle(job.capped, lane, isHeld && !line.endsWith(lane.domain));
    toggle(job.inUse, lane, lane.requests > 0);

    if (holdsNothing(lane) && (!hasPages || (isHeld && job.lanes.size > MOST_LANES_OF_A_JOB))) forget(lane);
    reviewJob(job);
  }

  function forget(lane: ActiveLane): void {
    const { job } = lane;
    if (job.lanes.get(lane.domain) === lane) job.lanes.delete(lane.domain);
    for (const lanes of [...job.startable, job.capped]) lanes.delete(lane);
    lines.leave(lane);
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
    const job = choice ? undefined : looking.take(budgets.mayLook);
    return choice ?? (job && { kind: "look", job });
  }

  function nextStart(): Choice | undefined {
    for (let job = jobs.next(budgets.mayStart); job; job = jobs.next(budgets.mayStart)) {
      if (looking.has(job.owner, job)) return { kind: "look", job };
      const lane = nextLane(job);
      if (!lane) {
        jobs.delete(job.owner, job);
        continue;
      }
      // It goes to the back, so that a job's domains take turns.
      for (const lanes of job.startable) lanes.delete(lane);
      if (lane.idleSlots.length > 0) return { kind: "start", lane, isCalled: false };
      if (lines.isCalled(lane)) {
        lines.answerCall(lane);
        return { kind: "start", lane, isCalled: true };
      }
      const line = lines.find(lane.limitNames);
      if (line === undefined) return { kind: "start", lane, isCalled: false };
      lines.join(line, lane);
      review(lane);
    }
    return undefined;
  }

  return { lines, review, reviewJob, forget, next, isWaitingForRoom: (job: ActiveJob) => jobs.has(job.owner, job) };
}

function toggle<Item>(set: Set<Item>, item: Item, isIn: boolean): void {
  if (isIn) set.add(item);
  else set.delete(item);
}
