import type { BucketKeys, DestinationState, NamedDestination } from "./job-types.ts";
import type { Transport } from "./transport.ts";
import type { CallOptions } from "./types.ts";
export declare const listDestinations: ({ request }: Transport, { signal }: CallOptions) => Promise<NamedDestination[]>;
/** The buckets and folders that jobs write their results to. */
export declare class Destinations {
    #private;
    constructor(transport: Transport);
    /** Those that the operator has set up for this team, which a job may name. */
    list(options?: CallOptions): Promise<NamedDestination[]>;
    /** Tries a job's failing or abandoned destination again, with new `keys` if they are given. */
    retry(jobId: string, { keys, signal }?: CallOptions & {
        keys?: BucketKeys | undefined;
    }): Promise<DestinationState>;
    /** Gives a job's destination up, and erases its keys. The job goes on. */
    abandon(jobId: string, { signal }?: CallOptions): Promise<DestinationState>;
}
