import { constants, isUtf8 } from "node:buffer";
import { gunzipSync } from "node:zlib";
import { messageOf } from "@longline/core";
import { hasCode, usageError } from "../errors.ts";

export const MOST_BYTES = constants.MAX_STRING_LENGTH;
export const tooLarge = () => usageError("The list is larger than 512 MiB. Split it into several batches.");

/** A few NULs do not make a file binary: a database export can leave some in its values. */
const STRAY_NULS = 8;
const SAVE_AS_CSV = "Save it as CSV in UTF-8.";
const begins = (bytes: Buffer, hex: string) => bytes.toString("hex", 0, hex.length / 2) === hex;

/** A file's text, with `\n` ending its lines. Bytes that its encoding does not allow become U+FFFD. */
export function decode(file: Buffer, chosen: string | undefined): string {
  const bytes = begins(file, "1f8b") ? gunzip(file) : file;
  if (begins(bytes, "504b0304") || begins(bytes, "d0cf11e0")) {
    throw usageError(`The list is a workbook or an archive, not text. ${SAVE_AS_CSV}`);
  }
  if (begins(bytes, "fffe0000") || begins(bytes, "0000feff")) throw usageError(`The list is UTF-32. ${SAVE_AS_CSV}`);

  const text = decoderFor(markedIn(bytes) ?? chosen ?? evidentIn(bytes)).decode(bytes);
  if (text.slice(0, 4_096).split("\0").length > STRAY_NULS) {
    throw usageError(`The list is full of NUL bytes, so it is not text. ${SAVE_AS_CSV}`);
  }
  // Some Windows tools still end a file with Ctrl-Z.
  return (text.endsWith("\x1a") ? text.slice(0, -1) : text).replace(/\r+\n?/g, (ends) =>
    ends.endsWith("\n") ? "\n" : "\n".repeat(ends.length),
  );
}

function gunzip(bytes: Buffer): Buffer {
  try {
    return gunzipSync(bytes, { maxOutputLength: MOST_BYTES });
  } catch (error) {
    if (hasCode(error, "ERR_BUFFER_TOO_LARGE")) throw tooLarge();
    throw usageError(`The list is gzipped, but cannot be unpacked: ${messageOf(error)}.`);
  }
}

function markedIn(bytes: Buffer): string | undefined {
  if (begins(bytes, "efbbbf")) return "utf-8";
  if (begins(bytes, "fffe")) return "utf-16le";
  return begins(bytes, "feff") ? "utf-16be" : undefined;
}

/** A code page is never guessed: the wrong one would fetch the wrong URL. */
function evidentIn(bytes: Buffer): string {
  // URLs are mostly ASCII, which in UTF-16 has a zero in every other byte.
  const zeros = (parity: number) => bytes.subarray(0, 4_096).filter((byte, at) => !byte && at % 2 === parity).length;
  const many = Math.min(bytes.length, 4_096) / 8;
  if (zeros(1) > many) return "utf-16le";
  if (zeros(0) > many) return "utf-16be";
  const declared = /^\s*<\?xml[^>]*encoding=["'](?!utf)([\w-]+)/i.exec(bytes.toString("latin1", 0, 200))?.[1];
  return declared && !isUtf8(bytes) ? declared : "utf-8";
}

function decoderFor(encoding: string) {
  try {
    return new TextDecoder(encoding);
  } catch {
    throw usageError(`"${encoding}" is not a known encoding. Give --encoding one such as windows-1252 or shift_jis.`);
  }
}
