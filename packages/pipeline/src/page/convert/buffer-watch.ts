import type { Worker } from "node:worker_threads";

const CHECK_EVERY_MS = 100;

/**
 * A thread's heap limit does not count buffers, and a small PDF can inflate to gigabytes of them.
 * This ends a thread whose buffers pass `maxBytes`, even one that never yields.
 */
export function createBufferWatch(threads: () => Worker[], maxBytes: number) {
  const checking = new WeakSet<Worker>();
  let timer: NodeJS.Timeout | undefined;
  let watchers = 0;
  let unclaimed = 0;

  async function check(thread: Worker): Promise<void> {
    if (checking.has(thread)) return;
    checking.add(thread);
    // It rejects for a thread that has not started, or has just ended.
    const statistics = await thread.getHeapStatistics().catch(() => undefined);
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

    /** For a task whose thread died: whether that was this watch's doing. */
    claimEnded(): boolean {
      if (unclaimed === 0) return false;
      unclaimed -= 1;
      return true;
    },
  };
}
