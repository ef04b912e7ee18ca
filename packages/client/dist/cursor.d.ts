import type { ResultFilter } from "./job-types.ts";
import type { JobRow } from "./types.ts";
/** A place in a job's results, from which another request can go on. */
export declare function createCursor({ outcome, search, after, skip }: ResultFilter & {
    skip?: number | undefined;
}): {
    isFiltered: boolean;
    skip: () => number;
    query: () => URLSearchParams;
    /** A retry takes results out of a filtered list, so a count would then pass over others. A sequence cannot. */
    pass({ sequence }: JobRow): void;
};
