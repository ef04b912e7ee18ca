import { endianness } from "node:os";

export const MOST_CODE_UNITS = 4_096;
// A call into a buffer costs about as much as reading this many characters one by one. It writes little-endian only.
const SHORTEST_COPY = endianness() === "LE" ? 20 : MOST_CODE_UNITS + 1;

/** Room for one text at a time. Reading it is much faster than `charCodeAt`, which unwraps a sliced string each time. */
export const codeUnits = new Uint16Array(MOST_CODE_UNITS);
const bytes = Buffer.from(codeUnits.buffer);

/** Puts a text of at most `MOST_CODE_UNITS` in `codeUnits`. */
export function loadCodeUnits(text: string): void {
  const { length } = text;
  if (length >= SHORTEST_COPY) bytes.write(text, 0, 2 * length, "utf16le");
  else for (let at = 0; at < length; at++) codeUnits[at] = text.charCodeAt(at);
}
