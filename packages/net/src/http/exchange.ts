import { LonglineError } from "@longline/core";
import type { Dispatcher } from "undici";
import { codingsOf, encodedLimit } from "./body.ts";
import type { Connection } from "./connections.ts";
import type { BodyMemory, ResponseHeaders } from "./types.ts";

const REDIRECTS = new Set([301, 302, 303, 307, 308]);
// When one of these is repeated, joining the values would make it unreadable.
const SINGLE_VALUED = new Set(["content-length", "content-type", "etag", "last-modified", "location", "retry-after"]);
// Up to this size a body is only counted, and never waits for memory.
const SMALL_BODY_BYTES = 256 * 1024;
// Servers hang up on a client that stops reading, but hardly sooner than this.
const LONG_PAUSE_MS = 5_000;

export interface Reply {
  status: number;
  headers: ResponseHeaders;
  setCookies: string[];
  /** Set only for a redirect that can be followed. Its body is not read. */
  location: string | undefined;
  /** Still compressed. */
  body: Buffer;
  /** Reading stopped because the body is too large. */
  overflowed: boolean;
}

interface Hop {
  /** What the request line asks for. */
  path: string;
  headers: Map<string, string>;
  body: string | Buffer | undefined;
  maxBytes: number;
  truncate: boolean;
  signal: AbortSignal;
  memory: BodyMemory | undefined;
  isLastToSite: boolean;
}

/**
 * One request and its reply. Uses undici's callbacks, which spare a stream for each body. Always releases the
 * connection.
 */
export async function exchange({ client, release }: Connection, hop: Hop): Promise<Reply> {
  const { promise: done, resolve: stop, reject } = Promise.withResolvers<void>();
  const onAbort = () => reject(hop.signal.reason);
  const chunks: Buffer[] = [];
  let head: ReturnType<typeof readHead> | undefined;
  let limit = hop.maxBytes;
  let size = 0;
  let overflowed = false;
  let ended = false;
  let reserved = SMALL_BODY_BYTES;
  let mostBytes = limit;
  let mostInflatedBytes = 0;
  let wait: Promise<void> | undefined;
  let pausedMs = 0;

  /** Reserves twice the bytes received, not the announced length, so that a slow download holds little memory. */
  function reserveMore(memory: BodyMemory, controller: Dispatcher.DispatchController): void {
    reserved = Math.min(mostBytes, 2 * Math.max(size, SMALL_BODY_BYTES));
    const granted = memory.reserve(reserved, mostBytes + mostInflatedBytes);
    if (!granted) return;
    const pausedAt = performance.now();
    // Paused at its last byte, a complete body would look cut off if the site then closed the connection.
    if (size < mostBytes) controller.pause();
    wait = granted.then(() => {
      wait = undefined;
      pausedMs += performance.now() - pausedAt;
      controller.resume();
    }, reject);
  }

  hop.signal.addEventListener("abort", onAbort);
  try {
    client.dispatch(
      {
        method: hop.body === undefined ? "GET" : "POST",
        body: hop.body,
        path: hop.path,
        headers: [...hop.headers].flat(),
      },
      {
        onRequestStart() {},
        onResponseStart(controller, status, headers) {
          if (status < 200) return;
          head = readHead(status, headers);
          // A redirect's body is not waited for. If it came with the headers, the connection is still kept.
          if (head.location) return stop();
          if (codingsOf(head.headers).length > 0) {
            limit = encodedLimit(hop.maxBytes);
            mostInflatedBytes = hop.maxBytes;
          }
          const hasBody = status !== 204 && status !== 304;
          const announced = hasBody ? Number(head.headers["content-length"]) : 0;
          overflowed = !hop.truncate && announced > limit;
          if (overflowed) return stop();
          mostBytes = Math.min(announced || limit, limit);
          if (hop.memory && announced > SMALL_BODY_BYTES) reserveMore(hop.memory, controller);
        },
        onResponseData(controller, chunk) {
          if (overflowed || head?.location) return;
          chunks.push(chunk);
          size += chunk.length;
          overflowed = size > limit;
          if (overflowed) return stop();
          // When the connection closes, undici delivers what it has buffered even during a pause.
          if (!hop.memory || wait) return;
          if (size > reserved) reserveMore(hop.memory, controller);
          else if (reserved === SMALL_BODY_BYTES) hop.memory.resize(size);
        },
        onResponseEnd() {
          ended = true;
          stop();
        },
        onResponseError(_controller, error) {
          const fail = () => reject(pausedMs < LONG_PAUSE_MS ? error : lostWhilePaused(error));
          if (wait) void wait.then(fail);
          else fail();
        },
      },
    );
    await done;
    if (wait) await wait;
  } finally {
    hop.signal.removeEventListener("abort", onAbort);
    release(ended && (!hop.isLastToSite || head?.location !== undefined));
  }
  if (!head) throw new Error("the answer ended before its headers");
  return { ...head, body: Buffer.concat(chunks, Math.min(size, limit)), overflowed };
}

/** The fault is this worker's and not the site's, so the page is tried again without spending an attempt. */
const lostWhilePaused = (cause: Error) =>
  new LonglineError("unavailable", "The site hung up while the worker had no memory free for its answer.", { cause });

function readHead(status: number, received: Record<string, string | string[] | undefined>) {
  const headers: ResponseHeaders = {};
  for (const [name, value] of Object.entries(received)) {
    if (!Array.isArray(value)) headers[name] = value;
    else headers[name] = SINGLE_VALUED.has(name) ? value[0] : value.join(", ");
  }
  const location = (REDIRECTS.has(status) && headers.location) || undefined;
  return { status, headers, location, setCookies: [received["set-cookie"] ?? []].flat() };
}
