/** A semaphore with two queues. The urgent one is always served first. */
export function createSlots(size: number) {
  const urgent = new Set<() => void>();
  const ordinary = new Set<() => void>();
  let free = size;

  return {
    async take(isUrgent: boolean, signal: AbortSignal): Promise<void> {
      signal.throwIfAborted();
      if (free > 0) {
        free--;
        return;
      }
      const queue = isUrgent ? urgent : ordinary;
      await new Promise<void>((resolve, reject) => {
        function grant(): void {
          queue.delete(grant);
          signal.removeEventListener("abort", leave);
          resolve();
        }
        function leave(): void {
          queue.delete(grant);
          reject(signal.reason);
        }
        queue.add(grant);
        signal.addEventListener("abort", leave, { once: true });
      });
    },

    waiting: () => urgent.size + ordinary.size,

    give(): void {
      const [grant] = urgent.size > 0 ? urgent : ordinary;
      if (grant) grant();
      else free++;
    },
  };
}
