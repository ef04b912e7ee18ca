import type { Series } from "./job-types.ts";
import type { Transport } from "./transport.ts";
import type { CallOptions } from "./types.ts";
type GonePage = {
    url: string;
    goneAt: string;
};
/** What `onlyChanged` remembers. */
export declare class SeriesStore {
    #private;
    constructor(transport: Transport);
    list({ signal, pageSize }?: CallOptions & {
        pageSize?: number;
    }): AsyncGenerator<Series, void>;
    /** The pages that any crawl of the series found gone, and that have not come back. `since` is in ISO 8601. */
    gone(name: string, { signal, since, pageSize }?: CallOptions & {
        since?: string | undefined;
        pageSize?: number;
    }): AsyncGenerator<GonePage, void>;
    /** Forgets a series, so that its next run gives every page. */
    delete(name: string, { signal }?: CallOptions): Promise<void>;
}
export {};
