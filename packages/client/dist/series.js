/** What `onlyChanged` remembers. */
export class SeriesStore {
    #transport;
    constructor(transport) {
        this.#transport = transport;
    }
    async list({ signal } = {}) {
        return (await this.#transport.request({ path: "/v1/series", signal })).data;
    }
    /** Forgets a series, so that its next run gives every page. */
    async delete(name, { signal } = {}) {
        if (typeof name !== "string" || /^\.{0,2}$/.test(name))
            throw new TypeError("name must be a series' name.");
        const path = `/v1/series/${encodeURIComponent(name)}`;
        await this.#transport.fields({ method: "DELETE", path, erases: true, signal });
    }
}
