import { pathOf } from "./calls.js";
async function* piecesOf(list) {
    const isWhole = typeof list === "string" || list instanceof Uint8Array;
    const pieces = isWhole ? [list] : list instanceof Blob ? list.stream() : list;
    for await (const piece of pieces) {
        yield typeof piece === "string" ? new TextEncoder().encode(piece) : piece;
    }
}
/** Left to `fetch`, the error would quote the key. */
function headerValue(name, key) {
    if (typeof key === "string" && /^[\x20-\x7e]+$/.test(key))
        return key;
    throw new TypeError(`${name} must be printable ASCII on one line.`);
}
function callOf({ appendToId, options, ...reading }) {
    // Proxies log a URL's query, so secrets go in headers.
    const { llmApiKey, ...rest } = options ?? {};
    const headers = llmApiKey ? { "x-llm-api-key": headerValue("llmApiKey", llmApiKey) } : {};
    if (rest.destination && typeof rest.destination === "object") {
        const { secretAccessKey, ...bucket } = rest.destination;
        headers["x-destination-secret-access-key"] = headerValue("secretAccessKey", secretAccessKey);
        Object.assign(rest, { destination: bucket });
    }
    const given = Object.entries({ ...reading, options: options && JSON.stringify(rest) });
    const query = new URLSearchParams(given.filter((entry) => entry[1] !== undefined));
    const batch = appendToId === undefined ? "/v2/batch/scrape" : pathOf("/v2/batch/scrape", "a batch", appendToId);
    return { method: "POST", path: `${batch}/urls?${query}`, headers };
}
/** Nothing is sent before `checkServer` has passed and the list has given its first piece. */
export async function uploadList(transport, list, { signal, ...request }, checkServer) {
    const pieces = piecesOf(list);
    try {
        let first = await pieces.next();
        await checkServer();
        async function read() {
            const piece = first ?? (await pieces.next());
            first = undefined;
            return piece.done ? undefined : piece.value;
        }
        return await transport.upload({ ...callOf(request), signal }, read);
    }
    finally {
        // Not awaited: a source that is stuck in a read would hold up the error.
        pieces.return().catch(() => { });
    }
}
