import type { Text } from "domhandler";
import { isIndentation } from "../html/nodes.ts";
import type { Box } from "./box.ts";
import { codeUnitsOf } from "./code-units.ts";

const OPENING_LENGTH = 90;
/** A block's `opening` is its first text. Whole pieces are added while it is short, so it can grow to this length. */
export const LONGEST_OPENING = 2 * OPENING_LENGTH;
// A Chinese, Japanese or Thai word has about this many characters, and no space to end it.
const WORDS_PER_UNSPACED_CHARACTER = 0.55;
const WORDS_PER_THAI_CHARACTER = 0.2;

/** A run of text, and counts of what is in it. */
export class Block {
  readonly index: number;
  /** The innermost element around its longest piece of text. */
  lead: Box;
  leadWords = 0;
  opening = "";
  words = 0;
  linkWords = 0;
  /** In links to a place on the same page. */
  jumpWords = 0;
  boldWords = 0;
  italicWords = 0;
  codeWords = 0;
  pieces = 0;
  links = 0;
  images = 0;
  letters = 0;
  capitals = 0;
  digits = 0;
  commas = 0;
  stops = 0;
  /** Such as `|`, `»` and `©`. */
  separators = 0;
  currencies = 0;
  lastCharacter = 0;
  hash = 0;
  inWord = false;

  constructor(index: number, lead: Box) {
    this.index = index;
    this.lead = lead;
  }

  /** The words that read as sentences: those of a long enough block, outside links. */
  get prose(): number {
    return this.words >= 10 && this.linkWords * 2 < this.words ? this.words - this.linkWords : 0;
  }
}

// Kinds of character.
const OTHER = 0;
const LOWER = 1;
const UPPER = 2;
const DIGIT = 3;
const COMMA = 4;
const STOP = 5;
const SEPARATOR = 6;
const CURRENCY = 7;
const SPACE = 8;
const UNSPACED = 9;
const THAI = 10;
const WORD_KINDS = (1 << LOWER) | (1 << UPPER) | (1 << DIGIT);
const UNCOUNTED_KINDS = (1 << OTHER) | (1 << LOWER) | (1 << SPACE);

const KINDS = new Uint8Array(0x10000).fill(LOWER, 0xc0, 0x2000).fill(LOWER, 0xac00, 0xd7b0);
KINDS.fill(SPACE, 0, 33).fill(DIGIT, 48, 58).fill(UPPER, 65, 91).fill(LOWER, 97, 123);
KINDS.fill(UPPER, 0x410, 0x430).fill(THAI, 0xe00, 0xf00).fill(UNSPACED, 0x3040, 0xa000);
for (const [characters, kind] of [
  [",;，、；،", COMMA],
  [".!?。！？।؟", STOP],
  ["|»«›·•©→>", SEPARATOR],
  ["$€£¥₹₩₽￥", CURRENCY],
  ["\u00a0\u200b\u3000", SPACE],
] as const) {
  for (const character of characters) KINDS[character.charCodeAt(0)] = kind;
}

export const endsInColon = (block: Block): boolean => block.lastCharacter === 0x3a || block.lastCharacter === 0xff1a;
export const endsSentence = (block: Block): boolean => KINDS[block.lastCharacter] === STOP;

export function isBlank(text: string): boolean {
  for (let at = 0; at < text.length; at++) if (KINDS[text.charCodeAt(at)] !== SPACE) return false;
  return true;
}

export const isBlankNode = (text: Text): boolean => isIndentation(text) || isBlank(text.data);

/** Gives the number of words that start in the text. */
function countCharacters(block: Block, text: string): number {
  const { length } = text;
  let { hash } = block;
  let inWord = block.inWord ? 1 : 0;
  let words = 0;
  let letters = 0;
  const units = codeUnitsOf(text);
  for (let at = 0; at < length; at++) {
    const code = units[at] as number;
    const kind = KINDS[code] as number;
    // Arithmetic in place of branches, which the processor would guess wrongly at each end of each word.
    const isShown = (~(1 << SPACE) >> kind) & 1;
    const isLetter = (WORD_KINDS >> kind) & 1;
    hash = (Math.imul(hash, 1 + 30 * isShown) + (code & -isShown)) | 0;
    words += isLetter & ~inWord;
    letters += isLetter;
    inWord = isLetter;
    if ((UNCOUNTED_KINDS >> kind) & 1) continue;
    if (kind === UPPER) block.capitals++;
    else if (kind === DIGIT) block.digits++;
    else if (kind === COMMA) block.commas++;
    else if (kind === STOP) block.stops++;
    else if (kind === SEPARATOR) block.separators++;
    else if (kind === CURRENCY) block.currencies++;
    else if (kind >= UNSPACED) {
      const share = kind === THAI ? WORDS_PER_THAI_CHARACTER : WORDS_PER_UNSPACED_CHARACTER;
      words += share;
      letters += 5 * share;
    }
  }
  block.inWord = inWord === 1;
  block.hash = hash & 0x3fffffff;
  let last = length - 1;
  while (last >= 0 && KINDS[units[last] as number] === SPACE) last--;
  if (last >= 0) block.lastCharacter = units[last] as number;
  block.letters += letters;
  return words;
}

/** Counts a piece of text into its block. `box` is the element around it. */
export function addText(block: Block, text: string, box: Box): void {
  const words = countCharacters(block, text);
  block.words += words;
  block.pieces++;
  if (block.opening.length < OPENING_LENGTH) block.opening += ` ${text.trimStart().slice(0, OPENING_LENGTH)}`;
  if (words > block.leadWords) {
    block.lead = box;
    block.leadWords = words;
  }
  if (box.link) {
    block.links++;
    block.linkWords += words;
    if (box.link.attribs.href?.startsWith("#")) block.jumpWords += words;
  }
  if (box.bold) block.boldWords += words;
  if (box.italic) block.italicWords += words;
  if (box.code) block.codeWords += words;
}
