import { type Answer, answerOf, errorOf, fieldsOf } from "./answers.ts";
import { ConnectionError, LonglineError, NotFoundError, UnexpectedResponseError } from "./errors.ts";
import { createWatchdog, requireAmounts, sleep } from "./timing.ts";
import type { CallOptions, ClientOptions } from "./types.ts";

export interface Call extends CallOptions {
  method?: "GET" | "POST" | "PATCH" | "DELETE";
  path: string;
  body?: string;
  headers?: Record<string, string>;
  /** The gateway would do the work twice, so the call is repeated only after a 429. */
  once?: boolean;
  /** The call deletes something, so a 404 after an attempt that may have arrived counts as success. */
  erases?: boolean;
  /** How long the request tells the gateway that it may take. */
  workMs?: number | undefined;
}

type Reading<Value> = (response: Response, text: string) => Value;

/** Time beyond `workMs` for the gateway's own timeout error to arrive. */
const MARGIN_MS = 10_000;
const EVENT_STREAM = "text/event-stream";

export type Transport = ReturnType<typeof createTransport>;

export function createTransport(options: ClientOptions) {
  const baseUrl = baseUrlOf(options?.baseUrl);
  const { maxRetries = 5, retryBaseMs = 500, maxRetryDelayMs = 60_000, timeoutMs = 150_000 } = options;
  requireAmounts({ maxRetries, retryBaseMs, maxRetryDelayMs, timeoutMs });
  const apiKey = options.apiKey?.trim();
  // Left to `fetch`, the error would quote the key.
  if (apiKey && /[^\x20-\x7e]/.test(apiKey)) throw new TypeError("apiKey must be printable ASCII on one line.");

  /** Begins one attempt. Each wait on the network goes through `step`, and `close` frees the connection. */
  function begin({ method = "GET", path, body, headers: own, signal, workMs }: Call) {
    const headers = new Headers(own);
    if (apiKey) headers.set("x-api-key", apiKey);
    if (body) headers.set("content-type", "application/json");
    const limitMs = workMs ? Math.max(timeoutMs, workMs + MARGIN_MS) : timeoutMs;
    const watchdog = createWatchdog(limitMs, () => new Error(`nothing came for ${limitMs} ms`), signal);
    // A redirect would take the key to wherever it points.
    const init = { method, headers, body: body ?? null, signal: watchdog.signal, redirect: "manual" } as const;

    const step = <Value>(work: Promise<Value>) =>
      watchdog.watch(work).catch((cause: unknown) => {
        signal?.throwIfAborted();
        throw new ConnectionError("connection_failed", `No answer from ${baseUrl}: ${reasonOf(cause)}`, { cause });
      });
    const send = (more?: object) => step((options.fetch ?? fetch)(baseUrl + path, { ...init, ...more }));
    return { step, send, excuse: watchdog.excuse, close: watchdog.close };
  }

  /** Waits until the next attempt is due, or throws `error` if there is to be none. */
  async function pause(error: unknown, retriesSoFar: number, { signal, once }: Omit<Call, "path">): Promise<void> {
    if (!(error instanceof LonglineError) || retriesSoFar >= maxRetries) throw error;
    if (error.status !== 429 && (once || !isTemporary(error))) throw error;
    const { retryAfterMs = 0 } = error;
    if (retryAfterMs > maxRetryDelayMs) throw error;
    const backoffMs = Math.min(retryBaseMs * 2 ** retriesSoFar, maxRetryDelayMs) * (0.5 + Math.random() / 2);
    await sleep(Math.max(retryAfterMs, backoffMs), signal);
  }

  async function attempt<Value>(call: Call, read: Reading<Value>): Promise<Value> {
    const { send, step, close } = begin(call);
    try {
      const response = await send();
      return read(response, await step(response.text()));
    } finally {
      close();
    }
  }

  async function repeat<Value>(call: Call, read: Reading<Value>): Promise<Value> {
    let mayHaveArrived = false;
    for (let retries = 0; ; retries += 1) {
      try {
        return await attempt(call, read);
      } catch (error) {
        if (call.erases && mayHaveArrived && error instanceof NotFoundError) return {} as Value;
        await pause(error, retries, call);
        mayHaveArrived ||= (error as LonglineError).status !== 429;
      }
    }
  }

  const request = <Data>(call: Call): Promise<Answer<Data>> => repeat(call, answerOf<Data>);
  const fields = <Fields>(call: Call): Promise<Fields> => repeat(call, fieldsOf<Fields>);

  /** Makes one attempt, with a body that is read no faster than the gateway takes it. */
  async function upload<Fields>(call: Call, read: () => Promise<Uint8Array | undefined>): Promise<Fields> {
    const { send, step, excuse, close } = begin(call);
    const unreadable: unknown[] = [];
    const body = new ReadableStream<Uint8Array>({
      pull: (controller) =>
        excuse(read()).then(
          (piece) => (piece ? controller.enqueue(piece) : controller.close()),
          (error: unknown) => {
            unreadable.push(error);
            close();
          },
        ),
    });
    try {
      // With any other `redirect` or `window`, fetch keeps a copy of the whole body.
      const response = await send({ body, duplex: "half", redirect: "error", window: null });
      return fieldsOf<Fields>(response, await step(response.text()));
    } catch (error) {
      throw unreadable[0] ?? error;
    } finally {
      close();
    }
  }

  /**
   * Makes one attempt, and gives the answer's text as it arrives. Time that the consumer takes does not count as
   * silence. The connection stays open until the consumer has read it all, stops iterating or calls `close`.
   */
  async function download(call: Call, contentType: string) {
    const { send, step, close } = begin(call);
    async function* textOf(body: ReadableStream<Uint8Array>) {
      try {
        const reader = body.getReader();
        const decoder = new TextDecoder();
        for (let chunk = await step(reader.read()); !chunk.done; chunk = await step(reader.read())) {
          yield decoder.decode(chunk.value, { stream: true });
        }
      } finally {
        close();
      }
    }
    try {
      const response = await send();
      const isExpected = response.ok && (response.headers.get("content-type") ?? "").startsWith(contentType);
      if (!isExpected || !response.body) throw errorOf(response, await step(response.text()));
      return { headers: response.headers, text: textOf(response.body), close };
    } catch (error) {
      close();
      throw error;
    }
  }

  const eventText = async (call: Call) =>
    (await download({ ...call, headers: { ...call.headers, accept: EVENT_STREAM } }, EVENT_STREAM)).text;

  return { request, fields, upload, eventText, download, pause };
}

/** Longline's own 502 and 504 are about the page, and a retry with the same idempotency key would only repeat them. */
function isTemporary(error: LonglineError): boolean {
  // This 503 is about the search engines, which more requests would only provoke.
  if (error.code === "search_failed") return false;
  if (error instanceof ConnectionError || error.status === 503) return true;
  return error instanceof UnexpectedResponseError && [408, 500, 502, 504].includes(error.status ?? 0);
}

function reasonOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  if (error instanceof AggregateError) return reasonOf(error.errors[0]);
  return error.cause ? reasonOf(error.cause) : error.message;
}

function baseUrlOf(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol)) {
    throw new TypeError('baseUrl must be the URL of a gateway, such as "http://127.0.0.1:3002".');
  }
  if (url.username || url.password || url.search) throw new TypeError("baseUrl cannot have a login or a query.");
  return url.origin + url.pathname.replace(/\/+$/, "");
}
