/**
 * Lets `size` calls run at once, and the others in order. A long line is no outage, so a call gives up, with the
 * error from `stalled`, only when no other has ended for `stallMs`.
 */
export function createConnectionLine(size: number, stallMs: number, stalled: () => Error) {
  const waiting = new Set<PromiseWithResolvers<void> & { sinceMs: number }>();
  let free = size;
  let movedAtMs = 0;
  let isWatching = false;

  function rejectStalled(): void {
    for (const call of waiting) {
      const leftMs = Math.max(call.sinceMs, movedAtMs) + stallMs - performance.now();
      if (leftMs > 0) {
        setTimeout(rejectStalled, leftMs).unref();
        return;
      }
      waiting.delete(call);
      call.reject(stalled());
    }
    isWatching = false;
  }

  function wait(): Promise<void> {
    const call = { ...Promise.withResolvers<void>(), sinceMs: performance.now() };
    waiting.add(call);
    if (!isWatching) setTimeout(rejectStalled, stallMs).unref();
    isWatching = true;
    return call.promise;
  }

  /** A call that failed only frees its place. If all do, the line is not moving. */
  function pass(hasSucceeded: boolean): void {
    if (hasSucceeded) movedAtMs = performance.now();
    const [next] = waiting;
    if (!next) free++;
    else if (waiting.delete(next)) next.resolve();
  }

  return async function inLine<T>(call: () => Promise<T>): Promise<T> {
    if (free > 0) free--;
    else await wait();
    let hasSucceeded = false;
    try {
      const value = await call();
      hasSucceeded = true;
      return value;
    } finally {
      pass(hasSucceeded);
    }
  };
}
