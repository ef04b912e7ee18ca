import { createFairQueue, createShares, type Owner } from "@longline/pipeline";

/** A semaphore that serves the team with the fewest slots, and within it the job with the fewest. */
export function createSlots(size: number) {
  const held = createShares();
  const queue = createFairQueue<() => void>(held);

  function serve(): void {
    if (held.total() < size) queue.take()?.();
  }

  return {
    /** Resolves to the function that gives the slot back. */
    async take(owner: Owner, signal: AbortSignal): Promise<() => void> {
      signal.throwIfAborted();
      await new Promise<void>((resolve, reject) => {
        function grant(): void {
          signal.removeEventListener("abort", leave);
          held.add(owner, 1);
          resolve();
        }
        function leave(): void {
          queue.delete(owner, grant);
          reject(signal.reason);
        }
        signal.addEventListener("abort", leave, { once: true });
        queue.add(owner, grant);
        serve();
      });
      return () => {
        held.add(owner, -1);
        serve();
      };
    },

    waiting: queue.size,
  };
}
