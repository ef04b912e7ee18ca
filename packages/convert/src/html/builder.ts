import type { Element } from "domhandler";
import { Formatting } from "./formatting.ts";
import { newElement } from "./nodes.ts";
import { type Attributes, type Open, OpenElements } from "./open-elements.ts";
import { openTablePart, tableScopeOf } from "./tables.ts";
import * as Is from "./tags.ts";

type Tag = Is.Tag;

const NOT_SPACE = /[^\t\n\f\r ]/;

/** Builds a browser's tree from tags and text, in constant time for each. */
export class TreeBuilder {
  readonly tree = new OpenElements();
  private readonly formatting = new Formatting(this.tree);
  private readonly paragraph = this.tree.tag("p");
  private readonly button = this.tree.tag("button");
  private readonly headings = [1, 2, 3, 4, 5, 6].map((rank) => this.tree.tag(`h${rank}`));
  private body: Element | undefined;
  private inForm = false;

  constructor() {
    const head = this.tree.tag("head");
    this.tree.push(this.tree.append(head, {}), head, false);
  }

  /** Whether tags are now read as SVG or MathML. */
  get inForeign(): boolean {
    const { foreign, tag } = this.tree.current;
    return foreign && !(tag.flags & Is.HOLDS_HTML);
  }

  text(data: string, isIndentation = false): void {
    const { tree } = this;
    if (this.inHead) {
      const start = data.search(NOT_SPACE);
      if (start < 0) return;
      this.openBody();
      tree.appendText(data.slice(start));
    } else if (this.inForeign || (tree.current.tag.flags & Is.TABLE_FRAME && !NOT_SPACE.test(data))) {
      tree.appendText(data, isIndentation);
    } else {
      this.formatting.reopen();
      tree.insertText(data, isIndentation);
    }
  }

  /** Gives the element if it was left open as HTML. */
  startTag(tag: Tag, attribs: Attributes, selfClosing: boolean, isUnmarked = false): Open | undefined {
    const { tree } = this;
    const { flags, name } = tag;
    if (flags & Is.ENDS_FOREIGN) this.leaveForeign();
    if (this.inForeign) return this.openForeign(tag, attribs, selfClosing);
    if (this.inHead && !(flags & Is.HEAD_CONTENT) && name !== "html" && name !== "head") this.openBody();
    if (flags & Is.TABLE_PART) {
      openTablePart(tree, tag, attribs);
      return undefined;
    }
    if (flags & Is.OWN_RULE && !this.prepareFor(tag, attribs)) return undefined;
    if (flags & Is.CLOSES_PARAGRAPH) this.closeParagraph();
    else if (!(flags & (Is.HEAD_CONTENT | Is.RAW_TEXT))) this.formatting.reopen();
    if (flags & tree.current.tag.flags & Is.HEADING) tree.closeFrom(tree.current.level);
    if (name === "svg" || name === "math") return this.openForeign(tag, attribs, selfClosing);

    const element = newElement(name, attribs, isUnmarked);
    tree.insert(element);
    if (flags & Is.VOID) return undefined;
    const open = tree.push(element, tag, false);
    if (flags & Is.FORMATTING) this.formatting.add(open);
    return open;
  }

  endTag(tag: Tag): void {
    const { tree } = this;
    const { flags, name, level } = tag;
    const { current } = tree;
    if (current.foreign && tree.at(level)?.foreign && level >= current.special - 1) tree.closeFrom(level);
    else if (flags & Is.FORMATTING && this.formatting.close(tag)) return;
    else if (name === "p") this.endParagraph();
    else if (name === "br") this.startTag(tag, {}, false);
    else if (name === "form") this.endForm(level);
    // What follows these still belongs to the page, and metadata after </head> to the head.
    else if (name === "body" || name === "html" || name === "head") return;
    else if (flags & Is.HEADING) this.closeWithin(Math.max(...this.headings.map((h) => h.level)), current.scope);
    else this.closeWithin(level, level === current.level ? level : this.boundaryFor(tag));
  }

  finish(): void {
    if (!this.body) this.openBody();
  }

  private get inHead(): boolean {
    return !this.body && this.tree.current.level === 1;
  }

