import { jobPath } from "./calls.ts";
import type { BucketKeys, DestinationState, NamedDestination } from "./job-types.ts";
import { unlessOutdated } from "./outdated.ts";
import type { Call, Transport } from "./transport.ts";
import type { CallOptions } from "./types.ts";

export const listDestinations = async ({ request }: Transport, { signal }: CallOptions) =>
  (await request<NamedDestination[]>({ path: "/v1/destinations", signal })).data;

/** The buckets and folders that jobs write their results to. */
export class Destinations {
  readonly #transport: Transport;

  constructor(transport: Transport) {
    this.#transport = transport;
  }

  /** Those that the operator has set up for this team, which a job may name. */
  list(options: CallOptions = {}): Promise<NamedDestination[]> {
    return unlessOutdated("write to a destination", listDestinations(this.#transport, options));
  }

  /** Tries a job's failing or abandoned destination again, with new `keys` if they are given. */
  retry(
    jobId: string,
    { keys, signal }: CallOptions & { keys?: BucketKeys | undefined } = {},
  ): Promise<DestinationState> {
    return this.#change(jobId, { method: "PATCH", body: JSON.stringify(keys ?? {}), signal });
  }

  /** Gives a job's destination up, and erases its keys. The job goes on. */
  abandon(jobId: string, { signal }: CallOptions = {}): Promise<DestinationState> {
    return this.#change(jobId, { method: "DELETE", signal });
  }

  async #change(jobId: string, call: Omit<Call, "path">): Promise<DestinationState> {
    return (await this.#transport.request<DestinationState>({ ...call, path: `${jobPath(jobId)}/destination` })).data;
  }
}
