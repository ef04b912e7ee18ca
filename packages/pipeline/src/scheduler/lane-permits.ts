import { AGAIN } from "../page/early-ends.ts";
import { type Choices, countStartable, isDoneInLargeBatch } from "./choices.ts";
import type { ActiveLane, LanePermit, SchedulerIo } from "./types.ts";

export type LanePermits = ReturnType<typeof createLanePermits>;

// A permit is reused for its lane's next pages, which saves most calls to Redis. After this long it is freed for others.
const LONGEST_REUSE_MS = 1_000;
// Pages that were leased ahead are handed back after this long, so that a slow lane does not keep them from other
// workers.
const LONGEST_LEASED_AHEAD_MS = 2_000;

/** Manages what a worker's lanes hold between two requests: idle permits, and pages that were leased ahead. */
export function createLanePermits(io: SchedulerIo, { waitQueues, updateLane }: Choices) {
  const all = new Set<LanePermit>();
  /** Lanes that have idle permits or leased pages. */
  const holding = new Set<ActiveLane>();
  const closing = new Set<Promise<void>>();

  /** It never throws: a slot that is not given up lapses. */
  async function leave({ permit }: LanePermit, returning: boolean): Promise<void> {
    const left = await permit.release(returning).catch((error: unknown) => io.logFailure("leaving a slot", error));
    for (const { name, waitMs } of left ?? []) {
      if (waitMs > 0) waitQueues.block(name, { waitMs, forSlot: true });
      else waitQueues.slotFreed(name);
    }
  }

  function close(held: LanePermit, returning: boolean): Promise<void> {
    all.delete(held);
    return leave(held, returning);
  }

  function release(lane: ActiveLane, isOver: boolean): void {
    for (const held of lane.idlePermits.splice(0)) {
      const closed = close(held, false).finally(() => closing.delete(closed));
      closing.add(closed);
    }
    if (isOver || lane.buffer.ageMs() > LONGEST_LEASED_AHEAD_MS) {
      for (const page of lane.buffer.clear()) io.queueCommit(lane.owner, { page, verdict: AGAIN });
    }
    if (lane.buffer.leased() === 0) holding.delete(lane);
    updateLane(lane);
  }

  function open(lane: ActiveLane): LanePermit {
    const now = performance.now();
    const held = { permit: io.openPermit(lane.facts, lane.domain), takenAtMs: now, renewedAtMs: now };
    all.add(held);
    return held;
  }

  return {
    leave,
    close,
    open,
    take: (lane: ActiveLane): LanePermit => lane.idlePermits.pop() ?? open(lane),

    /** Whether the lane will use the permit again at once. An idle one could keep another lane from starting. */
    mayReuse({ job, buffer, acquiring, limitNames, owner }: ActiveLane, held: LanePermit): boolean {
      if (job.isOver || owner.isScrape || buffer.available() <= acquiring || !held.permit.hasSlot()) return false;
      if (performance.now() - held.takenAtMs > LONGEST_REUSE_MS || waitQueues.waitsForTime(limitNames)) return false;
      return buffer.leased() > 0 || job.lanes.size === 1 || countStartable(job) === 0;
    },

    /** Whether this worker will ask for the permit's limits again at once. */
    isWantedAgain: ({ job, buffer, acquiring, limitNames }: ActiveLane): boolean =>
      buffer.available() > acquiring || countStartable(job) > 0 || waitQueues.find(limitNames) !== undefined,

    /** Whether nobody here needs the permit's slots. They can then be freed a moment later, in one write with others. */
    mayReleaseLater(lane: ActiveLane): boolean {
      const { job, rules } = lane.facts;
      const isCapped = job.spec.maxConcurrency !== null || rules.team.maxConcurrentPages !== null;
      const hasOtherWork = countStartable(lane.job) > 0 || lane.job.finder.hasMore();
      return (
        isDoneInLargeBatch(lane) && !lane.job.isOver && hasOtherWork && !isCapped && !waitQueues.find(lane.limitNames)
      );
    },

    keepIdle(lane: ActiveLane, held: LanePermit): void {
      lane.idlePermits.push(held);
      holding.add(lane);
    },

    /** Call it once a lane may have leased pages, or used them up. */
    watch(lane: ActiveLane): void {
      if (lane.job.isOver || (lane.idlePermits.length > 0 && lane.buffer.available() === 0))
        release(lane, lane.job.isOver);
      else if (lane.buffer.leased() > 0) holding.add(lane);
    },

    /** Releases idle permits, and the pages that lanes have kept too long, or whose job is over. */
    releaseUnused(): void {
      for (const lane of holding) release(lane, lane.job.isOver);
    },

    renew(olderThanMs: number): void {
      const now = performance.now();
      for (const held of all) {
        if (now - held.renewedAtMs < olderThanMs) continue;
        held.renewedAtMs = now;
        held.permit.keepSlots().catch((error: unknown) => io.logFailure("renewing slots", error));
      }
    },

    allClosed: () => Promise.all(closing),
  };
}
