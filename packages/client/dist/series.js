import { pagesOf } from "./calls.js";
function seriesPath(name) {
    if (typeof name !== "string" || /^\.{0,2}$/.test(name))
        throw new TypeError("name must be a series' name.");
    return `/v1/series/${encodeURIComponent(name)}`;
}
/** What `onlyChanged` remembers. */
export class SeriesStore {
    #transport;
    constructor(transport) {
        this.#transport = transport;
    }
    async *list({ signal, pageSize } = {}) {
        for await (const { data } of pagesOf(this.#transport, { path: "/v1/series", signal }, {}, pageSize)) {
            yield* data;
        }
    }
    /** The pages that any crawl of the series found gone, and that have not come back. `since` is in ISO 8601. */
    async *gone(name, { signal, since, pageSize } = {}) {
        const query = new URLSearchParams({
            ...(since !== undefined && { since }),
            ...(pageSize && { limit: `${pageSize}` }),
        });
        for (let search = `?${query}`;;) {
            const call = { path: `${seriesPath(name)}/gone${search}`, signal };
            const { data, next } = await this.#transport.fields(call);
            yield* data;
            if (!next)
                return;
            // Only its query is taken, because `next` may name a host that this client cannot reach.
            search = new URL(next).search;
        }
    }
    /** Forgets a series, so that its next run gives every page. */
    async delete(name, { signal } = {}) {
        await this.#transport.fields({ method: "DELETE", path: seriesPath(name), erases: true, signal });
    }
}
