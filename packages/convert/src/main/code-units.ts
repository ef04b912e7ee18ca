import { endianness } from "node:os";

// A call into a buffer costs about as much as reading this many characters one by one. It writes little-endian only.
const SHORTEST_COPY = endianness() === "LE" ? 20 : Number.POSITIVE_INFINITY;

const shared = new Uint16Array(8_192);
const sharedBytes = Buffer.from(shared.buffer);

/**
 * Gives an array that starts with a text's code units, until the next call. Reading it is much faster than
 * `charCodeAt`, which unwraps a sliced string each time.
 */
export function codeUnitsOf(text: string): Uint16Array {
  const { length } = text;
  const units = length <= shared.length ? shared : new Uint16Array(length);
  if (length < SHORTEST_COPY) for (let at = 0; at < length; at++) units[at] = text.charCodeAt(at);
  else (units === shared ? sharedBytes : Buffer.from(units.buffer)).write(text, "utf16le");
  return units;
}
