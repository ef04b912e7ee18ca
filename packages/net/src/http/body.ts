import { LonglineError } from "@longline/core";
import { decompress, type Format, INLINE_MAX_BYTES, isGzip } from "../decompress.ts";
import type { BodyMemory, ResponseHeaders } from "./types.ts";

const CODINGS = new Set(["gzip", "x-gzip", "deflate", "br", "zstd"]);
const MAX_CODINGS = 5;

/** The codings to undo, outermost first. As in a browser, others (`none`, `identity`, `utf-8`) mean nothing. */
export function codingsOf(headers: ResponseHeaders): string[] {
  const names = headers["content-encoding"]?.toLowerCase().split(/[\s,]+/) ?? [];
  return names.filter((name) => CODINGS.has(name)).reverse();
}

/** How large `maxBytes` can be while compressed: data that does not shrink grows a little. */
export function encodedLimit(maxBytes: number): number {
  return Math.ceil(maxBytes * 1.125) + 128 * 1024;
}

interface BodyLimits {
  host: string;
  maxBytes: number;
  truncate: boolean;
  memory?: BodyMemory;
}

export async function decodeBody(
  reply: { headers: ResponseHeaders; body: Buffer; overflowed: boolean },
  { host, maxBytes, truncate, memory }: BodyLimits,
): Promise<Buffer> {
  const codings = codingsOf(reply.headers);
  if (codings.length > MAX_CODINGS) {
    throw new LonglineError("bad_response", `${host} compressed its answer ${codings.length} times over.`);
  }

  let { body, overflowed } = reply;
  for (const [index, coding] of codings.entries()) {
    if (body.length === 0 || (overflowed && !truncate)) break;
    const format = formatOf(coding, body);
    if (!format) continue;
    const limit = index === codings.length - 1 ? maxBytes : encodedLimit(maxBytes);
    const inputBytes = body.length;
    const reserve = (bytes: number) => memory?.reserve(inputBytes + bytes, inputBytes + limit);
    if (memory?.isScarce()) await reserve(Math.min(limit, INLINE_MAX_BYTES));
    const result = await decompress(format, body, { maxBytes: limit, partial: overflowed, reserve });
    if (result.error) {
      const message = `The ${coding} compression of the answer from ${host} is broken (${result.error.message}).`;
      throw new LonglineError("bad_response", message, { cause: result.error });
    }
    body = result.bytes;
    overflowed ||= result.overflowed;
  }

  if (!overflowed && body.length <= maxBytes) return body;
  if (truncate) return body.subarray(0, maxBytes);
  throw new LonglineError("response_too_large", `The answer from ${host} is over the limit of ${maxBytes} bytes.`);
}

/** Trusts a format's signature over Content-Encoding. Undefined means that the body is not compressed after all. */
function formatOf(coding: string, body: Buffer): Format | undefined {
  if (coding === "br" || coding === "zstd") return coding;
  if (isGzip(body)) return "gzip";
  const [method = 0, flags = 0] = body;
  if ((method & 0x8f) === 8 && (method * 256 + flags) % 31 === 0 && (flags & 0x20) === 0) return "zlib";
  return coding === "deflate" ? "deflate" : undefined;
}
