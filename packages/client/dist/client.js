import { hasEnded, jobPath, PAGE_SIZE, pagesOf, submission, waitFor } from "./calls.js";
import { createCursor } from "./cursor.js";
import { Destinations, listDestinations } from "./destinations.js";
import { ConflictError, NotFoundError } from "./errors.js";
import { exportRows, pollRows } from "./export.js";
import { Extracts } from "./extracts.js";
import { Monitors } from "./monitors.js";
import { outdatedServer, unlessOutdated } from "./outdated.js";
import { SeriesStore } from "./series.js";
import { streamEvents } from "./stream.js";
import { createTransport } from "./transport.js";
import { uploadList } from "./upload.js";
export class Longline {
    destinations;
    extracts;
    monitors;
    series;
    #transport;
    constructor(options) {
        this.#transport = createTransport(options);
        this.destinations = new Destinations(this.#transport);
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
    /** Starts a batch from a list of any length, such as a CSV file, and does not wait for it. It is sent only once. */
    upload(list, request = {}) {
        // A server without destinations would take each row of a table for one URL.
        const checkServer = () => unlessOutdated("read a list", listDestinations(this.#transport, request));
        return uploadList(this.#transport, list, request, checkServer);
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
    /** Resolves when the job has ended and its destination is `done` or `abandoned`. It waits on while that is `failing`. */
    async waitForManifest(id, options = {}) {
        const read = async (signal) => {
            const { destination, ...job } = await this.getJob(id, { signal });
            if (destination)
                return { ...job, destination };
            throw job.outcomes ? new TypeError(`Job ${id} has no destination.`) : outdatedServer("write to a destination");
        };
        const isWritten = (job) => hasEnded(job) && ["done", "abandoned"].includes(job.destination?.status ?? "");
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
    /** What a crawl has left out so far: counts by reason, and examples of each. */
    async skipped(id, { reason, limit, signal } = {}) {
        const query = new URLSearchParams({ ...(reason && { reason }), ...(limit !== undefined && { limit: `${limit}` }) });
        try {
            return (await this.#transport.request({ path: `${jobPath(id)}/skipped?${query}`, signal })).data;
        }
        catch (error) {
            const job = error instanceof NotFoundError ? await this.getJob(id, { signal }) : undefined;
            throw job?.mode === "crawl" && !job.skipped ? outdatedServer("say what a crawl left out") : error;
        }
    }
    /** The URLs that a crawl with `onlyChanged` no longer found. Throws `ConflictError` unless it has ended whole. */
    async *gone(id, { signal, pageSize = 1_000 } = {}) {
        const pages = pagesOf(this.#transport, { path: `${jobPath(id)}/gone`, signal }, {}, pageSize);
        for await (const { data, warning, pagination } of pages) {
            yield* data;
            // A list that may lack some must not look whole.
            if (warning && !pagination?.hasMore)
                throw new ConflictError("conflict", warning);
        }
    }
    /** The team's batches and crawls, newest first. */
    async *jobs(options = {}) {
        const { signal, status, name, pageSize = PAGE_SIZE } = options;
        const filter = { ...(status && { status: status.join(",") }), ...(name !== undefined && { name }) };
        // A job that starts meanwhile pushes one that was listed onto the next page.
        const listed = new Set();
        for await (const { data: jobs } of pagesOf(this.#transport, { path: "/v1/jobs", signal }, filter, pageSize)) {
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
    async credits({ signal } = {}) {
        return (await this.#transport.request({ path: "/v1/usage/credits", signal })).data;
    }
    async tokens({ signal } = {}) {
        return (await this.#transport.request({ path: "/v1/usage/tokens", signal })).data;
    }
}
