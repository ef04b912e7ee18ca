const KEPT_MS = 2_000;
const MAX_WAIT_MS = 2_000;

/**
 * Lets all gauges and scrapers share one reading for a moment. One that fails or is late gives undefined, and no
 * other starts while it is under way, so a struggling store is not asked again and again.
 */
export function shareReading<Reading>(
  read: () => Promise<Reading>,
  onError: (error: unknown) => void,
): () => Promise<Reading | undefined> {
  let answer: Promise<Reading | undefined> | undefined;
  let staleAt = 0;

  return () => {
    if (answer && performance.now() < staleAt) return answer;
    const { promise, resolve } = Promise.withResolvers<Reading | undefined>();
    const timer = setTimeout(resolve, MAX_WAIT_MS, undefined).unref();
    answer = promise;
    staleAt = Number.POSITIVE_INFINITY;
    void read()
      .catch((error: unknown) => void onError(error))
      .then((reading) => {
        clearTimeout(timer);
        resolve(reading);
        answer = Promise.resolve(reading);
        staleAt = performance.now() + KEPT_MS;
      });
    return promise;
  };
}
