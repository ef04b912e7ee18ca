import { pathOf } from "./calls.ts";
import type { BatchOptions } from "./job-types.ts";
import type { Call, Transport } from "./transport.ts";
import type { CallOptions } from "./types.ts";

/** A list's text or bytes, plain or gzipped, such as what `createReadStream` gives. */
export type ListSource = string | Uint8Array | Blob | AsyncIterable<Uint8Array | string> | ReadableStream<Uint8Array>;

export interface UploadRequest {
  /** A column's name, or its number from 1. Without these, the list's content decides. */
  urlColumn?: string | undefined;
  idColumn?: string | undefined;
  /** The columns to keep as each URL's metadata, with commas between them, or `*` for all. */
  metadataColumns?: string | undefined;
  format?: "text" | "csv" | "json" | "sitemap" | undefined;
  encoding?: string | undefined;
  /** Adds the list to this batch, whose own options then apply. */
  appendToId?: string | undefined;
  options?: BatchOptions | undefined;
}

/** If an upload stops halfway, this is its error's `details`, and the URLs that were accepted still run. */
export interface Upload {
  /** The batch. */
  id: string;
  accepted: number;
  lastAcceptedLine: number;
  invalid: number;
  /** The first 100. */
  invalidLines: { line: number; text: string; error: string }[];
  /** What was read, if the list is a table. */
  columns?: { url: string; id?: string; metadata?: string[] };
  warning?: string;
}

async function* piecesOf(list: ListSource): AsyncGenerator<Uint8Array, void> {
  const isWhole = typeof list === "string" || list instanceof Uint8Array;
  const pieces = isWhole ? [list] : list instanceof Blob ? list.stream() : list;
  for await (const piece of pieces as AsyncIterable<Uint8Array | string>) {
    yield typeof piece === "string" ? new TextEncoder().encode(piece) : piece;
  }
}

/** Left to `fetch`, the error would quote the key. */
function headerValue(name: string, key: string): string {
  if (typeof key === "string" && /^[\x20-\x7e]+$/.test(key)) return key;
  throw new TypeError(`${name} must be printable ASCII on one line.`);
}

function callOf({ appendToId, options, ...reading }: UploadRequest): Call {
  // Proxies log a URL's query, so secrets go in headers.
  const { llmApiKey, ...rest } = options ?? {};
  const headers: Record<string, string> = llmApiKey ? { "x-llm-api-key": headerValue("llmApiKey", llmApiKey) } : {};
  if (rest.destination && typeof rest.destination === "object") {
    const { secretAccessKey, ...bucket } = rest.destination;
    headers["x-destination-secret-access-key"] = headerValue("secretAccessKey", secretAccessKey);
    Object.assign(rest, { destination: bucket });
  }
  const given = Object.entries({ ...reading, options: options && JSON.stringify(rest) });
  const query = new URLSearchParams(given.filter((entry): entry is [string, string] => entry[1] !== undefined));
  const batch = appendToId === undefined ? "/v2/batch/scrape" : pathOf("/v2/batch/scrape", "a batch", appendToId);
  return { method: "POST", path: `${batch}/urls?${query}`, headers };
}

/** Nothing is sent before `checkServer` has passed and the list has given its first piece. */
export async function uploadList(
  transport: Transport,
  list: ListSource,
  { signal, ...request }: UploadRequest & CallOptions,
  checkServer: () => Promise<unknown>,
): Promise<Upload> {
  const pieces = piecesOf(list);
  try {
    let first: IteratorResult<Uint8Array, void> | undefined = await pieces.next();
    await checkServer();
    async function read(): Promise<Uint8Array | undefined> {
      const piece = first ?? (await pieces.next());
      first = undefined;
      return piece.done ? undefined : piece.value;
    }
    return await transport.upload<Upload>({ ...callOf(request), signal }, read);
  } finally {
    // Not awaited: a source that is stuck in a read would hold up the error.
    pieces.return().catch(() => {});
  }
}
