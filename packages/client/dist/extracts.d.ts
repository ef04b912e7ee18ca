import type { Extract, ExtractRequest, StartedExtract } from "./extract-types.ts";
import type { Transport } from "./transport.ts";
import type { CallOptions, ReadOptions, WaitOptions } from "./types.ts";
/** Jobs that read one set of data from several pages. */
export declare class Extracts {
    #private;
    constructor(transport: Transport);
    start(request: ExtractRequest, options?: ReadOptions): Promise<StartedExtract>;
    get<Data = unknown>(id: string, { signal }?: CallOptions): Promise<Extract<Data>>;
    /** Resolves when the job has completed, failed or been cancelled: look at its `status`. */
    wait<Data = unknown>(id: string, options?: WaitOptions<Extract<Data>>): Promise<Extract<Data>>;
    /** Cancelling twice is no error, but cancelling one that ended otherwise is. */
    cancel(id: string, { signal }?: CallOptions): Promise<void>;
}
