import { PAGE_SIZE, pathOf, submission, waitFor } from "./calls.js";
import { ConflictError } from "./errors.js";
import { Extracts } from "./extracts.js";
import { Monitors } from "./monitors.js";
import { streamEvents } from "./stream.js";
import { createTransport } from "./transport.js";
const jobPath = (id) => pathOf("/v1/jobs", "a job", id);
export class Longline {
    extracts;
    monitors;
    #transport;
    constructor(options) {
        this.#transport = createTransport(options);
        this.extracts = new Extracts(this.#transport);
        this.monitors = new Monitors(this.#transport);
    }
    async read(request, options = {}) {
        const { data } = await this.#transport.request(submission("/v1/read", request, options));
        return "mode" in data ? { kind: "job", data } : { kind: "scrape", data };
    }
    /** Scrapes one page into any formats, such as `json`, `summary` and `changeTracking`. */
    async scrape(request, options = {}) {
        const call = { ...submission("/v2/scrape", request, options), workMs: request.timeout };
        return (await this.#transport.request(call)).data;
    }
    async search(request, options = {}) {
        const call = { ...submission("/v2/search", request, options), workMs: request.timeout };
        return this.#transport.fields(call);
    }
    async getJob(id, { signal } = {}) {
        // Skipping every result keeps a poll small, and does not count as having read them.
        const path = `${jobPath(id)}?skip=${2 ** 31 - 1}&limit=1`;
        const { results: _, ...job } = (await this.#transport.request({ path, signal })).data;
        return job;
    }
    /** Resolves when the job has completed, failed or been cancelled: look at its `status`. */
    waitForJob(id, options = {}) {
        return waitFor(`Job ${id}`, (signal) => this.getJob(id, { signal }), options);
    }
    /** Every result stored so far, fetched a page at a time as you iterate. */
    async *results(id, options = {}) {
        const { signal, pageSize = PAGE_SIZE } = options;
        for await (const { results } of this.#pages(jobPath(id), {}, pageSize, signal))
            yield* results;
    }
    /** The team's batches and crawls, newest first. */
    async *jobs(options = {}) {
        const { signal, status, pageSize = PAGE_SIZE } = options;
        const filter = status ? { status: status.join(",") } : {};
        // A job that starts meanwhile pushes one that was listed onto the next page.
        const listed = new Set();
        for await (const jobs of this.#pages("/v1/jobs", filter, pageSize, signal)) {
            yield* jobs.filter(({ id }) => !listed.has(id));
            for (const { id } of jobs)
                listed.add(id);
        }
    }
    /** Every result from the first, then each as it is stored, until `done`. It resumes by itself after a break. */
    stream(id, options = {}) {
        return streamEvents(this.#transport, `${jobPath(id)}/stream`, options);
    }
    /** Keeps the job's finished pages. Cancelling twice is no error, but cancelling one that ended otherwise is. */
    async cancel(id, { signal } = {}) {
        try {
            await this.#transport.request({ method: "DELETE", path: jobPath(id), signal });
        }
        catch (error) {
            // The answer to an earlier attempt may have been lost.
            if (!(error instanceof ConflictError) || (await this.getJob(id, { signal })).status !== "cancelled")
                throw error;
        }
    }
    /** Fetches an ended job's failed pages again. `retrying` is their number. */
    async retry(id, { signal } = {}) {
        const call = { method: "POST", path: `${jobPath(id)}/retry`, once: true, signal };
        return (await this.#transport.request(call)).data;
    }
    async credits({ signal } = {}) {
        return (await this.#transport.request({ path: "/v1/usage/credits", signal })).data;
    }
    /** Counts the offset itself, because the URL in `next` may name a host that this client cannot reach. */
    async *#pages(path, filter, limit, signal) {
        for (let skip = 0;; skip += limit) {
            const query = new URLSearchParams({ ...filter, skip: String(skip), limit: String(limit) });
            const { data, pagination } = await this.#transport.request({ path: `${path}?${query}`, signal });
            yield data;
            if (!pagination?.hasMore)
                return;
        }
    }
}
