import { pathOf, submission, waitFor } from "./calls.js";
import { ConflictError } from "./errors.js";
const extractPath = (id) => pathOf("/v2/extract", "an extract job", id);
/** Jobs that read one set of data from several pages. */
export class Extracts {
    #transport;
    constructor(transport) {
        this.#transport = transport;
    }
    async start(request, options = {}) {
        return this.#transport.fields(submission("/v2/extract", request, options));
    }
    async get(id, { signal } = {}) {
        return this.#transport.fields({ path: extractPath(id), signal });
    }
    /** Resolves when the job has completed, failed or been cancelled: look at its `status`. */
    wait(id, options = {}) {
        return waitFor(`Extract job ${id}`, (signal) => this.get(id, { signal }), options);
    }
    /** Cancelling twice is no error, but cancelling one that ended otherwise is. */
    async cancel(id, { signal } = {}) {
        try {
            await this.#transport.fields({ method: "DELETE", path: extractPath(id), signal });
        }
        catch (error) {
            // The answer to an earlier attempt may have been lost.
            if (!(error instanceof ConflictError) || (await this.get(id, { signal })).status !== "cancelled")
                throw error;
        }
    }
}
