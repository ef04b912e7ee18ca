import type { TreeBuilder } from "./builder.ts";
import {
  BANG,
  DOUBLE_QUOTE,
  ENDS_ATTRIBUTE_NAME,
  ENDS_NAME,
  EQUALS,
  GREATER,
  isAt,
  LESS,
  LETTER,
  NEEDS_CLEANING,
  NOT_ASCII,
  NOT_INDENTATION,
  QUESTION,
  SINGLE_QUOTE,
  SLASH,
  SPACE,
  STARTS_REFERENCE,
  scanName,
  scanned,
  scanTo,
  skipTo,
  traitsOf,
} from "./bytes.ts";
import type { Name } from "./names.ts";
import { markAsLoading } from "./nodes.ts";
import type { Attributes, Open } from "./open-elements.ts";
import { findRawTextEnd } from "./raw-text.ts";
import { findDrawingEnd } from "./skim.ts";
import { Source } from "./source.ts";
import { RAW_TEXT, type Tag } from "./tags.ts";
import { appendChild } from "./tree.ts";

/** Splits UTF-8 HTML into tags and text for a builder, in one pass. Comments and doctypes are dropped. */
export class Tokenizer {
  private readonly bytes: Buffer;
  private readonly source: Source;
  private readonly builder: TreeBuilder;
  private readonly xhtml: boolean;
  private readonly skim: boolean;
  private readonly neverClosed = new Set<Tag>();
  private at = 0;
  private selfClosing = false;
  private isUnmarked = true;
  private mayLoad = false;

  constructor(bytes: Buffer, builder: TreeBuilder, { xhtml, skim }: { xhtml: boolean; skim: boolean }) {
    this.bytes = bytes;
    this.source = new Source(bytes);
    this.builder = builder;
    this.xhtml = xhtml;
    this.skim = skim;
  }

  run(): void {
    const { bytes } = this;
    while (this.at < bytes.length) {
      const start = this.at;
      const traits = this.skipText();
      if (this.at > start) this.builder.text(this.source.text(start, this.at, traits), !(traits & NOT_INDENTATION));
      if (this.at === bytes.length) return;
      this.at += 1;
      const byte = bytes[this.at];
      if (traitsOf(byte) & LETTER) this.readStartTag();
      else if (byte === SLASH && traitsOf(bytes[this.at + 1]) & LETTER) this.readEndTag();
      else this.readDeclaration();
    }
  }

  /** Moves to the next markup, and gives the traits of the text before it. */
  private skipText(): number {
    const { bytes } = this;
    const { length } = bytes;
    let traits = 0;
    let { at } = this;
    for (; at < length; at += 1) {
      at = scanTo(bytes, at, LESS);
      traits |= scanned.traits;
      if (at === length) break;
      const next = bytes[at + 1];
      if (next === SLASH || traitsOf(next) & LETTER || next === BANG || next === QUESTION) break;
      traits |= NOT_INDENTATION;
    }
    this.at = at;
    return traits;
  }

  private readStartTag(): void {
    const name = this.readName(ENDS_NAME);
    const tag = this.builder.tree.tag(name.text);
    const attribs: Attributes = {};
    if (!this.readAttributes(attribs, this.skim && name.isSkimmedTag)) return;
    const open = this.builder.startTag(tag, attribs, this.selfClosing, this.isUnmarked);
    if (this.skim && tag.name === "svg" && !this.selfClosing)
      this.at = Math.max(this.at, findDrawingEnd(this.bytes, this.at));
    if (!open) return;
    if (this.mayLoad) markAsLoading(open.element);
    if (this.selfClosing && this.xhtml) this.builder.endTag(tag);
    else if (tag.flags & RAW_TEXT) this.readRawText(open);
    else if (tag.name === "pre" || tag.name === "listing") this.skipNewline();
  }

  private readEndTag(): void {
    const { bytes } = this;
    const { tag: current } = this.builder.tree.current;
    this.at += 1;
    if (bytes[this.at + current.name.length] === GREATER && isAt(bytes, this.at, current.name)) {
      this.at += current.name.length + 1;
      this.builder.endTag(current);
      return;
    }
    const tag = this.builder.tree.tag(this.readName(ENDS_NAME).text);
    if (this.readAttributes({}, false)) this.builder.endTag(tag);
  }

  private readName(endingTrait: number): Name {
    const start = this.at;
    this.at = scanName(this.bytes, start, endingTrait);
    return this.source.name(start, this.at, scanned.hash);
  }