  private openBody(): Element {
    const tag = this.tree.tag("body");
    this.tree.closeFrom(1);
    this.body = this.tree.push(this.tree.append(tag, {}), tag, false).element;
    return this.body;
  }

  private openForeign(tag: Tag, attribs: Attributes, selfClosing: boolean): undefined {
    const element = newElement(tag.name, attribs);
    this.tree.insert(element);
    if (!selfClosing) this.tree.push(element, tag, true);
  }

  private leaveForeign(): void {
    while (this.inForeign) this.tree.closeFrom(this.tree.current.level);
  }

  /** Closes what the start tag implies. Gives false if the tag makes no element of its own. */
  private prepareFor(tag: Tag, attribs: Attributes): boolean {
    const { tree } = this;
    const { current } = tree;
    switch (tag.name) {
      case "a":
      case "nobr":
        this.formatting.close(tag);
        return true;
      case "li":
        this.closeWithin(tag.level, current.itemScope);
        return true;
      case "dd":
      case "dt":
        this.closeWithin(Math.max(tree.levelOf("dd"), tree.levelOf("dt")), current.itemScope);
        return true;
      case "button":
      case "table":
        this.closeWithin(tag.level, current.scope);
        return true;
      case "option":
      case "optgroup":
        this.closeWithin(tree.levelOf("option"), current.special);
        this.closeWithin(tag.level, current.special);
        return true;
      case "rb":
      case "rp":
      case "rt":
        if (tree.levelOf("ruby") >= current.scope) this.closeImplied();
        return true;
      case "input":
      case "textarea":
        this.closeWithin(tree.levelOf("select"), current.scope);
        return true;
      case "select":
        return !this.closeWithin(tag.level, current.scope);
      case "form":
        return this.prepareForm(tag, attribs);
      case "noscript":
        // To a browser that runs scripts the first </noscript> ends it, however many were opened.
        return tag.level < 0;
      case "image":
        this.startTag(tree.tag("img"), attribs, false);
        return false;
      case "html":
        addMissing(tree.html, attribs);
        return false;
      case "body":
        if (tree.levelOf("template") < 0) addMissing(this.body ?? this.openBody(), attribs);
        return false;
      default:
        return false;
    }
  }

  private prepareForm(tag: Tag, attribs: Attributes): boolean {
    if (this.inForm) return false;
    this.inForm = true;
    if (!(this.tree.current.tag.flags & Is.TABLE_FRAME)) return true;
    this.tree.append(tag, attribs);
    return false;
  }

  /** The end of a form does not close the elements in it. */
  private endForm(level: number): void {
    const { tree } = this;
    const form = tree.at(level);
    this.inForm = false;
    if (!form || level < tree.current.scope) return;
    this.closeImplied();
    form.closed = true;
    if (tree.current === form) tree.closeFrom(level);
  }

  private endParagraph(): void {
    this.leaveForeign();
    if (!this.closeParagraph() && !this.inHead) this.tree.insert(newElement("p", {}));
  }

  private closeParagraph(): boolean {
    return this.closeWithin(this.paragraph.level, Math.max(this.tree.current.scope, this.button.level));
  }

  private closeImplied(): void {
    const { tree } = this;
    while (tree.current.tag.flags & Is.IMPLIED_END) tree.closeFrom(tree.current.level);
  }

  /** The outermost level that an end tag can close. */
  private boundaryFor({ name, flags }: Tag): number {
    const { tree } = this;
    if (name === "template" || name === "noscript") return 0;
    if (flags & Is.TABLE_PART || name === "table") return tableScopeOf(tree);
    if (name === "li") return Math.max(tree.current.scope, tree.levelOf("ul"), tree.levelOf("ol"));
    return flags & Is.SPECIAL ? tree.current.scope : tree.current.special;
  }

  private closeWithin(level: number, boundary: number): boolean {
    if (level < 0 || level < boundary) return false;
    this.tree.closeFrom(level);
    return true;
  }
}

function addMissing({ attribs }: Element, more: Attributes): void {
  for (const [name, value] of Object.entries(more)) attribs[name] ??= value;
}
