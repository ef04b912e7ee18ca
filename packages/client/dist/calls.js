import { WaitTimeoutError } from "./errors.js";
import { createWatchdog, requireAmounts, sleep } from "./timing.js";
export const PAGE_SIZE = 100;
/** `what` names the thing in an error message, such as "a job". */
export function pathOf(collection, what, id) {
    if (typeof id !== "string" || /^\.*$/.test(id))
        throw new TypeError(`id must be ${what}'s id, as a string.`);
    return `${collection}/${encodeURIComponent(id)}`;
}
export const jobPath = (id) => pathOf("/v1/jobs", "a job", id);
/** Counts the offset itself, because the URL in `next` may name a host that this client cannot reach. */
export async function* pagesOf({ request }, { path, signal }, filter, limit = PAGE_SIZE) {
    for (let skip = 0;; skip += limit) {
        const query = new URLSearchParams({ ...filter, skip: String(skip), limit: String(limit) });
        const answer = await request({ path: `${path}?${query}`, signal });
        yield answer;
        if (!answer.pagination?.hasMore)
            return;
    }
}
// `randomUUID` is missing from pages that are not served over HTTPS.
const randomKey = () => crypto.getRandomValues(new Uint32Array(4)).join("-");
/** A POST that the gateway does once, however often it is sent. */
export function submission(path, request, { signal, idempotencyKey }) {
    const headers = { "idempotency-key": idempotencyKey || randomKey() };
    return { method: "POST", path, body: JSON.stringify(request), headers, signal };
}
export const hasEnded = ({ status }) => !["queued", "processing", "running"].includes(status);
/** Polls until what `read` gives `isDone`. `name` is such as "Job 1". */
export async function waitFor(name, read, options, isDone = hasEnded) {
    const { pollMs = 1_000, timeoutMs = Infinity, onProgress } = options;
    requireAmounts({ pollMs, timeoutMs });
    const late = () => new WaitTimeoutError("wait_timeout", `${name} did not end within ${timeoutMs} ms.`);
    const { signal, watch, close } = createWatchdog(timeoutMs, late, options.signal);
    const poll = async () => {
        for (;;) {
            const state = await read(signal);
            onProgress?.(state);
            if (isDone(state))
                return state;
            await sleep(pollMs, signal);
        }
    };
    return watch(poll()).finally(close);
}