  /** Reads to the end of the tag. Gives false if the page ends first. */
  private readAttributes(attribs: Attributes, skims: boolean): boolean {
    const { bytes } = this;
    let lengthsSeen = 0;
    this.isUnmarked = true;
    this.mayLoad = false;
    this.selfClosing = false;
    while (this.at < bytes.length) {
      const byte = bytes[this.at];
      if (traitsOf(byte) & ENDS_NAME) {
        this.at += 1;
        if (byte === GREATER) return true;
        this.selfClosing = byte === SLASH;
        continue;
      }
      this.selfClosing = false;
      const {
        text: name,
        isReadAttribute,
        isMarkingAttribute,
        isLoadingAttribute,
      } = this.readName(ENDS_ATTRIBUTE_NAME);
      const isWanted = !skims || isReadAttribute;
      const value = this.readValue(isWanted);
      if (!isWanted) continue;
      // Of two attributes with one name, the first counts. The look-up is slow, so it waits until two names have the
      // same length.
      if (lengthsSeen & (1 << name.length) && Object.hasOwn(attribs, name)) continue;
      lengthsSeen |= 1 << name.length;
      // Half of all attributes are `class` or `href`, and assigning to a fixed name is faster.
      if (name === "class") attribs.class = value;
      else if (name === "href") attribs.href = value;
      else {
        // Assigning a string to `__proto__` does nothing.
        attribs[name] = value;
        this.isUnmarked &&= !isMarkingAttribute;
        this.mayLoad ||= isLoadingAttribute;
      }
    }
    return false;
  }

  private readValue(isWanted: boolean): string {
    const { bytes } = this;
    const { length } = bytes;
    if (this.skipSpace() !== EQUALS) return "";
    this.at += 1;
    const first = this.skipSpace();
    const isQuoted = first === DOUBLE_QUOTE || first === SINGLE_QUOTE;
    const start = isQuoted ? this.at + 1 : this.at;
    let traits = 0;
    let end = start;
    if (isQuoted) {
      end = isWanted ? scanTo(bytes, start, first) : skipTo(bytes, start, first);
      traits = scanned.traits;
    } else {
      for (; end < length && bytes[end] !== GREATER && !(traitsOf(bytes[end]) & SPACE); end += 1) {
        traits |= traitsOf(bytes[end]);
      }
    }
    this.at = isQuoted ? end + 1 : end;
    return isWanted ? this.source.attribute(start, end, traits) : "";
  }

  private readRawText({ tag, level, element }: Open): void {
    const { bytes, source } = this;
    const { tree } = this.builder;
    const { name } = tag;
    if (name === "textarea") this.skipNewline();
    const start = this.at;
    const end = this.neverClosed.has(tag) ? -1 : findRawTextEnd(bytes, start, name, tree.levelOf("noscript") >= 0);
    if (end >= 0) this.at = end;
    else {
      this.neverClosed.add(tag);
      // A browser would lose the rest of the page to an unclosed title or frame. A cut-off script stays a script.
      if (this.selfClosing || name === "title" || name === "iframe") this.skipText();
      else this.at = bytes.length;
    }
    if (this.at > start) {
      if (name !== "title" && name !== "textarea") appendChild(element, source.code(start, this.at));
      else tree.appendText(source.text(start, this.at, NOT_ASCII | NEEDS_CLEANING | STARTS_REFERENCE));
    }
    tree.closeFrom(level);
  }

  /** Reads a comment, doctype, processing instruction or CDATA section. */
  private readDeclaration(): void {
    const { bytes, at } = this;
    if (isAt(bytes, at, "!--")) {
      let end = bytes.indexOf(GREATER, at + 3);
      while (end >= 0 && !isAt(bytes, end - 2, "--") && !(end >= at + 6 && isAt(bytes, end - 3, "--!"))) {
        end = bytes.indexOf(GREATER, end + 1);
      }
      this.at = end < 0 ? bytes.length : end + 1;
    } else if (isAt(bytes, at, "![CDATA[") && (this.xhtml || this.builder.tree.current.foreign)) {
      const end = this.skipPast("]]>");
      if (end > at + 8) this.builder.text(this.source.literal(at + 8, end));
    } else this.skipPast(">");
  }

  /** Gives where the marker starts. */
  private skipPast(marker: string): number {
    const found = this.bytes.indexOf(marker, this.at);
    const end = found < 0 ? this.bytes.length : found;
    this.at = end + marker.length;
    return end;
  }

  /** Gives the byte that follows. */
  private skipSpace(): number | undefined {
    while (traitsOf(this.bytes[this.at]) & SPACE) this.at += 1;
    return this.bytes[this.at];
  }

  private skipNewline(): void {
    if (isAt(this.bytes, this.at, "\r")) this.at += 1;
    if (isAt(this.bytes, this.at, "\n")) this.at += 1;
  }
}
