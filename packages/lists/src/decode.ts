import { isUtf8 } from "node:buffer";
import { ListError } from "./messages.ts";
import type { ListOptions } from "./types.ts";
import { HEAD_BYTES } from "./unpack.ts";

/** A few NULs do not make a file binary: a database export can leave some in its values. */
const STRAY_NULS = 8;
const MOST_HELD_BYTES = 64 * 1024;

/** Decodes the next bytes. Without any, it gives what it has held back. */
type Decode = (bytes?: Buffer) => string;

/** A list's text, with `\n` ending its lines. Bytes that its encoding forbids call `onInvalid`, and become U+FFFD. */
export async function* decode(
  pieces: AsyncIterable<Buffer>,
  options: ListOptions,
  onInvalid: () => void,
): AsyncGenerator<string> {
  let next: Decode | undefined;
  let held = "";
  for await (const bytes of pieces) {
    next ??= chooseDecoder(bytes.subarray(0, HEAD_BYTES), options, onInvalid);
    const text = held + next(bytes);
    // What follows decides whether these are one line ending, or the Ctrl-Z with which some Windows tools end a file.
    const heldChars = text.endsWith("\r\r") ? 2 : Number(text.endsWith("\r") || text.endsWith("\x1a"));
    held = text.slice(text.length - heldChars);
    yield withLineFeeds(text.slice(0, text.length - heldChars));
  }
  yield withLineFeeds((held === "\x1a" ? "" : held) + (next?.() ?? ""));
}

const withLineFeeds = (text: string) => (text.includes("\r") ? text.replace(/\r\r?\n|\r/g, "\n") : text);

function chooseDecoder(head: Buffer, options: ListOptions, onInvalid: () => void): Decode {
  const encoding = markedIn(head) ?? options.encoding ?? utf16In(head);
  const sample = decoderFor(encoding ?? "utf-8", options).decode(head);
  if (sample.split("\0").length > STRAY_NULS) {
    throw new ListError("The list is full of NUL bytes, so it is not text. Save it as CSV in UTF-8.");
  }
  const declared = /^\s*<\?xml[^>]*encoding=["'](?!utf)([\w-]+)/i.exec(sample.slice(0, 200))?.[1];
  if (declared && !encoding) return decodeXml(declared, options);
  // A code page is never guessed: the wrong one would fetch the wrong URL.
  const decoder = decoderFor(encoding ?? "utf-8", options);
  // Only this tells invalid bytes from a U+FFFD that the file really has.
  let strict: typeof decoder | undefined = new TextDecoder(decoder.encoding, { fatal: true });
  return (bytes) => {
    const stream = bytes !== undefined;
    try {
      strict?.decode(bytes, { stream });
    } catch {
      strict = undefined;
      onInvalid();
    }
    return decoder.decode(bytes, { stream });
  };
}

function markedIn(head: Buffer): string | undefined {
  const start = head.toString("hex", 0, 3);
  if (start === "efbbbf") return "utf-8";
  if (start.startsWith("fffe")) return "utf-16le";
  return start.startsWith("feff") ? "utf-16be" : undefined;
}

/** URLs are mostly ASCII, which in UTF-16 has a zero in every other byte. */
function utf16In(head: Buffer): string | undefined {
  const hasZeros = (parity: number) => head.filter((byte, at) => !byte && at % 2 === parity).length > head.length / 8;
  if (hasZeros(1)) return "utf-16le";
  return hasZeros(0) ? "utf-16be" : undefined;
}

/** An editor that saves as UTF-8 leaves the old declaration, so that applies only to text that is not UTF-8. */
function decodeXml(declared: string, options: ListOptions): Decode {
  let held = Buffer.alloc(0);
  return (bytes) => {
    const all = bytes ? Buffer.concat([held, bytes]) : held;
    const end = bytes && all.length <= bytes.length + MOST_HELD_BYTES ? all.lastIndexOf(">") + 1 : all.length;
    held = all.subarray(end);
    return all.toString("latin1", 0, end).replace(/[^>]+/g, (text) => {
      if (!/[\x80-\xff]/.test(text)) return text;
      const part = Buffer.from(text, "latin1");
      return isUtf8(part) ? part.toString() : decoderFor(declared, options).decode(part);
    });
  };
}

function decoderFor(encoding: string, { spell }: ListOptions) {
  try {
    return new TextDecoder(encoding);
  } catch {
    const advice = `Give ${spell("encoding")} one such as windows-1252 or shift_jis.`;
    throw new ListError(`"${encoding.slice(0, 40)}" is not a known encoding. ${advice}`);
  }
}
