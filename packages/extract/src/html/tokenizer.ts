import type { TreeBuilder } from "./builder.ts";
import type { Attributes, Open } from "./open-elements.ts";
import { findRawTextEnd } from "./raw-text.ts";
import type { SourceText } from "./source.ts";
import { RAW_TEXT, type Tag } from "./tags.ts";

const BANG = 0x21;
const DOUBLE_QUOTE = 0x22;
const SINGLE_QUOTE = 0x27;
const SLASH = 0x2f;
const EQUALS = 0x3d;
const GREATER = 0x3e;
const QUESTION = 0x3f;

const COMMENT_END = /--!?>/g;
const NAME_CACHE_SIZE = 2_048;
const MAX_CACHED_NAME_LENGTH = 40;

const isSpace = (code: number) =>
  code <= 0x20 && (code === 0x20 || code === 0x0a || code === 0x09 || code === 0x0d || code === 0x0c);
const isLetter = (code: number) => (code | 0x20) >= 0x61 && (code | 0x20) <= 0x7a;

// Names repeat, and one that is already a property key compares and stores much faster than a fresh slice.
const nameCache: string[] = new Array(NAME_CACHE_SIZE).fill("");
const asPropertyKey = (name: string) => Object.keys({ [name]: true })[0] ?? name;

/** Splits HTML into tags and text for a builder, in one pass. Comments and doctypes are dropped. */
export class Tokenizer {
  private readonly source: SourceText;
  private readonly html: string;
  private readonly builder: TreeBuilder;
  private readonly xhtml: boolean;
  private readonly neverClosed = new Set<Tag>();
  private at = 0;
  private selfClosing = false;

  constructor(source: SourceText, builder: TreeBuilder, xhtml: boolean) {
    this.source = source;
    this.html = source.html;
    this.builder = builder;
    this.xhtml = xhtml;
  }

  run(): void {
    const { html } = this;
    while (this.at < html.length) {
      const markupAt = this.findMarkup();
      if (markupAt > this.at) this.builder.text(this.source.text(this.at, markupAt));
      if (markupAt === html.length) return;
      this.at = markupAt + 1;
      const code = html.charCodeAt(this.at);
      if (isLetter(code)) this.readStartTag();
      else if (code === SLASH && isLetter(html.charCodeAt(this.at + 1))) this.readEndTag();
      else this.readDeclaration();
    }
  }

  private findMarkup(): number {
    const { html } = this;
    let at = html.charCodeAt(this.at) === 0x3c ? this.at : html.indexOf("<", this.at);
    for (; at >= 0 && at + 1 < html.length; at = html.indexOf("<", at + 1)) {
      const code = html.charCodeAt(at + 1);
      if (isLetter(code) || code === SLASH || code === BANG || code === QUESTION) return at;
    }
    return html.length;
  }

  private readStartTag(): void {
    const tag = this.builder.tree.tag(this.readName(GREATER));
    const attribs: Attributes = {};
    if (!this.readAttributes(attribs)) return;
    const open = this.builder.startTag(tag, attribs, this.selfClosing);
    if (!open) return;
    if (this.selfClosing && this.xhtml) this.builder.endTag(tag);
    else if (tag.flags & RAW_TEXT) this.readRawText(open);
    else if (tag.name === "pre" || tag.name === "listing") this.skipNewline();
  }

  private readEndTag(): void {
    this.at += 1;
    const tag = this.builder.tree.tag(this.readName(GREATER));
    if (this.readAttributes(undefined)) this.builder.endTag(tag);
  }

  /** Reads a tag's or attribute's name, in lower case. */
  private readName(alsoEndsAt: number): string {
    const { html, at: start } = this;
    let hash = html.charCodeAt(start);
    let end = start + 1;
    for (; end < html.length; end += 1) {
      const code = html.charCodeAt(end);
      if (code <= GREATER && (code === GREATER || code === alsoEndsAt || code === SLASH || isSpace(code))) break;
      hash = (Math.imul(hash, 31) + code) | 0;
    }
    this.at = end;
    const slot = hash & (NAME_CACHE_SIZE - 1);
    const cached = nameCache[slot] ?? "";
    let same = cached.length === end - start;
    for (let index = 0; same && index < cached.length; index += 1) {
      same = cached.charCodeAt(index) === html.charCodeAt(start + index);
    }
    if (same) return cached;
    const name = this.source.raw(start, end).toLowerCase();
    if (name.length > MAX_CACHED_NAME_LENGTH || /[^!-~]/.test(name)) return name;
    const key = asPropertyKey(name);
    nameCache[slot] = key;
    return key;
  }

