import { AGAIN } from "../page/outcomes.ts";
import { type Choices, countStartable, isDoneInLargeBatch } from "./choices.ts";
import type { ActiveLane, Outside, Slot } from "./types.ts";

export type Slots = ReturnType<typeof createSlots>;

// A slot serves its lane's next pages, which spares Redis most calls. After this long, others get their chance.
const LONGEST_STAY_MS = 1_000;
// Pages that were leased ahead are not kept from other workers, or from a scrape, when their lane slows down.
const LONGEST_LEASED_AHEAD_MS = 2_000;

/** Looks after the slots that a worker's lanes have, and after what they hold between two requests. */
export function createSlots(outside: Outside, { lines, review }: Choices) {
  const all = new Set<Slot>();
  /** Lanes that have idle slots or leased pages. */
  const holding = new Set<ActiveLane>();
  const closing = new Set<Promise<void>>();

  /** It never throws: a slot that is not given up lapses. */
  async function leave({ permit }: Slot, returning: boolean): Promise<void> {
    const left = await permit.release(returning).catch((error: unknown) => outside.report("leaving a slot", error));
    for (const { name, waitMs } of left ?? []) {
      if (waitMs > 0) lines.close(name, { waitMs, forSlot: true });
      else lines.slotFreed(name);
    }
  }

  function close(slot: Slot, returning: boolean): Promise<void> {
    all.delete(slot);
    return leave(slot, returning);
  }

  function release(lane: ActiveLane, isOver: boolean): void {
    for (const slot of lane.idleSlots.splice(0)) {
      const closed = close(slot, false).finally(() => closing.delete(closed));
      closing.add(closed);
    }
    if (isOver || lane.buffer.ageMs() > LONGEST_LEASED_AHEAD_MS) {
      for (const page of lane.buffer.clear()) outside.settle(lane.owner, { page, verdict: AGAIN });
    }
    if (lane.buffer.leased() === 0) holding.delete(lane);
    review(lane);
  }

  return {
    leave,
    close,

    take(lane: ActiveLane): Slot {
      const now = performance.now();
      const slot = lane.idleSlots.pop() ?? {
        permit: outside.openPermit(lane.facts, lane.domain),
        takenAtMs: now,
        renewedAtMs: now,
      };
      all.add(slot);
      return slot;
    },

    /** Whether the slot is about to be used again. Otherwise it could keep another lane from starting. */
    mayStay({ job, buffer, asking, limitNames, owner }: ActiveLane, slot: Slot): boolean {
      if (job.isOver || owner.isScrape || buffer.available() <= asking || !slot.permit.hasSlot()) return false;
      if (performance.now() - slot.takenAtMs > LONGEST_STAY_MS || lines.waitsForTime(limitNames)) return false;
      return buffer.leased() > 0 || job.lanes.size === 1 || countStartable(job) === 0;
    },

    /** Whether this worker will ask for the slot's limits again at once. */
    isWantedAgain: ({ job, buffer, asking, limitNames }: ActiveLane): boolean =>
      buffer.available() > asking || countStartable(job) > 0 || lines.find(limitNames) !== undefined,

    /** Whether nobody here needs the slot. It may then be given up with others in one write, a moment later. */
    mayLinger(lane: ActiveLane): boolean {
      const { job, rules } = lane.facts;
      const isCapped = job.spec.maxConcurrency !== null || rules.team.maxConcurrentPages !== null;
      const hasOtherWork = countStartable(lane.job) > 0 || lane.job.finder.hasMore();
      return isDoneInLargeBatch(lane) && !lane.job.isOver && hasOtherWork && !isCapped && !lines.find(lane.limitNames);
    },

    keepIdle(lane: ActiveLane, slot: Slot): void {
      lane.idleSlots.push(slot);
      holding.add(lane);
    },

    /** Call it once a lane may have leased pages, or used them up. */
    watch(lane: ActiveLane): void {
      if (lane.job.isOver || (lane.idleSlots.length > 0 && lane.buffer.available() === 0))
        release(lane, lane.job.isOver);
      else if (lane.buffer.leased() > 0) holding.add(lane);
    },

    /** Gives up idle slots, and the pages that lanes have kept too long, or whose job is over. */
    releaseUnused(): void {
      for (const lane of holding) release(lane, lane.job.isOver);
    },

    renew(olderThanMs: number): void {
      const now = performance.now();
      for (const slot of all) {
        if (now - slot.renewedAtMs < olderThanMs) continue;
        slot.renewedAtMs = now;
        slot.permit.keepSlots().catch((error: unknown) => outside.report("renewing slots", error));
      }
    },

    allClosed: () => Promise.all(closing),
  };
}
