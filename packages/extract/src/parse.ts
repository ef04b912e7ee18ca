import { type CheerioAPI, load } from "cheerio/slim";
import { type ChildNode, Element, type ParentNode } from "domhandler";
import { parseDocument } from "htmlparser2";

const MAX_TOP_LEVEL_NODES = 100;

/** Parses leniently. The tree has only the elements that were written: `<html>` and `<body>` may be missing. */
export function parseHtml(html: string): CheerioAPI {
  const document = parseDocument(html.replace(/\r\n?/g, "\n"));
  // Every search takes time quadratic in the number of top-level nodes.
  if (document.children.length > MAX_TOP_LEVEL_NODES) setChildren(document, [wrapInBlock(document.children)]);
  return load(document, { xml: { xmlMode: false, encodeEntities: "utf8" } });
}

export function setChildren(parent: ParentNode, children: ChildNode[]): void {
  parent.children = children;
  for (const [index, child] of children.entries()) {
    Object.assign(child, { parent, prev: children[index - 1] ?? null, next: children[index + 1] ?? null });
  }
}

export function wrapInBlock(children: ChildNode[]): Element {
  const block = new Element("div", {});
  setChildren(block, children);
  return block;
}

/** The elements that match, in document order, leaving out those inside a template or an inline drawing. */
export function findOwn($: CheerioAPI, selector: string): Element[] {
  return $<Element, string>(selector)
    .toArray()
    .filter((element) => $(element).closest("svg, math, template").length === 0);
}
