import { isUtf8 } from "node:buffer";
import { pipeline, Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { cleanText, LonglineError, messageOf } from "@longline/core";
import type { Target } from "@longline/pipeline";
import { shorten } from "./invalid-input.ts";
import { targetOrProblem } from "./targets.ts";

const CHUNK = { urls: 2_000, bytes: 2 ** 20 };
// More than any URL may have, so that a body without line breaks is never held whole.
const MAX_LINE_BYTES = 2 ** 18;
const SHOWN_CHARS = 200;
const GZIP_FIRST_BYTE = 0x1f;
const NEWLINE = 0x0a;

export interface InvalidLine {
  line: number;
  text: string;
  error: string;
}

/** Reads a body of one URL a line, a chunk at a time. No chunk is empty. */
export async function* readUrlLines(request: Request, onInvalid: (invalid: InvalidLine) => void) {
  let targets: Target[] = [];
  let lastLine = 0;
  let chunkBytes = 0;
  let line = 0;
  for await (const lines of splitLines(readPieces(request))) {
    for (const bytes of lines) {
      line++;
      // This also takes off a carriage return and a byte order mark.
      const text = bytes.toString().trim();
      const problem = problemWithBytes(bytes);
      if (text === "" && !problem) continue;
      const target = problem ?? targetOrProblem(text);
      if (typeof target === "string") {
        onInvalid({ line, text: cleanText(shorten(text, SHOWN_CHARS)), error: target });
        continue;
      }
      lastLine = line;
      chunkBytes += bytes.length;
      if (targets.push(target) < CHUNK.urls && chunkBytes < CHUNK.bytes) continue;
      yield { targets, lastLine };
      targets = [];
      chunkBytes = 0;
    }
  }
  if (targets.length > 0) yield { targets, lastLine };
}

function problemWithBytes(bytes: Buffer): string | undefined {
  if (bytes.length > MAX_LINE_BYTES) return "is too long to be a URL";
  return isUtf8(bytes) ? undefined : "is not UTF-8 text";
}

/** The lines that each piece completes. An overlong line is cut one byte past the limit, so it is still refused. */
async function* splitLines(pieces: AsyncIterable<Uint8Array>): AsyncGenerator<Buffer[]> {
  let rest = Buffer.alloc(0);
  for await (const piece of pieces) {
    const bytes = Buffer.concat([rest, piece]);
    const lines: Buffer[] = [];
    let from = 0;
    for (let end = bytes.indexOf(NEWLINE, rest.length); end >= 0; end = bytes.indexOf(NEWLINE, from)) {
      lines.push(bytes.subarray(from, end));
      from = end + 1;
    }
    rest = bytes.subarray(from, from + MAX_LINE_BYTES + 1);
    yield lines;
  }
  yield [rest];
}

/** Gzip is known by its first byte, which no text starts with, so a `.gz` file needs no header. */
async function* readPieces(request: Request): AsyncGenerator<Uint8Array> {
  const reader = request.body?.getReader();
  if (!reader) return;
  try {
    const first = (await reader.read()).value;
    if (!first) return;
    const all = (async function* () {
      for (let piece: Uint8Array | undefined = first; piece; piece = (await reader.read()).value) yield piece;
    })();
    yield* first[0] === GZIP_FIRST_BYTE ? pipeline(Readable.from(all), createGunzip(), () => {}) : all;
  } catch (cause) {
    throw new LonglineError("invalid_request", `The body could not be read to its end: ${messageOf(cause)}.`, {
      cause,
    });
  } finally {
    void discardRest(reader).catch(() => {});
  }
}

/** Cancelling would close the connection before a refusal is sent, and a body left unread would stall it. */
async function discardRest(reader: ReadableStreamDefaultReader): Promise<void> {
  while (!(await reader.read()).done);
}
