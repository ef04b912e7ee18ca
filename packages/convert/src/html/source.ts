import { type ChildNode, type ParentNode, Text } from "domhandler";
import { decodeHTML, decodeHTMLAttribute } from "entities/decode";
import { NEEDS_CLEANING, NOT_ASCII, STARTS_REFERENCE } from "./bytes.ts";
import { type Name, nameOf } from "./names.ts";

const WINDOW_BYTES = 8_192;
const CACHED_NAMES = 4_096;
const MAX_CACHED_NAME_BYTES = 48;

// A cache of tag and attribute names. It is keyed by their bytes, so that a hit makes no string.
const writtenNames = new Uint8Array(CACHED_NAMES * MAX_CACHED_NAME_BYTES);
const writtenLengths = new Uint8Array(CACHED_NAMES);
const names: Name[] = new Array(CACHED_NAMES).fill(nameOf(""));

/** Looking for a character is much faster than a replacement that finds nothing. */
function clean(written: string): string {
  const text = written.includes("\0") ? written.replaceAll("\0", "") : written;
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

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

  /** Scripts and styles are half of a typical page and are seldom read, so each is decoded on first use. */
  code(start: number, end: number): Text {
    return new LazyText(() => this.literal(start, end)) as unknown as Text;
  }

  /** A tag's or attribute's name. */
  name(start: number, end: number, hash: number): Name {
    const entry = hash & (CACHED_NAMES - 1);
    const { bytes } = this;
    const length = end - start;
    const written = entry * MAX_CACHED_NAME_BYTES;
    if (writtenLengths[entry] === length) {
      let same = 0;
      while (same < length && bytes[start + same] === writtenNames[written + same]) same += 1;
      if (same === length) return names[entry] as Name;
    }
    return this.newName(start, end, entry);
  }

  private newName(start: number, end: number, entry: number): Name {
    const name = nameOf(this.literal(start, end));
    if (end - start > MAX_CACHED_NAME_BYTES) return name;
    this.bytes.copy(writtenNames, entry * MAX_CACHED_NAME_BYTES, start, end);
    writtenLengths[entry] = end - start;
    names[entry] = name;
    return name;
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

/** A text node that is decoded on first use. Like the nodes of nodes.ts, it has no chain of constructors. */
class LazyText {
  readonly type = "text";
  parent: ParentNode | null = null;
  prev: ChildNode | null = null;
  next: ChildNode | null = null;
  private content: string | (() => string);

  constructor(load: () => string) {
    this.content = load;
  }

  get data(): string {
    if (typeof this.content !== "string") this.content = this.content();
    return this.content;
  }

  set data(data: string) {
    this.content = data;
  }
}

Object.setPrototypeOf(LazyText.prototype, Text.prototype);
