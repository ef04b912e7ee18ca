import { createFairQueue, type FairQueue } from "../runtime/fair-queue.ts";
import type { Owner } from "../runtime/shares.ts";

/**
 * Lanes that the same limit holds back wait in one queue, by team and then by job. When the wait is over, only the
 * first gets a turn to ask Redis again, and the next only if that one got through. So Redis is asked about once a
 * token.
 */
interface WaitQueues<Item> {
  /** Nobody gets a turn before `waitMs` is over, unless the queue waits `forSlot` and a slot is freed. */
  block(name: string, wait: { waitMs: number; forSlot?: boolean | undefined }): void;
  /** The first of these names that has a queue. */
  find(names: string[]): string | undefined;
  /** Whether one of these queues waits for time to pass, and not merely for a slot. */
  waitsForTime(names: string[]): boolean;
  /** The first in the queue keeps its place. */
  join(name: string, item: Item): void;
  leave(item: Item): void;
  queueOf(item: Item): string | undefined;
  hasTurn(item: Item): boolean;
  /** The item now asks Redis. Its queue does not move until the item leaves, or the queue is blocked again. */
  takeTurn(item: Item): void;
  slotFreed(name: string): void;
  size(): number;
}

interface WaitQueue<Item> {
  name: string;
  first: Item | undefined;
  others: FairQueue<Item>;
  isBlocked: boolean;
  forSlot: boolean;
  timer: NodeJS.Timeout | undefined;
}

// If the item does not take its turn within this time, as when its team has no room, the queue goes on without it.
const TURN_MS = 50;
// What a team has in flight elsewhere must not decide its share of one domain.
const EQUAL_SHARES = { ofJob: () => 0, ofTeam: () => 0 };

export function createWaitQueues<Item extends { owner: Owner }>(onTurn: (item: Item) => void): WaitQueues<Item> {
  const queues = new Map<string, WaitQueue<Item>>();
  const places = new Map<Item, WaitQueue<Item>>();
  const inTurn = new Set<Item>();

  function setTimer(queue: WaitQueue<Item>, ms: number, then: (queue: WaitQueue<Item>) => void): void {
    clearTimeout(queue.timer);
    queue.timer = setTimeout(then, ms, queue).unref();
  }

  function giveTurn(queue: WaitQueue<Item>): void {
    clearTimeout(queue.timer);
    queue.isBlocked = false;
    queue.first ??= queue.others.take();
    if (!queue.first) return void queues.delete(queue.name);
    setTimer(queue, TURN_MS, skipFirst);
    inTurn.add(queue.first);
    onTurn(queue.first);
  }

  function skipFirst(queue: WaitQueue<Item>): void {
    if (queue.first) places.delete(queue.first);
    queue.first = undefined;
    giveTurn(queue);
  }

  function leave(item: Item): void {
    const queue = places.get(item);
    places.delete(item);
    inTurn.delete(item);
    if (queue?.first !== item) return void queue?.others.delete(item.owner, item);
    queue.first = undefined;
    if (!queue.isBlocked) giveTurn(queue);
  }

  return {
    block(name, { waitMs, forSlot = false }) {
      const queue = queues.get(name) ?? {
        ...{ name, first: undefined, others: createFairQueue<Item>(EQUAL_SHARES) },
        ...{ isBlocked: true, forSlot, timer: undefined },
      };
      queues.set(name, Object.assign(queue, { isBlocked: true, forSlot }));
      if (queue.first) inTurn.delete(queue.first);
      // Node fires a timer at once if its delay is longer than this.
      setTimer(queue, Math.min(waitMs, 2 ** 31 - 1), giveTurn);
    },

    join(name, item) {
      const queue = queues.get(name);
      if (!queue || places.get(item) === queue) return;
      leave(item);
      places.set(item, queue);
      queue.others.add(item.owner, item);
    },

    takeTurn(item) {
      inTurn.delete(item);
      const queue = places.get(item);
      if (queue?.first === item && !queue.isBlocked) clearTimeout(queue.timer);
    },

    slotFreed(name) {
      const queue = queues.get(name);
      if (queue?.isBlocked && queue.forSlot) giveTurn(queue);
    },

    leave,
    find: (names) => (queues.size === 0 ? undefined : names.find((name) => queues.has(name))),
    waitsForTime: (names) => queues.size > 0 && names.some((name) => queues.get(name)?.forSlot === false),
    queueOf: (item) => places.get(item)?.name,
    hasTurn: (item) => inTurn.has(item),
    size: () => places.size,
  };
}
