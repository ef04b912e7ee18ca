import type { Series } from "./job-types.ts";
import type { Transport } from "./transport.ts";
import type { CallOptions } from "./types.ts";
/** What `onlyChanged` remembers. */
export declare class SeriesStore {
    #private;
    constructor(transport: Transport);
    list({ signal }?: CallOptions): Promise<Series[]>;
    /** Forgets a series, so that its next run gives every page. */
    delete(name: string, { signal }?: CallOptions): Promise<void>;
}
