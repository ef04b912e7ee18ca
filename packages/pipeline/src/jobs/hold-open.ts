import type { Runtime } from "../runtime/runtime.ts";
import { wakeWorkers } from "../runtime/wake.ts";

const LEASES_PER_HOLD = 4;

/** Keeps a batch from completing while more URLs are uploaded, by delaying one of its pages until the upload ends. */
export function holdOpen(runtime: Runtime<"jobs">) {
  const { store, settings, logFailure } = runtime;
  const leaseMs = settings.leaseSeconds * 1_000;
  const holdMs = leaseMs * LEASES_PER_HOLD;
  let held: { id: string; key: string } | undefined;
  let renewing: Promise<void> | undefined;

  async function renew(): Promise<void> {
    if (held && !(await store.jobs.keepOpen(held.id, held.key, holdMs))) held = undefined;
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
    wantedMs: () => (held ? undefined : holdMs),
    note(id: string, key: string | undefined): void {
      if (key) held = { id, key };
    },
    /** It never throws: a hold that is not released lapses. */
    async release(): Promise<void> {
      clearInterval(timer);
      await renewing;
      if (!held) return;
      await store.jobs.letFinish(held.id, held.key).then(
        (ready) => wakeWorkers(runtime, ready),
        (error: unknown) => logFailure("releasing a batch", error),
      );
    },
  };
}
