import { answerOf, errorOf, fieldsOf } from "./answers.js";
import { ConnectionError, LonglineError, NotFoundError, UnexpectedResponseError } from "./errors.js";
import { createWatchdog, requireAmounts, sleep } from "./timing.js";
/** Time beyond `workMs` for the gateway's own timeout error to arrive. */
const MARGIN_MS = 10_000;
const EVENT_STREAM = "text/event-stream";
export function createTransport(options) {
    const baseUrl = baseUrlOf(options?.baseUrl);
    const { maxRetries = 5, retryBaseMs = 500, maxRetryDelayMs = 60_000, timeoutMs = 150_000 } = options;
    requireAmounts({ maxRetries, retryBaseMs, maxRetryDelayMs, timeoutMs });
    const apiKey = options.apiKey?.trim();
    // Left to `fetch`, the error would quote the key.
    if (apiKey && /[^\x20-\x7e]/.test(apiKey))
        throw new TypeError("apiKey must be printable ASCII on one line.");
    /** Begins one attempt. Each wait on the network goes through `step`, and `close` frees the connection. */
    function begin({ method = "GET", path, body, headers: own, signal, workMs }) {
        const headers = new Headers(own);
        if (apiKey)
            headers.set("x-api-key", apiKey);
        if (body)
            headers.set("content-type", "application/json");
        const limitMs = workMs ? Math.max(timeoutMs, workMs + MARGIN_MS) : timeoutMs;
        const watchdog = createWatchdog(limitMs, () => new Error(`nothing came for ${limitMs} ms`), signal);
        // A redirect would take the key to wherever it points.
        const init = { method, headers, body: body ?? null, signal: watchdog.signal, redirect: "manual" };
        const step = (work) => watchdog.watch(work).catch((cause) => {
            signal?.throwIfAborted();
            throw new ConnectionError("connection_failed", `No answer from ${baseUrl}: ${reasonOf(cause)}`, { cause });
        });
        const send = (more) => step((options.fetch ?? fetch)(baseUrl + path, { ...init, ...more }));
        return { step, send, excuse: watchdog.excuse, close: watchdog.close };
    }
    /** Waits until the next attempt is due, or throws `error` if there is to be none. */
    async function pause(error, retriesSoFar, { signal, once }) {
        if (!(error instanceof LonglineError) || retriesSoFar >= maxRetries)
            throw error;
        if (error.status !== 429 && (once || !isTemporary(error)))
            throw error;
        const { retryAfterMs = 0 } = error;
        if (retryAfterMs > maxRetryDelayMs)
            throw error;
        const backoffMs = Math.min(retryBaseMs * 2 ** retriesSoFar, maxRetryDelayMs) * (0.5 + Math.random() / 2);
        await sleep(Math.max(retryAfterMs, backoffMs), signal);
    }
    async function attempt(call, read) {
        const { send, step, close } = begin(call);
        try {
            const response = await send();
            return read(response, await step(response.text()));
        }
        finally {
            close();
        }
    }
    async function repeat(call, read) {
        let mayHaveArrived = false;
        for (let retries = 0;; retries += 1) {
            try {
                return await attempt(call, read);
            }
            catch (error) {
                if (call.erases && mayHaveArrived && error instanceof NotFoundError)
                    return {};
                await pause(error, retries, call);
                mayHaveArrived ||= error.status !== 429;
            }
        }
    }
    const request = (call) => repeat(call, answerOf);
    const fields = (call) => repeat(call, fieldsOf);
    /** Makes one attempt, with a body that is read no faster than the gateway takes it. */
    async function upload(call, read) {
        const { send, step, excuse, close } = begin(call);
        const unreadable = [];
        const body = new ReadableStream({
            pull: (controller) => excuse(read()).then((piece) => (piece ? controller.enqueue(piece) : controller.close()), (error) => {
                unreadable.push(error);
                close();
            }),
        });
        try {
            // With any other `redirect` or `window`, fetch keeps a copy of the whole body.
            const response = await send({ body, duplex: "half", redirect: "error", window: null });
            return fieldsOf(response, await step(response.text()));
        }
        catch (error) {
            throw unreadable[0] ?? error;
        }
        finally {
            close();
        }
    }
    /**
     * Makes one attempt, and gives the answer's text as it arrives. Time that the consumer takes does not count as
     * silence. The connection stays open until the consumer has read it all, stops iterating or calls `close`.
     */
    async function download(call, contentType) {
        const { send, step, close } = begin(call);
        async function* textOf(body) {
            try {
                const reader = body.getReader();
                const decoder = new TextDecoder();
                for (let chunk = await step(reader.read()); !chunk.done; chunk = await step(reader.read())) {
                    yield decoder.decode(chunk.value, { stream: true });
                }
            }
            finally {
                close();
            }
        }
        try {
            const response = await send();
            const isExpected = response.ok && (response.headers.get("content-type") ?? "").startsWith(contentType);
            if (!isExpected || !response.body)
                throw errorOf(response, await step(response.text()));
            return { headers: response.headers, text: textOf(response.body), close };
        }
        catch (error) {
            close();
            throw error;
        }
    }
    const eventText = async (call) => (await download({ ...call, headers: { ...call.headers, accept: EVENT_STREAM } }, EVENT_STREAM)).text;
    return { request, fields, upload, eventText, download, pause };
}
/** Longline's own 502 and 504 are about the page, and a retry with the same idempotency key would only repeat them. */
function isTemporary(error) {
    // This 503 is about the search engines, which more requests would only provoke.
    if (error.code === "search_failed")
        return false;
    if (error instanceof ConnectionError || error.status === 503)
        return true;
    return error instanceof UnexpectedResponseError && [408, 500, 502, 504].includes(error.status ?? 0);
}
function reasonOf(error) {
    if (!(error instanceof Error))
        return String(error);
    if (error instanceof AggregateError)
        return reasonOf(error.errors[0]);
    return error.cause ? reasonOf(error.cause) : error.message;
}
function baseUrlOf(text) {
    const url = URL.canParse(text) ? new URL(text) : undefined;
    if (!url || !/^https?:$/.test(url.protocol)) {
        throw new TypeError('baseUrl must be the URL of a gateway, such as "http://127.0.0.1:3002".');
    }
    if (url.username || url.password || url.search)
        throw new TypeError("baseUrl cannot have a login or a query.");
    return url.origin + url.pathname.replace(/\/+$/, "");
}