  /** Reads to the end of the tag. Gives false if the page ends first. */
  private readAttributes(attribs: Attributes | undefined): boolean {
    const { html } = this;
    this.selfClosing = false;
    while (this.at < html.length) {
      const code = html.charCodeAt(this.at);
      if (code === GREATER || code === SLASH || isSpace(code)) {
        this.at += 1;
        if (code === GREATER) return true;
        this.selfClosing = code === SLASH;
        continue;
      }
      this.selfClosing = false;
      const name = this.readName(EQUALS);
      const value = this.readValue();
      // The first of two attributes with one name counts. Assigning a string to `__proto__` does nothing.
      if (attribs && typeof attribs[name] !== "string") attribs[name] = value;
    }
    return false;
  }

  private readValue(): string {
    const { html } = this;
    this.skipSpace();
    if (html.charCodeAt(this.at) !== EQUALS) return "";
    this.at += 1;
    this.skipSpace();
    const start = this.at;
    const quote = html.charCodeAt(start);
    if (quote === DOUBLE_QUOTE || quote === SINGLE_QUOTE) {
      const end = html.indexOf(quote === DOUBLE_QUOTE ? '"' : "'", start + 1);
      this.at = end < 0 ? html.length : end + 1;
      return end < 0 ? "" : this.source.attribute(start + 1, end);
    }
    let end = start;
    while (end < html.length && html.charCodeAt(end) !== GREATER && !isSpace(html.charCodeAt(end))) end += 1;
    this.at = end;
    return this.source.attribute(start, end);
  }

  private readRawText({ tag, level }: Open): void {
    const { html, source } = this;
    const { tree } = this.builder;
    const { name } = tag;
    if (name === "textarea") this.skipNewline();
    let end = this.neverClosed.has(tag) ? -1 : findRawTextEnd(html, this.at, name, tree.levelOf("noscript") >= 0);
    if (end < 0) {
      this.neverClosed.add(tag);
      // A browser would lose the rest of the page to an unclosed title or frame. A cut-off script stays a script.
      end = this.selfClosing || name === "title" || name === "iframe" ? this.findMarkup() : html.length;
    }
    const hasReferences = name === "title" || name === "textarea";
    if (end > this.at) tree.appendText(hasReferences ? source.text(this.at, end) : source.raw(this.at, end));
    tree.closeFrom(level);
    this.at = end;
  }

  /** Reads a comment, doctype, processing instruction or CDATA section. */
  private readDeclaration(): void {
    const { html, at } = this;
    if (html.startsWith("!--", at)) {
      COMMENT_END.lastIndex = html.startsWith("!>", at + 3) || html.startsWith("-!>", at + 3) ? at + 3 : at + 1;
      this.at = COMMENT_END.test(html) ? COMMENT_END.lastIndex : html.length;
    } else if (html.startsWith("![CDATA[", at) && (this.xhtml || this.builder.tree.current.foreign)) {
      const end = this.skipPast("]]>");
      if (end > at + 8) this.builder.text(this.source.raw(at + 8, end));
    } else this.skipPast(">");
  }

  /** Gives where the marker starts. */
  private skipPast(marker: string): number {
    const found = this.html.indexOf(marker, this.at);
    const end = found < 0 ? this.html.length : found;
    this.at = end + marker.length;
    return end;
  }

  private skipSpace(): void {
    while (this.at < this.html.length && isSpace(this.html.charCodeAt(this.at))) this.at += 1;
  }

  private skipNewline(): void {
    if (this.html[this.at] === "\r") this.at += 1;
    if (this.html[this.at] === "\n") this.at += 1;
  }
}
