import { PAGE_SIZE, pathOf, submission, waitFor } from "./calls.js";
const monitorPath = (id) => pathOf("/v2/monitor", "a monitor", id);
const checkPath = (id, checkId) => pathOf(`${monitorPath(id)}/checks`, "a check", checkId);
function queryOf({ status, pageSize = PAGE_SIZE }, start) {
    return `?${new URLSearchParams({ ...(status && { status }), ...start, limit: String(pageSize) })}`;
}
/** Pages, sites and searches that the cluster checks on a schedule. */
export class Monitors {
    #transport;
    constructor(transport) {
        this.#transport = transport;
    }
    async create(monitor, options = {}) {
        return this.#data(submission("/v2/monitor", monitor, options));
    }
    /** The team's monitors, newest first. */
    list(options = {}) {
        return this.#items("/v2/monitor", options);
    }
    async get(id, { signal } = {}) {
        return this.#data({ path: monitorPath(id), signal });
    }
    /** `targets` replaces them all. */
    async update(id, changes, { signal } = {}) {
        return this.#data({ method: "PATCH", path: monitorPath(id), body: JSON.stringify(changes), signal });
    }
    async delete(id, { signal } = {}) {
        await this.#transport.fields({ method: "DELETE", path: monitorPath(id), erases: true, signal });
    }
    /** Starts a check and does not wait for it. Throws `ConflictError` while another runs. */
    async run(id, options = {}) {
        return this.#data(submission(`${monitorPath(id)}/run`, {}, options));
    }
    /** A monitor's checks without their pages, newest first. */
    async *checks(id, options = {}) {
        yield* this.#items(`${monitorPath(id)}/checks`, options);
    }
    /** A check with all the pages that it has so far, or those of one `status`. */
    async getCheck(id, checkId, options = {}) {
        const all = [];
        for (;;) {
            // The offset is counted here, because the URL in `next` may name a host that this client cannot reach.
            const path = checkPath(id, checkId) + queryOf(options, { skip: String(all.length) });
            const call = { path, signal: options.signal };
            const { pages, next, ...check } = await this.#data(call);
            all.push(...pages);
            if (!next)
                return { ...check, pages: all };
        }
    }
    /** Resolves when the check has ended, however it did. It comes without its pages. */
    waitForCheck(id, checkId, options = {}) {
        const read = async (signal) => {
            // Skipping every page keeps a poll small.
            const path = `${checkPath(id, checkId)}?skip=${2 ** 31 - 1}&limit=1`;
            const { pages: _, ...check } = await this.#data({ path, signal });
            return check;
        };
        return waitFor(`Check ${checkId}`, read, options);
    }
    async #data(call) {
        return (await this.#transport.request(call)).data;
    }
    /** Only an empty page marks the end, as the gateway may give fewer than it is asked for. */
    async *#items(path, options) {
        // An item that is created meanwhile pushes one that was already listed onto the next page.
        const listed = new Set();
        for (let offset = 0;;) {
            const query = queryOf(options, { offset: String(offset) });
            const items = await this.#data({ path: path + query, signal: options.signal });
            if (items.length === 0)
                return;
            yield* items.filter(({ id }) => !listed.has(id));
            for (const { id } of items)
                listed.add(id);
            offset += items.length;
        }
    }
}
