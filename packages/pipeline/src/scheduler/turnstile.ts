const PAGES_PER_TICK = 1;

/**
 * Lets a few of a job's pages begin in each round of the event loop. However many turns are ready, a round then stays
 * short, and a waiting caller's scrape, which needs some twenty rounds, is not held up. An idle loop turns at once.
 */
export function createTurnstile(): () => Promise<void> {
  const waiting: (() => void)[] = [];

  function tick(): void {
    for (const pass of waiting.splice(0, PAGES_PER_TICK)) pass();
    if (waiting.length > 0) setImmediate(tick);
  }

  return () =>
    new Promise((pass) => {
      if (waiting.push(pass) === 1) setImmediate(tick);
    });
}
