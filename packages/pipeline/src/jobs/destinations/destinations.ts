import { type BucketKeys, type DestinationStatus, type Job, LonglineError } from "@longline/core";
import type { Runtime } from "../../runtime/runtime.ts";
import { OUTBOX_CHANNEL } from "../../runtime/wake.ts";
import { checkWritable, namedFor } from "./check.ts";

export type Destinations = ReturnType<typeof createDestinations>;

const hasNone = () => new LonglineError("conflict", "The job has no destination.");

/** What a caller can ask about destinations, once a job has been accepted. */
export function createDestinations({ store, queue, settings }: Runtime<"destinations">) {
  return {
    offeredTo: (teamId: string) => namedFor(settings, teamId).map(({ name, format }) => ({ name, format })),

    /** Undefined, at no cost, for a job without a destination. */
    statusOf: async (job: Job): Promise<DestinationStatus | undefined> =>
      job.spec.hasDestination && store.destinations.readDestinationStatus(job),

    /** Checks the destination with new keys, or with the operator's, and has it tried again now. */
    async resume(
      job: Job,
      given: { [Name in keyof BucketKeys]?: string | undefined },
      warn: (message: string) => void,
    ): Promise<DestinationStatus> {
      const location = await store.destinations.readLocation(job.id);
      if (!location) throw hasNone();
      const { accessKeyId, secretAccessKey, sessionToken } = given;
      const keys = accessKeyId && secretAccessKey ? { accessKeyId, secretAccessKey, sessionToken } : null;
      if (location.name === null && !keys) {
        throw new LonglineError("invalid_request", "accessKeyId and secretAccessKey are required.");
      }
      if (location.name !== null && Object.keys(given).length > 0) {
        throw new LonglineError("invalid_request", `${location.name} has the operator's keys, and takes no others.`);
      }
      await checkWritable(settings, { ...location, keys }, job.id, warn);
      const status = await store.destinations.resumeDestination(job.id, keys);
      // Ends the couriers' idleness.
      queue.signals.send(OUTBOX_CHANNEL);
      return status;
    },

    async abandon(job: Job): Promise<DestinationStatus> {
      if (!job.spec.hasDestination) throw hasNone();
      const status = await store.destinations.abandonDestination(job.id);
      queue.signals.send(OUTBOX_CHANNEL);
      return status;
    },
  };
}
