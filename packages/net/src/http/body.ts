import { LonglineError } from "@longline/core";
import { decompress, type Format, INLINE_MAX_BYTES, isGzip } from "../decompress.ts";
import type { BodyMemory, ResponseHeaders } from "./types.ts";

const CODINGS = new Set(["gzip", "x-gzip", "deflate", "br", "zstd"]);
const MAX_CODINGS = 5;
const ZSTD_SIGNATURE = 0xfd2fb528;
const TEXT_SAMPLE_BYTES = 512;

/** The codings to undo, outermost first. As in a browser, others (`none`, `identity`, `utf-8`) mean nothing. */
export function codingsOf(headers: ResponseHeaders): string[] {
  const names = headers["content-encoding"]?.toLowerCase().split(/[\s,]+/) ?? [];
  return names.filter((name) => CODINGS.has(name)).reverse();
}

/** How large `maxBytes` can be while compressed: data that does not shrink grows a little. */
export function encodedLimit(maxBytes: number): number {
  return Math.ceil(maxBytes * 1.125) + 128 * 1024;
}

export interface BodyLimits {
  host: string;
  maxBytes: number;
  truncate: boolean;
  memory?: BodyMemory;
}

export interface Decoded {
  body: Buffer;
  /** There was more than `maxBytes`. */
  overflowed: boolean;
  /** It was compressed, and the stream came to its own end. */
  isFinishedStream: boolean;
  /** It was compressed once more than its headers say. */
  hadExtraLayer: boolean;
  /** The compression is broken or unfinished, and `body` is what could be read. */
  error?: LonglineError;
}

export async function decodeBody(
  reply: { headers: ResponseHeaders; body: Buffer; overflowed: boolean },
  { host, maxBytes, truncate, memory }: BodyLimits,
): Promise<Decoded> {
  const codings = codingsOf(reply.headers);
  if (codings.length > MAX_CODINGS) {
    throw new LonglineError("bad_response", `${host} compressed its answer ${codings.length} times over.`);
  }

  let { body, overflowed } = reply;
  let error: LonglineError | undefined;
  let lastUndone = -1;
  // A page may be compressed once more than its server says. A file that is meant to be gzip has another type.
  for (let index = 0; index <= codings.length; index++) {
    if (body.length === 0 || (overflowed && !truncate)) break;
    const coding = codings[index] ?? (isGzip(body) && isHtml(reply.headers) ? "gzip" : undefined);
    const format = coding && formatOf(coding, body);
    if (!format) continue;
    const limit = index >= codings.length - 1 ? maxBytes : encodedLimit(maxBytes);
    const inputBytes = body.length;
    const reserve = (bytes: number) => memory?.reserve(inputBytes + bytes, inputBytes + limit);
    if (memory?.isScarce()) await reserve(Math.min(limit, INLINE_MAX_BYTES));
    const result = await decompress(format, body, { maxBytes: limit, partial: overflowed, reserve });
    if (result.error && isText(body)) continue;
    if (result.error) {
      const message = `The ${coding} compression of the answer from ${host} is broken (${result.error.message}).`;
      error ??= new LonglineError("bad_response", message, { cause: result.error });
    }
    lastUndone = index;
    body = result.bytes;
    overflowed ||= result.overflowed;
  }
  overflowed ||= body.length > maxBytes;
  const isFinishedStream = lastUndone >= 0 && !error && !overflowed;
  return { body, overflowed, isFinishedStream, hadExtraLayer: lastUndone === codings.length, error };
}

export const isHtml = (headers: ResponseHeaders) => /html/i.test(headers["content-type"] ?? "");

const isText = (body: Buffer) =>
  body.subarray(0, TEXT_SAMPLE_BYTES).every((byte) => byte >= 0x20 || (byte >= 0x09 && byte <= 0x0d));

/** Trusts a format's signature over Content-Encoding. Undefined means that the body is not compressed after all. */
function formatOf(coding: string, body: Buffer): Format | undefined {
  if (isGzip(body)) return "gzip";
  if (body.length >= 4 && body.readUInt32LE() === ZSTD_SIGNATURE) return "zstd";
  if (coding === "br" || coding === "zstd") return coding;
  const [method = 0, flags = 0] = body;
  if ((method & 0x8f) === 8 && (method * 256 + flags) % 31 === 0 && (flags & 0x20) === 0) return "zlib";
  return coding === "deflate" ? "deflate" : undefined;
}
