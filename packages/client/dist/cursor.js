/** A place in a job's results, from which another request can go on. */
export function createCursor({ outcome, search, after, skip = 0 }) {
    if (outcome?.length === 0)
        throw new TypeError("outcome must name at least one outcome.");
    const isFiltered = outcome !== undefined || search !== undefined || after !== undefined;
    return {
        isFiltered,
        skip: () => skip,
        query: () => new URLSearchParams({
            ...(outcome && { outcome: outcome.join(",") }),
            ...(search !== undefined && { search }),
            ...(after !== undefined && { after: String(after) }),
            ...(skip !== 0 && { skip: String(skip) }),
        }),
        /** A retry takes results out of a filtered list, so a count would then pass over others. A sequence cannot. */
        pass({ sequence }) {
            if (isFiltered && typeof sequence === "number")
                [after, skip] = [sequence, 0];
            else
                skip += 1;
        },
    };
}
