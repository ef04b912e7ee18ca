import { ConflictError, WaitTimeoutError } from "./errors.js";
import { streamEvents } from "./stream.js";
import { createWatchdog, requireAmounts, sleep } from "./timing.js";
import { createTransport } from "./transport.js";
const PAGE_SIZE = 100;
function jobPath(id) {
    if (typeof id !== "string" || /^\.*$/.test(id))
        throw new TypeError("id must be a job's id, as a string.");
    return `/v1/jobs/${encodeURIComponent(id)}`;
}
// `randomUUID` is missing from pages that are not served over HTTPS.
const randomKey = () => crypto.getRandomValues(new Uint32Array(4)).join("-");
export class Longline {
    #transport;
    constructor(options) {
        this.#transport = createTransport(options);
    }
    async read(request, { signal, idempotencyKey } = {}) {
        const headers = { "idempotency-key": idempotencyKey || randomKey() };
        const call = { method: "POST", path: "/v1/read", body: JSON.stringify(request), headers, signal };
        const { data } = await this.#transport.request(call);
        return "mode" in data ? { kind: "job", data } : { kind: "scrape", data };
    }
    async getJob(id, { signal } = {}) {
        // Skipping every result keeps a poll small, and does not count as having read them.
        const path = `${jobPath(id)}?skip=${2 ** 31 - 1}&limit=1`;
        const { results: _, ...job } = (await this.#transport.request({ path, signal })).data;
        return job;
    }
    /** Resolves when the job has completed, failed or been cancelled: look at its `status`. */
    async waitForJob(id, options = {}) {
        const { pollMs = 1_000, timeoutMs = Infinity, onProgress } = options;
        requireAmounts({ pollMs, timeoutMs });
        const late = () => new WaitTimeoutError("wait_timeout", `Job ${id} did not end within ${timeoutMs} ms.`);
        const { signal, watch, close } = createWatchdog(timeoutMs, late, options.signal);
        const poll = async () => {
            for (;;) {
                const job = await this.getJob(id, { signal });
                onProgress?.(job);
                if (job.status !== "queued" && job.status !== "processing")
                    return job;
                await sleep(pollMs, signal);
            }
        };
        return watch(poll()).finally(close);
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
    /** It counts for itself, because `next` names the host that the gateway believes it has. */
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
