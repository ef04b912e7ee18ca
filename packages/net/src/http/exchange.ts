import { LonglineError } from "@longline/core";
import { codingsOf, encodedLimit } from "./body.ts";
import type { Connection } from "./connections.ts";
import { type BodyEnding, checkCopy, isWhole, mayGoOn, stopsInText } from "./ending.ts";
import { headersOf } from "./response-headers.ts";
import type { BodyMemory, ResponseHeaders } from "./types.ts";
import type { Head, WireRequest } from "./wire/types.ts";

const REDIRECTS = new Set([301, 302, 303, 307, 308]);
// Up to this size a body is only counted, and never waits for memory.
const SMALL_BODY_BYTES = 256 * 1024;
// Servers hang up on a client that stops reading, but hardly sooner than this.
const LONG_PAUSE_MS = 5_000;

export interface Reply {
  status: number;
  isStatusGuessed: boolean;
  headers: ResponseHeaders;
  setCookies: string[];
  /** Set only for a redirect that can be followed. Its body is not read. */
  location: string | undefined;
  /** Still compressed. */
  body: Buffer;
  /** Reading stopped because the body is too large. */
  overflowed: boolean;
  /** The caller did not want the body. */
  isUnread: boolean;
  ending: BodyEnding;
}

export interface Hop {
  request: WireRequest;
  maxBytes: number;
  truncate: boolean;
  /** After this long without a byte, a body that looks whole is not waited for. */
  silenceMs: number;
  signal: AbortSignal;
  memory: BodyMemory | undefined;
  isLastToSite: boolean;
  /** The caller takes a token for each further request, so one that a closed connection has lost may be repeated. */
  isPaced: boolean;
  onConnected(): void;
  wantsBody?: ((headers: ResponseHeaders) => boolean) | undefined;
}

/** One request and its reply. Always releases the connection. */
export async function exchange({ channel, release }: Connection, hop: Hop): Promise<Reply> {
  const { promise: done, resolve: stop, reject } = Promise.withResolvers<void>();
  const onAbort = () => reject(hop.signal.reason);
  const chunks: Buffer[] = [];
  let head: ReturnType<typeof readHead> | undefined;
  let ending: BodyEnding | undefined;
  let limit = hop.maxBytes;
  let size = 0;
  let overflowed = false;
  let isUnread = false;
  let reserved = SMALL_BODY_BYTES;
  let mostBytes = limit;
  let mostInflatedBytes = 0;
  let wait: Promise<void> | undefined;
  let pausedMs = 0;
  let silence: NodeJS.Timeout | undefined;

  /** Reserves twice the bytes received, not the announced length, so that a slow download holds little memory. */
  function reserveMore(memory: BodyMemory): void {
    reserved = Math.min(mostBytes, 2 * Math.max(size, SMALL_BODY_BYTES));
    const granted = memory.reserve(reserved, mostBytes + mostInflatedBytes);
    if (!granted) return;
    const pausedAt = performance.now();
    channel.pause();
    wait = granted.then(() => {
      wait = undefined;
      pausedMs += performance.now() - pausedAt;
      silence?.refresh();
      channel.resume();
    }, reject);
  }

  function onHead(received: Head) {
    head = readHead(received);
    // A redirect's body is not waited for. If it came with the headers, the connection is still kept.
    isUnread = !head.location && hop.wantsBody?.(head.headers) === false;
    if (head.location || isUnread) return stop();
    if (codingsOf(head.headers).length > 0) {
      limit = encodedLimit(hop.maxBytes);
      mostInflatedBytes = hop.maxBytes;
    }
    const hasBody = head.status !== 204 && head.status !== 304;
    const announced = (hasBody && received.length) || 0;
    overflowed = !hop.truncate && announced > limit;
    if (overflowed) return stop();
    mostBytes = Math.min(announced || limit, limit);
    if (hop.memory && announced > SMALL_BODY_BYTES) reserveMore(hop.memory);
  }

  function onData(chunk: Buffer) {
    if (overflowed || ending || isUnread || head?.location) return;
    chunks.push(chunk);
    size += chunk.length;
    overflowed = size > limit;
    if (overflowed) return stop();
    if (size < mostBytes) silence = silence?.refresh() ?? setTimeout(onSilence, hop.silenceMs);
    // What was read together with the chunk that paused the connection still arrives.
    if (!hop.memory || wait) return;
    if (size > reserved) reserveMore(hop.memory);
    else if (reserved === SMALL_BODY_BYTES) hop.memory.resize(size);
  }

  function onEnd(how: BodyEnding): void {
    ending ??= how;
    stop();
  }

  async function onSilence(): Promise<void> {
    const sizeBefore = size;
    if (!head || wait || !(await checkCopy({ headers: head.headers, chunks, maxBytes: hop.maxBytes }, isWhole))) return;
    // One more turn reads any bytes that came while this process was busy.
    setImmediate(() => size === sizeBefore && onEnd({ kind: "silent" }));
  }

  function wantsSurplus(): boolean {
    mostBytes = limit;
    return head !== undefined && !head.location && !isUnread && !overflowed && mayGoOn(head.headers, chunks);
  }

  const expectsSurplus = () => head !== undefined && !overflowed && stopsInText(head.headers, chunks);

  hop.onConnected();
  hop.signal.addEventListener("abort", onAbort);
  try {
    hop.signal.throwIfAborted();
    channel.send(hop.request, { onHead, onData, wantsSurplus, expectsSurplus, onEnd, onError: reject });
    await done;
    if (wait) await wait;
  } finally {
    clearTimeout(silence);
    silence = undefined;
    hop.signal.removeEventListener("abort", onAbort);
    release(!wait && (!hop.isLastToSite || head?.location !== undefined));
  }
  if (!head) throw new Error("the answer ended before its headers");
  ending ??= { kind: "clean" };
  if ("error" in ending && pausedMs >= LONG_PAUSE_MS) ending = { kind: "cut", error: lostWhilePaused(ending.error) };
  return { ...head, body: Buffer.concat(chunks, Math.min(size, limit)), overflowed, isUnread, ending };
}

/** The fault is this worker's and not the site's, so the page is tried again without spending an attempt. */
const lostWhilePaused = (cause: Error) =>
  new LonglineError("unavailable", "The site hung up while the worker had no memory free for its answer.", { cause });

function readHead({ status, fields, isGuessed }: Head) {
  const { headers, setCookies } = headersOf(fields);
  const location = (REDIRECTS.has(status) && headers.location) || undefined;
  return { status, isStatusGuessed: isGuessed, headers, location, setCookies };
}
