import { setTimeout as sleep } from "node:timers/promises";
import { retentionMsOf } from "@longline/core";
import { OUTBOX_CHANNEL, type Runtime } from "@longline/pipeline";

const PULSE_MS = 5_000;
const LONGEST_LULL_MS = 60_000;

/**
 * While the cluster has nothing to do, one cheap question stands in for every chore's own. Gives a function that
 * resolves at once when there is work, and otherwise when some turns up or a minute has passed.
 */
export function watchForLulls({ store, queue, settings }: Runtime, stopping: AbortSignal): () => Promise<void> {
  let lull: (PromiseWithResolvers<void> & { since: number }) | undefined;

  function end(): void {
    lull?.resolve();
    lull = undefined;
  }

  async function watch(): Promise<void> {
    const stopListening = queue.signals.listen(OUTBOX_CHANNEL, end);
    while (!stopping.aborted) {
      const isIdle = await store.forScrapes.isIdle(retentionMsOf(settings)).catch(() => false);
      if (!isIdle || (lull && performance.now() - lull.since > LONGEST_LULL_MS)) end();
      else lull ??= { ...Promise.withResolvers<void>(), since: performance.now() };
      await sleep(PULSE_MS, undefined, { signal: stopping }).catch(() => {});
    }
    stopListening();
    end();
  }

  void watch();
  return async () => lull?.promise;
}
