// Timers fire at once when given more than this.
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export function requireAmounts(amounts: Record<string, number | undefined>): void {
  for (const [name, value] of Object.entries(amounts)) {
    if (value === undefined || (typeof value === "number" && value >= 0)) continue;
    throw new TypeError(`${name} must be a number that is 0 or more, not the ${typeof value} ${value}.`);
  }
}

export function sleep(delayMs: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const abort = () => {
      clearTimeout(timer);
      reject(signal?.reason);
    };
    const wake = () => {
      signal?.removeEventListener("abort", abort);
      resolve();
    };
    const timer = setTimeout(wake, Math.min(delayMs, LONGEST_TIMER_MS));
    signal?.addEventListener("abort", abort, { once: true });
  });
}

/** A signal that fires with `outer`, on `close()`, or when work under `watch()` takes longer than `limitMs`. */
export function createWatchdog(limitMs: number, reason: () => Error, outer?: AbortSignal) {
  outer?.throwIfAborted();
  const controller = new AbortController();
  const follow = () => controller.abort(outer?.reason);
  outer?.addEventListener("abort", follow, { once: true });
  let timer: ReturnType<typeof setTimeout> | undefined;
  let isWatching = false;
  function restart(): void {
    clearTimeout(timer);
    if (isWatching) timer = setTimeout(() => controller.abort(reason()), Math.min(limitMs, LONGEST_TIMER_MS));
  }
  return {
    signal: controller.signal,
    async watch<Value>(work: Promise<Value>): Promise<Value> {
      isWatching = true;
      restart();
      try {
        return await work;
      } finally {
        isWatching = false;
        clearTimeout(timer);
      }
    },
    /** The time that `work` takes is the caller's own, and the limit begins anew after it. */
    excuse<Value>(work: Promise<Value>): Promise<Value> {
      clearTimeout(timer);
      return work.finally(restart);
    },
    close(): void {
      outer?.removeEventListener("abort", follow);
      controller.abort();
    },
  };
}
