import { jobPath } from "./calls.js";
import { unlessOutdated } from "./outdated.js";
export const listDestinations = async ({ request }, { signal }) => (await request({ path: "/v1/destinations", signal })).data;
/** The buckets and folders that jobs write their results to. */
export class Destinations {
    #transport;
    constructor(transport) {
        this.#transport = transport;
    }
    /** Those that the operator has set up for this team, which a job may name. */
    list(options = {}) {
        return unlessOutdated("write to a destination", listDestinations(this.#transport, options));
    }
    /** Tries a job's failing or abandoned destination again, with new `keys` if they are given. */
    retry(jobId, { keys, signal } = {}) {
        return this.#change(jobId, { method: "PATCH", body: JSON.stringify(keys ?? {}), signal });
    }
    /** Gives a job's destination up, and erases its keys. The job goes on. */
    abandon(jobId, { signal } = {}) {
        return this.#change(jobId, { method: "DELETE", signal });
    }
    async #change(jobId, call) {
        return (await this.#transport.request({ ...call, path: `${jobPath(jobId)}/destination` })).data;
    }
}
