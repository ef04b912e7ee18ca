import { Text } from "domhandler";
import { decodeHTML, decodeHTMLAttribute } from "entities/decode";
import { NEEDS_CLEANING, NOT_ASCII, STARTS_REFERENCE } from "./bytes.ts";
import { newText } from "./nodes.ts";

const WINDOW_BYTES = 8_192;
const MIN_LAZY_BYTES = 1_024;
const NAME_SLOTS = 4_096;
const MAX_REMEMBERED_NAME_BYTES = 48;

// Names repeat, and one that has been a property key compares and stores much faster than a fresh string.
const writtenNames = new Uint8Array(NAME_SLOTS * MAX_REMEMBERED_NAME_BYTES);
const writtenLengths = new Uint8Array(NAME_SLOTS);
const lowerCaseNames: string[] = new Array(NAME_SLOTS).fill("");

function asPropertyKey(name: string): string {
  // An object with no prototype is a hash table, so the engine makes no new shape for the name.
  const holder: Record<string, true> = Object.create(null);
  holder[name] = true;
  return Object.keys(holder)[0] ?? name;
}

const clean = (text: string) => text.replaceAll("\0", "").replace(/\r\n?/g, "\n");

/** Makes strings of the pieces of a UTF-8 page. Decoding the whole page would cost as much as parsing it. */
export class Source {
  readonly bytes: Buffer;
  private window = "";
  private windowStart = 0;

  constructor(bytes: Buffer) {
    this.bytes = bytes;
  }

  text(start: number, end: number, traits: number): string {
    const text = this.literal(start, end, traits);
    return traits & STARTS_REFERENCE ? decodeHTML(text) : text;
  }

  attribute(start: number, end: number, traits: number): string {
    const text = this.literal(start, end, traits);
    return traits & STARTS_REFERENCE ? decodeHTMLAttribute(text) : text;
  }

  /** With character references left as they are. */
  literal(start: number, end: number, traits = NOT_ASCII | NEEDS_CLEANING): string {
    const text = traits & NOT_ASCII ? this.bytes.toString("utf8", start, end) : this.ascii(start, end);
    return traits & NEEDS_CLEANING ? clean(text) : text;
  }

  /** Scripts and styles are half of a typical page and are seldom read, so a long one is decoded on first use. */
  code(start: number, end: number): Text {
    if (end - start < MIN_LAZY_BYTES) return newText(this.literal(start, end));
    return Object.assign(new LazyText(""), { load: () => this.literal(start, end) });
  }

  /** A tag's or attribute's name, in lower case. */
  name(start: number, end: number, hash: number): string {
    const slot = hash & (NAME_SLOTS - 1);
    const { bytes } = this;
    const length = end - start;
    const written = slot * MAX_REMEMBERED_NAME_BYTES;
    if (writtenLengths[slot] === length) {
      let same = 0;
      while (same < length && bytes[start + same] === writtenNames[written + same]) same += 1;
      if (same === length) return lowerCaseNames[slot] as string;
    }
    return this.newName(start, end, slot);
  }

  private newName(start: number, end: number, slot: number): string {
    const name = this.literal(start, end).toLowerCase();
    if (end - start > MAX_REMEMBERED_NAME_BYTES) return name;
    this.bytes.copy(writtenNames, slot * MAX_REMEMBERED_NAME_BYTES, start, end);
    writtenLengths[slot] = end - start;
    lowerCaseNames[slot] = asPropertyKey(name);
    return lowerCaseNames[slot];
  }

  /** Slicing a string is far cheaper than a call into the buffer. Pieces are asked for in order. */
  private ascii(start: number, end: number): string {
    if (end > this.windowStart + this.window.length) {
      this.windowStart = start;
      this.window = this.bytes.toString("latin1", start, Math.max(end, start + WINDOW_BYTES));
    }
    return this.window.slice(start - this.windowStart, end - this.windowStart);
  }
}

class LazyText extends Text {
  declare load: (() => string) | undefined;
  declare loaded: string;
}

Object.defineProperty(LazyText.prototype, "data", {
  get(this: LazyText) {
    if (this.load) this.data = this.load();
    return this.loaded;
  },
  set(this: LazyText, data: string) {
    this.load = undefined;
    this.loaded = data;
  },
});
