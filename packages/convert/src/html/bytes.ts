export const BANG = 0x21;
export const DOUBLE_QUOTE = 0x22;
export const SINGLE_QUOTE = 0x27;
export const SLASH = 0x2f;
export const LESS = 0x3c;
export const EQUALS = 0x3d;
export const GREATER = 0x3e;
export const QUESTION = 0x3f;

// Traits of a byte. Those of a piece of text, or-ed together, say what work it needs.
export const SPACE = 1;
export const LETTER = 2;
export const ENDS_NAME = 4;
export const ENDS_ATTRIBUTE_NAME = 8;
export const STARTS_REFERENCE = 16;
export const NOT_ASCII = 32;
export const NEEDS_CLEANING = 64;
export const NOT_INDENTATION = 128;

const BYTES_BY_TRAIT: [number, RegExp][] = [
  [SPACE, /[\t\n\f\r ]/],
  [LETTER, /[a-zA-Z]/],
  [ENDS_NAME, /[\t\n\f\r />]/],
  [ENDS_ATTRIBUTE_NAME, /[\t\n\f\r />=]/],
  [STARTS_REFERENCE, /&/],
  [NOT_ASCII, /[\x80-\xff]/],
  [NEEDS_CLEANING, /[\0\r]/],
  [NOT_INDENTATION, /[^\t\n\r ]/],
];

const TRAITS = Uint8Array.from({ length: 256 }, (_, byte) =>
  BYTES_BY_TRAIT.reduce((traits, [trait, bytes]) => traits | (bytes.test(String.fromCharCode(byte)) ? trait : 0), 0),
);

/** A place past the end has no traits beyond those of NUL. */
export const traitsOf = (byte: number | undefined): number => TRAITS[byte ?? 0] ?? 0;

// The loops over bytes are in this file because V8 treats its table as a constant, which it would not do for an import.

/** What the last scan passed over: the traits of its bytes, or the hash of a name. */
export const scanned = { traits: 0, hash: 0 };

/** Gives the place of the next `stop` byte, or the end. */
export function scanTo(bytes: Uint8Array, from: number, stop: number): number {
  const { length } = bytes;
  let traits = 0;
  let at = from;
  for (; at < length; at += 1) {
    const byte = bytes[at] as number;
    if (byte === stop) break;
    traits |= TRAITS[byte] as number;
  }
  scanned.traits = traits;
  return at;
}

// A call into the buffer costs about as much as reading this many bytes one by one.
const SHORTEST_SEARCH = 40;

/** Like `scanTo`, for bytes whose traits are not needed. */
export function skipTo(bytes: Buffer, from: number, stop: number): number {
  const near = Math.min(bytes.length, from + SHORTEST_SEARCH);
  for (let at = from; at < near; at += 1) if (bytes[at] === stop) return at;
  const found = bytes.indexOf(stop, near);
  return found < 0 ? bytes.length : found;
}

/** Gives the end of the name that starts at `from`, which is a place in `bytes`. */
export function scanName(bytes: Uint8Array, from: number, endingTrait: number): number {
  const { length } = bytes;
  let hash = bytes[from] as number;
  let at = from + 1;
  for (; at < length; at += 1) {
    const byte = bytes[at] as number;
    if ((TRAITS[byte] as number) & endingTrait) break;
    hash = (Math.imul(hash, 31) + byte) & 0x3fffffff;
  }
  scanned.hash = hash;
  return at;
}

/** Whether `text`, which is ASCII, stands at `at`. */
export function isAt(bytes: Uint8Array, at: number, text: string): boolean {
  for (let index = 0; index < text.length; index += 1) {
    if (bytes[at + index] !== text.charCodeAt(index)) return false;
  }
  return true;
}
