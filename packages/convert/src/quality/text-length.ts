// Lengths are in Latin letters, without spaces: five make a word.
export const FEW_WORDS = 20;
export const SENTENCE = 70;
export const PARAGRAPH = 250;
/** More than a challenge, denial or error page says. The wordiest, with their explanations, reach about 1,000. */
export const PLENTY = 1200;

const IDEOGRAPH_LENGTH = 3;
const SYLLABLE_LENGTH = 2;

/** How much a text says, whatever its script. Counting stops at `limit`. */
export function textLength(text: string, limit: number): number {
  let length = 0;
  for (let index = 0; index < text.length && length < limit; index++) {
    const code = text.charCodeAt(index);
    if (code < 0x2000) length += code > 0x20 && code !== 0xa0 ? 1 : 0;
    else length += wideLength(code);
  }
  return length;
}

function wideLength(code: number): number {
  if (code <= 0x200f || code === 0x3000 || code === 0xfeff) return 0;
  if (code >= 0x3400 && code <= 0x9fff) return IDEOGRAPH_LENGTH;
  const isKanaOrHangul = (code >= 0x3040 && code <= 0x30ff) || (code >= 0xac00 && code <= 0xd7af);
  return isKanaOrHangul ? SYLLABLE_LENGTH : 1;
}
