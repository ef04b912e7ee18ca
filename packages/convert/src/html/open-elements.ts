import { type ChildNode, Document, type Element } from "domhandler";
import { MAX_NODES, MAX_OPEN_ELEMENTS, MAX_TREE_DEPTH, overLimit } from "./limits.ts";
import { extendText, newElement, newText } from "./nodes.ts";
import { createTag, HOLDS_HTML, ITEM_PASSES, MARKER, SCOPE, SPECIAL, TABLE_FRAME, type Tag } from "./tags.ts";
import { appendChild, insertBefore, isText } from "./tree.ts";

export type Attributes = Record<string, string>;

/** An open element. It knows the levels of its nearest boundaries, so no tag has to search the stack. */
export interface Open {
  element: Element;
  readonly tag: Tag;
  readonly parent: Open | undefined;
  readonly level: number;
  /** The level of the next open element of the same name further out, or -1. */
  readonly outerLevel: number;
  readonly scope: number;
  readonly special: number;
  readonly itemScope: number;
  readonly marker: number;
  /** In SVG or MathML. */
  readonly foreign: boolean;
  closed: boolean;
}

/** The growing tree, and the stack of its open elements. */
export class OpenElements {
  readonly document = new Document([]);
  readonly html = newElement("html", {});
  current: Open;
  private readonly stack: Open[] = [];
  private readonly tags = new Map<string, Tag>();
  private nodeCount = 0;

  constructor() {
    appendChild(this.document, this.html);
    this.current = this.push(this.html, this.tag("html"), false);
  }

  tag(name: string): Tag {
    let tag = this.tags.get(name);
    if (!tag) {
      tag = createTag(name);
      this.tags.set(name, tag);
    }
    return tag;
  }

  at(level: number): Open | undefined {
    return level < 0 ? undefined : this.stack[level];
  }

  levelOf(name: string): number {
    return this.tag(name).level;
  }

  push(element: Element, tag: Tag, foreign: boolean): Open {
    const level = this.stack.length;
    if (level > MAX_OPEN_ELEMENTS) throw overLimit(MAX_OPEN_ELEMENTS, "levels of nesting");
    const parent = level > 0 ? this.current : undefined;
    let { flags } = tag;
    if (foreign) flags = flags & HOLDS_HTML ? SCOPE | SPECIAL : 0;
    this.current = {
      element,
      tag,
      parent,
      level,
      outerLevel: tag.level,
      scope: flags & SCOPE || !parent ? level : parent.scope,
      special: flags & SPECIAL || !parent ? level : parent.special,
      itemScope: (flags & (SPECIAL | ITEM_PASSES)) === SPECIAL || !parent ? level : parent.itemScope,
      marker: flags & MARKER || !parent ? level : parent.marker,
      foreign,
      closed: false,
    };
    tag.level = level;
    this.stack.push(this.current);
    return this.current;
  }

  /** Closes the element at `level` and all inside it. `<html>` stays open. */
  closeFrom(level: number): void {
    // An element that was closed before its children, as a form can be, goes with the last of them.
    for (let open = this.current; open.parent && (open.level >= level || open.closed); open = open.parent) {
      open.tag.level = open.outerLevel;
      open.closed = true;
      this.stack.pop();
      this.current = open.parent;
    }
  }

  /** Adds an element to the current one, even if that is a table. */
  append(tag: Tag, attribs: Attributes): Element {
    const element = newElement(tag.name, attribs);
    this.countNodes(1);
    appendChild(this.holder(), element);
    return element;
  }

  /** Adds content to the current element, or in front of the table that cannot hold it. */
  insert(node: ChildNode): void {
    this.countNodes(1);
    const table = this.tableToPrecede();
    if (table) insertBefore(table, node);
    else appendChild(this.holder(), node);
  }

  appendText(data: string, isIndentation = false): void {
    const open = this.current;
    // Past the depth limit children follow their parent, so its later text needs a new element to stay in order.
    if (open.level > MAX_TREE_DEPTH && open.element.next) open.element = this.append(open.tag, {});
    const { children } = open.element;
    const last = children.length > 0 ? children[children.length - 1] : undefined;
    if (last && isText(last)) extendText(last, data, isIndentation);
    else {
      this.countNodes(1);
      appendChild(open.element, newText(data, isIndentation));
    }
  }

  insertText(data: string, isIndentation: boolean): void {
    const table = this.tableToPrecede();
    if (!table) this.appendText(data, isIndentation);
    else if (table.prev && isText(table.prev)) extendText(table.prev, data, isIndentation);
    else this.insert(newText(data));
  }

  countNodes(count: number): void {
    this.nodeCount += count;
    if (this.nodeCount > MAX_NODES) throw overLimit(MAX_NODES, "nodes");
  }

  private holder(): Element {
    const { current } = this;
    return (current.level > MAX_TREE_DEPTH ? (this.at(MAX_TREE_DEPTH) ?? current) : current).element;
  }

  private tableToPrecede(): Element | undefined {
    const { tag, foreign, level, scope } = this.current;
    if (!(tag.flags & TABLE_FRAME) || foreign || level > MAX_TREE_DEPTH) return undefined;
    const table = this.at(scope)?.element;
    return table?.name === "table" ? table : undefined;
  }
}
