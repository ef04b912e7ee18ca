import type { Worker } from "node:worker_threads";
import { shrinkHeapIfGrown } from "./shrink-heap.ts";

const CHECK_EVERY_MS = 100;
const NEAR_LIMIT_SHARE = 0.6;

/**
 * A thread's heap limit does not count buffers, and a small PDF can inflate to gigabytes of them.
 * This ends a thread whose buffers pass `maxBytes`, even one that never yields.
 * And when a thread's heap nears that size, the main thread gives back its own garbage to make room.
 */
export function createBufferWatch(threads: () => Worker[], maxBytes: number) {
  const checking = new WeakSet<Worker>();
  const nearLimit = new WeakSet<Worker>();
  let timer: NodeJS.Timeout | undefined;
  let watchers = 0;
  let unclaimed = 0;

  function makeRoomFor(thread: Worker, heapBytes: number): void {
    if (heapBytes < maxBytes * NEAR_LIMIT_SHARE) nearLimit.delete(thread);
    else if (!nearLimit.has(thread)) {
      nearLimit.add(thread);
      shrinkHeapIfGrown();
    }
  }

  async function check(thread: Worker): Promise<void> {
    if (checking.has(thread)) return;
    checking.add(thread);
    // It rejects for a thread that has not started, or has just ended.
    const statistics = await thread.getHeapStatistics().catch(() => undefined);
    if (statistics) makeRoomFor(thread, statistics.total_physical_size);
    if (!statistics || statistics.external_memory <= maxBytes) return void checking.delete(thread);
    unclaimed += 1;
    await thread.terminate();
  }

  return {
    /** Watches until the function that it gives is called. */
    begin(): () => void {
      if (watchers++ === 0) timer = setInterval(() => threads().forEach(check), CHECK_EVERY_MS);
      return () => {
        if (--watchers > 0) return;
        clearInterval(timer);
        unclaimed = 0;
      };
    },

    /** For a conversion whose thread died: whether this watch ended the thread. */
    claimEnded(): boolean {
      if (unclaimed === 0) return false;
      unclaimed -= 1;
      return true;
    },
  };
}
