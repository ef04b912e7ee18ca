import { hasEnded, PAGE_SIZE, pathOf, submission, waitFor } from "./calls.js";
import { ConflictError } from "./errors.js";
import { exportRows, pollRows } from "./export.js";
import { Extracts } from "./extracts.js";
import { createCursor, outdatedServer } from "./listing.js";
import { Monitors } from "./monitors.js";
import { SeriesStore } from "./series.js";
import { streamEvents } from "./stream.js";
import { createTransport } from "./transport.js";
const jobPath = (id) => pathOf("/v1/jobs", "a job", id);
export class Longline {
    extracts;
    monitors;
    series;
    #transport;
    constructor(options) {
        this.#transport = createTransport(options);
        this.extracts = new Extracts(this.#transport);
        this.monitors = new Monitors(this.#transport);
        this.series = new SeriesStore(this.#transport);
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
    /** Resolves when the job has ended and its destination is written. It waits on while that is `failing`. */
    async waitForManifest(id, options = {}) {
        const read = async (signal) => {
            const { destination, ...job } = await this.getJob(id, { signal });
            if (destination)
                return { ...job, destination };
            throw job.outcomes ? new TypeError(`Job ${id} has no destination.`) : outdatedServer("write to a destination");
        };
        const isWritten = (job) => hasEnded(job) && job.destination?.status === "done";
        return waitFor(`Writing job ${id}`, read, options, isWritten);
    }
    async *results(id, options = {}) {
        const { signal, pageSize = PAGE_SIZE, ...filter } = options;
        const cursor = createCursor(filter);
        for (;;) {
            const query = cursor.query();
            query.set("limit", String(pageSize));
            const path = `${jobPath(id)}?${query}`;
            const { data, pagination } = await this.#transport.request({ path, signal });
            if (cursor.isFiltered && !data.outcomes)
                throw outdatedServer("filter a job's results");
            for (const row of data.results)
                cursor.pass(row);
            yield* data.results;
            if (!pagination?.hasMore)
                return;
        }
    }
    /** The same in one gzipped download, for a large job. It resumes by itself after a cut. */
    async *export(id, options = {}) {
        yield* exportRows(this.#transport, `${jobPath(id)}/export`, options);
    }
    /** Each result after the sequence `after`, until the job has ended. One that a retry replaced comes again. */
    async *poll(id, options = {}) {
        yield* pollRows(this.#transport, `${jobPath(id)}/export`, options);
    }
    /** The URLs of a series that a crawl with `onlyChanged` no longer found. The crawl must have ended whole. */
    async *gone(id, { signal, pageSize = PAGE_SIZE } = {}) {
        for await (const pages of this.#pages(`${jobPath(id)}/gone`, {}, pageSize, signal))
            yield* pages;
    }
    /** The team's batches and crawls, newest first. */
    async *jobs(options = {}) {
        const { signal, status, name, pageSize = PAGE_SIZE } = options;
        const filter = { ...(status && { status: status.join(",") }), ...(name !== undefined && { name }) };
        // A job that starts meanwhile pushes one that was listed onto the next page.
        const listed = new Set();
        for await (const jobs of this.#pages("/v1/jobs", filter, pageSize, signal)) {
            if (name !== undefined && jobs.some((job) => !job.outcomes))
                throw outdatedServer("list jobs by name");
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
    /** The job starts no more requests until it is resumed. Pausing twice is no error, and neither is resuming twice. */
    async pause(id, { signal } = {}) {
        return (await this.#transport.request({ method: "POST", path: `${jobPath(id)}/pause`, signal })).data;
    }
    async resume(id, { signal } = {}) {
        return (await this.#transport.request({ method: "POST", path: `${jobPath(id)}/resume`, signal })).data;
    }
    /** Fetches an ended job's failed pages again, or those of some `outcomes`. `retrying` is their number. */
    async retry(id, options = {}) {
        const { signal, outcomes } = options;
        // An outdated server would not read the body, and would retry other pages.
        if (outcomes && !(await this.getJob(id, { signal })).outcomes)
            throw outdatedServer("retry by outcome");
        const body = outcomes && JSON.stringify({ outcomes });
        const call = { method: "POST", path: `${jobPath(id)}/retry`, body, once: true, signal };
        return (await this.#transport.request(call)).data;
    }
    /** The destinations that the operator has set up for this team, which a job may name. */
    async destinations({ signal } = {}) {
        return (await this.#transport.request({ path: "/v1/destinations", signal })).data;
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
