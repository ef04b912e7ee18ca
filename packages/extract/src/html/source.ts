import { decodeHTML, decodeHTMLAttribute } from "entities/decode";

const NEEDS_CARE = /[\0\r&\x80-\xff]/g;
const NEEDS_CARE_WHEN_DECODED = /[\0\r&]/g;

/**
 * The text that the tokenizer scans. UTF-8 is scanned a byte to a character, which is safe as markup is ASCII,
 * and only the pieces with other bytes are decoded: decoding a whole page costs as much as parsing it.
 */
export class SourceText {
  readonly html: string;
  private readonly utf8: Buffer | undefined;
  private readonly needsCare: RegExp;
  private plainUntil = -1;

  constructor(input: string | Buffer) {
    this.utf8 = typeof input === "string" ? undefined : input;
    this.html = typeof input === "string" ? input : input.toString("latin1");
    this.needsCare = this.utf8 ? NEEDS_CARE : NEEDS_CARE_WHEN_DECODED;
  }

  text(start: number, end: number): string {
    return this.isPlain(start, end) ? this.html.slice(start, end) : decodeHTML(this.raw(start, end));
  }

  attribute(start: number, end: number): string {
    return this.isPlain(start, end) ? this.html.slice(start, end) : decodeHTMLAttribute(this.raw(start, end));
  }

  /** With character references left as they are. */
  raw(start: number, end: number): string {
    let text = this.utf8 ? this.utf8.toString("utf8", start, end) : this.html.slice(start, end);
    if (text.includes("\0")) text = text.replaceAll("\0", "");
    return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
  }

  /** Pieces are asked for in order, so one search serves many. */
  private isPlain(start: number, end: number): boolean {
    if (this.plainUntil < start) {
      this.needsCare.lastIndex = start;
      this.plainUntil = this.needsCare.test(this.html) ? this.needsCare.lastIndex - 1 : this.html.length;
    }
    return end <= this.plainUntil;
  }
}
