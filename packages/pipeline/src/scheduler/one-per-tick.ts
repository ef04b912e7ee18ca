import { createFairQueue } from "../runtime/fair-queue.ts";
import type { Owner, Shares } from "../runtime/shares.ts";

/**
 * Lets one page begin in each iteration of the event loop. A busy loop then starts fewer pages and its iterations stay
 * short, which keeps scrapes quick: one needs some twenty iterations. On an idle loop this adds no delay.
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
