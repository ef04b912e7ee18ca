import type { Transform } from "node:stream";
import zlib from "node:zlib";
import { codeOf } from "./error-code.ts";

const { Z_SYNC_FLUSH, BROTLI_OPERATION_FLUSH, ZSTD_e_flush } = zlib.constants;

const FORMATS = {
  gzip: { atOnce: zlib.gunzipSync, stream: zlib.createGunzip, partialFlush: Z_SYNC_FLUSH },
  zlib: { atOnce: zlib.inflateSync, stream: zlib.createInflate, partialFlush: Z_SYNC_FLUSH },
  deflate: { atOnce: zlib.inflateRawSync, stream: zlib.createInflateRaw, partialFlush: Z_SYNC_FLUSH },
  br: { atOnce: zlib.brotliDecompressSync, stream: zlib.createBrotliDecompress, partialFlush: BROTLI_OPERATION_FLUSH },
  zstd: { atOnce: zlib.zstdDecompressSync, stream: zlib.createZstdDecompress, partialFlush: ZSTD_e_flush },
};

export type Format = keyof typeof FORMATS;

// Up to this size, a trip to the thread pool costs more than the work.
export const INLINE_MAX_BYTES = 1024 * 1024;
const CHUNK_BYTES = 64 * 1024;

interface Decompressed {
  bytes: Buffer;
  /** There was more than `maxBytes`. */
  overflowed: boolean;
  /** The input is broken, and `bytes` is what came before the fault. */
  error?: Error;
}

export function isGzip(bytes: Buffer): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

interface Limits {
  maxBytes: number;
  /** The input may stop short of its end. */
  partial: boolean;
  /** Asked before the output grows to `bytes`, unless it is small. A promise pauses the work until it resolves. */
  reserve?(bytes: number): Promise<void> | undefined;
}

/** Never produces much more than `maxBytes`, and throws only what `reserve` rejects with. */
export async function decompress(format: Format, input: Buffer, limits: Limits): Promise<Decompressed> {
  const result = await run(format, input, limits);
  if (!result.error) return result;
  if (format === "gzip" || format === "zlib") {
    // Servers drop the closing checksum, get it wrong or print after it. The data inside still shows whether it is complete.
    const inner = await run("deflate", input.subarray(format === "gzip" ? gzipHeaderLength(input) : 2), limits);
    if (!inner.error && inner.bytes.length > 0 && inner.bytes.length >= result.bytes.length) return inner;
  }
  if (limits.partial || codeOf(result.error) !== "Z_BUF_ERROR") return result;
  // A stream that fails at its end keeps back the last of its output.
  return { ...(await run(format, input, { ...limits, partial: true })), error: result.error };
}

/** Ten bytes, then the optional fields of RFC 1952: extra data, file name, comment and checksum. */
function gzipHeaderLength(bytes: Buffer): number {
  const flags = bytes[3] ?? 0;
  let length = 10;
  if (flags & 4) length += 2 + (bytes[10] ?? 0) + 256 * (bytes[11] ?? 0);
  if (flags & 8) length = bytes.indexOf(0, length) + 1;
  if (flags & 16) length = bytes.indexOf(0, length) + 1;
  return flags & 2 ? length + 2 : length;
}

/** gzip ends with its output's size. One chunk of that size needs no joining, which halves the garbage. */
function chunkSizeFor(format: Format, input: Buffer): number | undefined {
  if (format !== "gzip" || input.length < 4) return undefined;
  // zlib takes a second chunk as soon as the first is full.
  const bytes = input.readUInt32LE(input.length - 4) + 1;
  return bytes >= zlib.constants.Z_MIN_CHUNK && bytes <= INLINE_MAX_BYTES ? bytes : undefined;
}

async function run(format: Format, input: Buffer, limits: Limits): Promise<Decompressed> {
  const { maxBytes, partial } = limits;
  const { atOnce, stream, partialFlush } = FORMATS[format];
  const options = partial ? { finishFlush: partialFlush } : {};
  if (input.length <= INLINE_MAX_BYTES) {
    try {
      const maxOutputLength = Math.min(maxBytes, INLINE_MAX_BYTES);
      return {
        bytes: atOnce(input, { ...options, maxOutputLength, chunkSize: chunkSizeFor(format, input) }),
        overflowed: false,
      };
    } catch {
      // The output is large or the input is broken. The stream below tells which, and keeps what can be read.
    }
  }
  // Reserved before the stream is made, as the decompressor's own tables can take megabytes.
  const reserved = Math.min(maxBytes, 2 * INLINE_MAX_BYTES);
  await limits.reserve?.(reserved);
  return collect(stream({ ...options, chunkSize: CHUNK_BYTES }).end(input), reserved, limits);
}

function collect(stream: Transform, firstReserved: number, { maxBytes, reserve }: Limits): Promise<Decompressed> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    let reserved = firstReserved;
    let wait: Promise<void> | undefined;
    const finish = (error?: Error) => {
      stream.destroy();
      const result = { bytes: Buffer.concat(chunks, Math.min(size, maxBytes)), overflowed: size > maxBytes, error };
      // A paused stream can still fail, and the caller may not reserve again while it waits.
      resolve(wait ? wait.then(() => result) : result);
    };
    stream.on("error", finish).on("end", finish);
    stream.on("data", (chunk: Buffer) => {
      chunks.push(chunk);
      size += chunk.length;
      if (size > maxBytes) return finish();
      if (size + CHUNK_BYTES <= reserved || reserved === maxBytes) return;
      reserved = Math.min(maxBytes, 2 * reserved);
      wait = reserve?.(reserved);
      if (wait) stream.pause();
      wait?.then(
        () => stream.resume(),
        (reason: unknown) => {
          stream.destroy();
          reject(reason);
        },
      );
    });
  });
}
