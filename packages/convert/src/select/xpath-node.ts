import { LonglineError } from "@longline/core/light";
import type { AnyNode } from "domhandler";
import { isElement, isText } from "../html/tree.ts";

const ELEMENT = 1;
const ATTRIBUTE = 2;
const TEXT = 3;
const DOCUMENT = 9;
const PRECEDING = 2;
const FOLLOWING = 4;

/** An expression can cost any power of the page's size, so its steps through the tree are counted. */
const BASE_STEPS = 2_000_000;
const STEPS_PER_NODE = 50;

interface Counts {
  nodes: number;
  steps: number;
}

/** As much of a W3C DOM node as the XPath library reads. */
export class XpathNode {
  /** For an attribute, its element. */
  readonly source: AnyNode;
  readonly nodeType: number;
  readonly nodeName: string;
  readonly nodeValue: string | null;
  readonly ownerDocument: XpathNode;
  readonly attributes: XpathNode[] & { item(index: number): XpathNode | undefined };
  readonly order: number;
  private readonly counts: Counts;
  private readonly parent: XpathNode | null;
  private first: XpathNode | null = null;
  private previous: XpathNode | null = null;
  private next: XpathNode | null = null;

  constructor(source: AnyNode, parent: XpathNode | null, attribute?: [name: string, value: string]) {
    this.source = source;
    this.parent = parent;
    this.ownerDocument = parent?.ownerDocument ?? this;
    this.counts = parent?.counts ?? { nodes: 0, steps: 0 };
    this.order = this.counts.nodes++;
    if (attribute) [this.nodeType, this.nodeName, this.nodeValue] = [ATTRIBUTE, ...attribute];
    else if (isElement(source)) [this.nodeType, this.nodeName, this.nodeValue] = [ELEMENT, source.name, null];
    else if (isText(source)) [this.nodeType, this.nodeName, this.nodeValue] = [TEXT, "#text", source.data];
    else [this.nodeType, this.nodeName, this.nodeValue] = [DOCUMENT, "#document", null];

    const pairs = !attribute && isElement(source) ? Object.entries(source.attribs) : [];
    const attributes = pairs.map((pair) => new XpathNode(source, this, pair));
    this.attributes = Object.assign(attributes, { item: (index: number) => attributes[index] });
    let last: XpathNode | null = null;
    for (const child of !attribute && "children" in source ? source.children : []) {
      const node: XpathNode = new XpathNode(child, this);
      node.previous = last;
      if (last) last.next = node;
      else this.first = node;
      last = node;
    }
  }

  get isAttribute(): boolean {
    return this.nodeType === ATTRIBUTE;
  }
  get name(): string {
    return this.nodeName;
  }
  get localName(): string {
    return this.nodeName;
  }
  get value(): string | null {
    return this.nodeValue;
  }
  get ownerElement(): XpathNode | null {
    return this.isAttribute ? this.step(this.parent) : null;
  }
  get parentNode(): XpathNode | null {
    return this.step(this.parent);
  }
  get firstChild(): XpathNode | null {
    return this.step(this.first);
  }
  get previousSibling(): XpathNode | null {
    return this.step(this.previous);
  }
  get nextSibling(): XpathNode | null {
    return this.step(this.next);
  }

  getAttribute(name: string): string | null {
    return this.attributes.find((attribute) => attribute.name === name)?.value ?? null;
  }

  getAttributeNS(_namespace: string | null, name: string): string | null {
    return this.getAttribute(name);
  }

  compareDocumentPosition(other: XpathNode): number {
    return other.order < this.order ? PRECEDING : FOLLOWING;
  }

  private step(to: XpathNode | null): XpathNode | null {
    const { counts } = this;
    counts.steps += 1;
    if (counts.steps <= BASE_STEPS + STEPS_PER_NODE * counts.nodes) return to;
    throw new LonglineError("invalid_request", "The xpath takes too many steps on this page. Make it more specific.");
  }
}
