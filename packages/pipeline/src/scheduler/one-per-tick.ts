import { createFairQueue } from "../runtime/fair-queue.ts";
import type { Owner, Shares } from "../runtime/shares.ts";

/**
 * Lets one page begin in each round of the event loop. A busy loop then starts fewer, its rounds stay short, and a
 * waiting caller's scrape, which needs some twenty rounds, is not held up. An idle loop turns at once.
 */
export function createOnePerTick(held: Shares): (owner: Owner) => Promise<void> {
  const waiting = createFairQueue<() => void>(held);

  function tick(): void {
    waiting.take()?.();
    if (waiting.size() > 0) setImmediate(tick);
  }

  return (owner) =>
    new Promise((begin) => {
      waiting.add(owner, begin);
      if (waiting.size() === 1) setImmediate(tick);
    });
}
