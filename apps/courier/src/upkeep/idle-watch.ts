import { setTimeout as sleep } from "node:timers/promises";
import { retentionMsOf } from "@longline/core";
import { OUTBOX_CHANNEL, type Runtime } from "@longline/pipeline";

const CHECK_EVERY_MS = 5_000;
const LONGEST_WAIT_MS = 60_000;

/**
 * While the cluster has nothing to do, one cheap query replaces those of all the routines. Gives a function that waits
 * while the cluster is idle, but for no more than a minute.
 */
export function watchIdleness(
  { store, queue, settings }: Runtime<"recovery">,
  stopping: AbortSignal,
): () => Promise<void> {
  let idle: (PromiseWithResolvers<void> & { since: number }) | undefined;

  function end(): void {
    idle?.resolve();
    idle = undefined;
  }

  async function watch(): Promise<void> {
    const stopListening = queue.signals.listen(OUTBOX_CHANNEL, end);
    while (!stopping.aborted) {
      const isIdle = await store.recovery.isIdle(retentionMsOf(settings)).catch(() => false);
      if (!isIdle || (idle && performance.now() - idle.since > LONGEST_WAIT_MS)) end();
      else idle ??= { ...Promise.withResolvers<void>(), since: performance.now() };
      await sleep(CHECK_EVERY_MS, undefined, { signal: stopping }).catch(() => {});
    }
    stopListening();
    end();
  }

  void watch();
  return async () => idle?.promise;
}
