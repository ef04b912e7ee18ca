import type { Runtime } from "../runtime/runtime.ts";
import { wakeWorkers } from "../runtime/wake.ts";

const DELAY_IN_LEASES = 4;

/** Keeps a batch from completing while more URLs are uploaded, by delaying one of its pages until the upload ends. */
export function keepBatchOpen(runtime: Runtime<"jobs">) {
  const { store, settings, logFailure } = runtime;
  const leaseMs = settings.leaseSeconds * 1_000;
  const keepOpenMs = leaseMs * DELAY_IN_LEASES;
  let delayed: { id: string; key: string } | undefined;
  let renewing: Promise<void> | undefined;

  async function renew(): Promise<void> {
    if (delayed && !(await store.jobs.keepOpen(delayed.id, delayed.key, keepOpenMs))) delayed = undefined;
  }
  const timer = setInterval(() => {
    renewing ??= renew()
      .catch((error: unknown) => logFailure("holding a batch open", error))
      .finally(() => {
        renewing = undefined;
      });
  }, leaseMs);

  return {
    /** For how long the next chunk should delay one of its pages. Undefined while a page is already delayed. */
    wantedMs: () => (delayed ? undefined : keepOpenMs),
    note(id: string, key: string | undefined): void {
      if (key) delayed = { id, key };
    },
    /** It never throws: if this fails, the delay runs out by itself. */
    async release(): Promise<void> {
      clearInterval(timer);
      await renewing;
      if (!delayed) return;
      await store.jobs.letFinish(delayed.id, delayed.key).then(
        (ready) => wakeWorkers(runtime, ready),
        (error: unknown) => logFailure("releasing a batch", error),
      );
    },
  };
}
