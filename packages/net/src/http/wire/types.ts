import type { Readable } from "node:stream";

/** A name and a value, as they are written. Each character is one byte. */
export type Field = [name: string, value: string];

/** Pairs up Node's list of raw headers. */
export const fieldsOf = (raw: string[]) =>
  raw.flatMap((name, at): Field[] => (at % 2 === 0 ? [[name, raw[at + 1] ?? ""]] : []));

export interface WireRequest {
  method: string;
  /** What the request line asks for. */
  path: string;
  host: string;
  /** Without `Host` and `Connection`. Those of a stream say how long it is, or that it goes in chunks. */
  fields: Iterable<Field>;
  body?: string | Buffer | Readable | undefined;
}

export interface Head {
  status: number;
  /** Unfolded, with valid names and no control characters. */
  fields: Field[];
  /** The body's length, when that is how its end will be known. */
  length: number | undefined;
  /** The status line was missing or malformed, so `status` is what a browser would assume. */
  isGuessed: boolean;
}

export type Ending =
  | { kind: "clean" }
  /** The body stopped before the end that its framing had promised. */
  | { kind: "cut"; error: Error }
  /** The body had no framing, and the connection failed instead of closing. */
  | { kind: "reset"; error: Error }
  /** The body went on beyond its Content-Length. */
  | { kind: "overrun" };

/** Hears either `onError` alone, or `onHead`, any `onData` and `onEnd`. */
export interface Listener {
  onError(error: Error): void;
  onHead(head: Head): void;
  onData(chunk: Buffer): void;
  /** Bytes have come beyond the Content-Length. True takes them as more of the body. */
  wantsSurplus(): boolean;
  /** The Content-Length has been reached. True waits a moment for bytes beyond it. */
  expectsSurplus?(): boolean;
  onEnd(ending: Ending): void;
}

/** An open connection in either version of HTTP. It carries one request at a time. */
export interface Channel {
  send(request: WireRequest, listener: Listener): void;
  pause(): void;
  resume(): void;
  /** How long it may wait for another request. 0 unless the last answer ended cleanly, beyond any doubt. */
  keepAliveMs(): number;
  destroy(): void;
}

/** For a server that does not say how long it keeps a connection. */
export const USUAL_KEEP_ALIVE_MS = 4_000;
/** Chromium's limit. */
export const MAX_HEAD_BYTES = 256 * 1024;
