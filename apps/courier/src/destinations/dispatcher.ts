import { isOutage, LonglineError } from "@longline/core";
import {
  createStorage,
  LeaseLost,
  OUTBOX_CHANNEL,
  type Runtime,
  type Stoppable,
  startLeasedWork,
} from "@longline/pipeline";
import type { LeasedDestination } from "@longline/store";
import { probeDelayMs } from "../webhooks/backoff.ts";
import { createPartBuilder } from "./part-builder.ts";
import { writeFiles } from "./write-files.ts";

// Each may have a part waiting in a temporary file. Neither one bucket nor those that fail can take all the places.
const MOST = { atOnce: 64, perBucket: 8, failing: 32 };
// A job with much to write then lets the others of its bucket go first.
const KEPT_MS = 10_000;
const OUR_FAULT = "The server could not make a file. Its log has the cause.";

/** Leases the destinations that may have something to write, and writes it. */
export function startDestinations(
  runtime: Runtime<"destinations">,
  { stopping, whileIdle }: { stopping: AbortSignal; whileIdle(): Promise<void> },
): Stoppable {
  const { store, settings, queue, metrics, log, logFailure } = runtime;
  const storage = createStorage(settings);
  const builder = createPartBuilder(runtime);
  const held = new Set<LeasedDestination>();

  /** Shows the failure to the job's caller. Resolves to the back-off. */
  async function onFailure(leased: LeasedDestination, cause: unknown): Promise<number> {
    const isExpected = cause instanceof LonglineError;
    if (!isExpected || isOutage(cause)) logFailure("writing to destinations", cause);
    const error = isExpected ? cause.message : OUR_FAULT;
    const giveUpAfterMs = settings.destinationRetryHours * 3_600_000;
    const isAbandoned = await store.destinations.recordFailure(leased, { error, giveUpAfterMs });
    metrics.destinationFailures.inc();
    const about = { jobId: leased.jobId, reason: error };
    if (isAbandoned) {
      log.warn(about, "destination was given up");
      queue.signals.send(OUTBOX_CHANNEL);
    } else if (leased.failures === 0) log.warn(about, "destination is failing");
    return probeDelayMs(leased, 0);
  }

  const worker = startLeasedWork<LeasedDestination>(runtime, {
    activity: "writing to destinations",
    mostAtOnce: MOST.atOnce,
    leastGapMs: 40,
    pollMs: 500,
    beforeTake: whileIdle,
    take: (count) => store.destinations.leaseDestinations({ ...MOST, count, held: [...held] }),
    renew: store.destinations.renewDestinations,
    async run(leased, signal) {
      const takenAt = performance.now();
      const shouldHandBack = () => stopping.aborted || performance.now() - takenAt > KEPT_MS;
      held.add(leased);
      try {
        const isUpToDate = await writeFiles({ runtime, storage, builder, shouldHandBack, signal }, leased);
        return isUpToDate ? undefined : { delayMs: 0 };
      } catch (error) {
        if (signal.aborted || error instanceof LeaseLost) throw error;
        return { delayMs: await onFailure(leased, error) };
      } finally {
        held.delete(leased);
      }
    },
    handBack: (leased, { delayMs }) => store.destinations.releaseDestination(leased, delayMs),
  });

  return {
    async stop() {
      await worker.stop();
      await Promise.all([storage.close(), builder.close()]);
    },
  };
}
