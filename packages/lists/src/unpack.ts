import { pipeline, Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { ListError } from "./messages.ts";

/** Enough to tell a file's kind and its encoding. */
export const HEAD_BYTES = 4_096;

const AS_CSV = "Save it as CSV in UTF-8.";
const NOT_TEXT: [start: RegExp, problem: string][] = [
  [/^(504b0304|d0cf11e0)/, `is a workbook or an archive, not text. ${AS_CSV}`],
  [/^(fffe0000|0000feff)/, `is UTF-32. ${AS_CSV}`],
  [/^(28b52ffd|fd377a58|425a683.3141|377abcaf)/, "is compressed, but not with gzip. Unpack it, or gzip it instead."],
  [/^1f8b/, "is gzipped twice. Unpack it once."],
  [/^5041523115/, `is a Parquet file, not text. ${AS_CSV}`],
  [/^255044462d/, `is a PDF, not text. ${AS_CSV}`],
  [/^7b5c727466/, "is rich text (RTF). Save it as plain text."],
];

/** A list's bytes, gunzipped if need be. The first piece holds `HEAD_BYTES`, unless the list is shorter. */
export async function* unpack(source: AsyncIterable<Uint8Array>): AsyncGenerator<Buffer> {
  const packed = withHead(source, 2);
  try {
    const first = (await packed.next()).value;
    if (!first) return;
    const all = (async function* () {
      yield first;
      yield* packed;
    })();
    let isFirst = true;
    for await (const piece of withHead(first[0] === 0x1f && first[1] === 0x8b ? gunzip(all) : all, HEAD_BYTES)) {
      if (isFirst) refuseNonText(piece);
      isFirst = false;
      yield piece;
    }
  } finally {
    // Not awaited: gunzip reads ahead, and that read may wait for a sender who has stalled.
    packed.return(undefined).catch(() => {});
  }
}

function refuseNonText(head: Buffer): void {
  const start = head.toString("hex", 0, 8);
  const [, problem] = NOT_TEXT.find(([signature]) => signature.test(start)) ?? [];
  if (problem) throw new ListError(`The list ${problem}`);
  if (head.toString("latin1", 257, 262) === "ustar" && head[256] === 0) {
    throw new ListError("The list is a tar archive. Take the file out of it.");
  }
}

async function* withHead(source: AsyncIterable<Uint8Array>, bytes: number): AsyncGenerator<Buffer, undefined> {
  let head: Buffer | undefined = Buffer.alloc(0);
  for await (const piece of source) {
    if (!head) {
      yield Buffer.from(piece.buffer, piece.byteOffset, piece.length);
      continue;
    }
    head = Buffer.concat([head, piece]);
    if (head.length < bytes) continue;
    yield head;
    head = undefined;
  }
  if (head?.length) yield head;
}

async function* gunzip(packed: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  try {
    yield* pipeline(Readable.from(packed, { objectMode: false }), createGunzip(), () => {});
  } catch (error) {
    if (!(error instanceof Error && "code" in error && String(error.code).startsWith("Z_"))) throw error;
    throw new ListError(`The list is gzipped, and could not be read to its end: ${error.message}.`);
  }
}
