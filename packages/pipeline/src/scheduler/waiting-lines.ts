import { createFairQueue, type FairQueue } from "../runtime/fair-queue.ts";
import type { Owner } from "../runtime/shares.ts";

/**
 * Lanes that one limit holds back wait in one line, by team and then by job. When its time comes only the first is
 * called to ask again, and the next only once that one got through. So Redis is asked about once for each token.
 */
export interface WaitingLines<Item> {
  /** Nobody is called before `waitMs` is over, unless the line is `forSlot` and a slot is freed. */
  close(name: string, wait: { waitMs: number; forSlot?: boolean | undefined }): void;
  /** The first of these names that has a line. */
  find(names: string[]): string | undefined;
  /** Whether one of these lines waits for time to pass, and not merely for a slot. */
  waitsForTime(names: string[]): boolean;
  /** The first in the line keeps its place. */
  join(name: string, item: Item): void;
  leave(item: Item): void;
  lineOf(item: Item): string | undefined;
  isCalled(item: Item): boolean;
  /** The called item now asks. Its line stands still until it leaves, or the line is closed again. */
  answerCall(item: Item): void;
  slotFreed(name: string): void;
  size(): number;
}

interface Line<Item> {
  name: string;
  first: Item | undefined;
  others: FairQueue<Item>;
  isClosed: boolean;
  forSlot: boolean;
  timer: NodeJS.Timeout | undefined;
}

// A called item whose team has no room may still ask later, but the line goes on without it.
const ANSWER_WITHIN_MS = 50;
// What a team has in flight elsewhere must not decide its share of one domain.
const IN_TURN = { ofJob: () => 0, ofTeam: () => 0 };

export function createWaitingLines<Item extends { owner: Owner }>(onCalled: (item: Item) => void): WaitingLines<Item> {
  const lines = new Map<string, Line<Item>>();
  const places = new Map<Item, Line<Item>>();
  const called = new Set<Item>();

  function setTimer(line: Line<Item>, ms: number, then: (line: Line<Item>) => void): void {
    clearTimeout(line.timer);
    line.timer = setTimeout(then, ms, line).unref();
  }

  function callFirst(line: Line<Item>): void {
    clearTimeout(line.timer);
    line.isClosed = false;
    line.first ??= line.others.take();
    if (!line.first) return void lines.delete(line.name);
    setTimer(line, ANSWER_WITHIN_MS, passOverFirst);
    called.add(line.first);
    onCalled(line.first);
  }

  function passOverFirst(line: Line<Item>): void {
    if (line.first) places.delete(line.first);
    line.first = undefined;
    callFirst(line);
  }

  function leave(item: Item): void {
    const line = places.get(item);
    places.delete(item);
    called.delete(item);
    if (line?.first !== item) return void line?.others.delete(item.owner, item);
    line.first = undefined;
    if (!line.isClosed) callFirst(line);
  }

  return {
    close(name, { waitMs, forSlot = false }) {
      const line = lines.get(name) ?? {
        ...{ name, first: undefined, others: createFairQueue<Item>(IN_TURN) },
        ...{ isClosed: true, forSlot, timer: undefined },
      };
      lines.set(name, Object.assign(line, { isClosed: true, forSlot }));
      if (line.first) called.delete(line.first);
      // A longer delay makes a timer fire at once.
      setTimer(line, Math.min(waitMs, 2 ** 31 - 1), callFirst);
    },

    join(name, item) {
      const line = lines.get(name);
      if (!line || places.get(item) === line) return;
      leave(item);
      places.set(item, line);
      line.others.add(item.owner, item);
    },

    answerCall(item) {
      called.delete(item);
      const line = places.get(item);
      if (line?.first === item && !line.isClosed) clearTimeout(line.timer);
    },

    slotFreed(name) {
      const line = lines.get(name);
      if (line?.isClosed && line.forSlot) callFirst(line);
    },

    leave,
    find: (names) => (lines.size === 0 ? undefined : names.find((name) => lines.has(name))),
    waitsForTime: (names) => lines.size > 0 && names.some((name) => lines.get(name)?.forSlot === false),
    lineOf: (item) => places.get(item)?.name,
    isCalled: (item) => called.has(item),
    size: () => places.size,
  };
}
