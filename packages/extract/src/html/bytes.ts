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

const BYTES_BY_TRAIT: [number, RegExp][] = [
  [SPACE, /[\t\n\f\r ]/],
  [LETTER, /[a-zA-Z]/],
  [ENDS_NAME, /[\t\n\f\r />]/],
  [ENDS_ATTRIBUTE_NAME, /[\t\n\f\r />=]/],
  [STARTS_REFERENCE, /&/],
  [NOT_ASCII, /[\x80-\xff]/],
  [NEEDS_CLEANING, /[\0\r]/],
];

const TRAITS = Uint8Array.from({ length: 256 }, (_, byte) =>
  BYTES_BY_TRAIT.reduce((traits, [trait, bytes]) => traits | (bytes.test(String.fromCharCode(byte)) ? trait : 0), 0),
);

/** A place past the end has no traits beyond those of NUL. */
export const traitsOf = (byte: number | undefined): number => TRAITS[byte ?? 0] ?? 0;

/** Whether `text`, which is ASCII, stands at `at`. */
export function isAt(bytes: Uint8Array, at: number, text: string): boolean {
  for (let index = 0; index < text.length; index += 1) {
    if (bytes[at + index] !== text.charCodeAt(index)) return false;
  }
  return true;
}
