import type { ChildNode, Document, Element, ParentNode } from "domhandler";
import { isElement, isText } from "../html/tree.ts";
import { addText, Block, isBlankNode } from "./block.ts";
import { Box } from "./box.ts";

/** A page as a list of text blocks, and the elements around them. */
export interface Outline {
  blocks: Block[];
  /** In document order; the first is the page itself. */
  boxes: Box[];
  /** Each text and image of the page in order, with the block that it belongs to. */
  leaves: ChildNode[];
  leafBlocks: Block[];
}

const TAGS_BY_KIND = {
  inline: `a abbr acronym b bdi bdo big cite code data del dfn em font i ins kbd label mark nobr picture q rp rt ruby s
    samp small source span strike strong sub sup time tt u var wbr input`,
  media: "img video audio iframe",
  // Kept or dropped as one piece, with no look at their parts.
  solid: "math mjx-container script",
};
const KINDS = new Map(
  Object.entries(TAGS_BY_KIND).flatMap(([kind, tags]) => tags.split(/\s+/).map((tag) => [tag, kind])),
);

/** Splits a cleaned page into blocks: runs of text that no block-level element interrupts. */
export function outlineOf(root: Document): Outline {
  const outline: Outline = { blocks: [], boxes: [], leaves: [], leafBlocks: [] };
  const { blocks, boxes, leaves, leafBlocks } = outline;
  let current: Block | undefined;
  let afterBreak = false;

  function blockFor(leaf: ChildNode, box: Box): Block {
    if (!current) {
      current = new Block(blocks.length, box);
      blocks.push(current);
    }
    afterBreak = false;
    leaves.push(leaf);
    leafBlocks.push(current);
    box.cover(current.index);
    return current;
  }

  function addSolid(element: Element, box: Box): void {
    const block = blockFor(element, box);
    const visit = (node: ChildNode): void => {
      if (isText(node)) addText(block, node.data, box);
      else if (isElement(node)) for (const child of node.children) visit(child);
    };
    visit(element);
  }

  function addElement(element: Element, parent: Box): void {
    const { name } = element;
    const kind = name === "div" ? undefined : KINDS.get(name);
    if (name === "br") {
      if (afterBreak) current = undefined;
      afterBreak = true;
    } else if (kind === "media") blockFor(element, parent).images++;
    else if (kind === "solid") addSolid(element, parent);
    else {
      const inline = kind === "inline" || (name === "button" && current !== undefined && parent.name === "p");
      if (!inline) current = undefined;
      if (element.children.length === 0) return;

      const box = new Box(element, parent, inline);
      boxes.push(box);
      if (name === "pre") addSolid(element, box);
      else walk(element, box);
      if (box.end > 0) parent.adopt(box);
      if (!inline) current = undefined;
    }
  }

  function walk(parent: ParentNode, box: Box): void {
    for (let at = 0; at < parent.children.length; at++) {
      const child = parent.children[at] as ChildNode;
      if (isElement(child)) addElement(child, box);
      else if (!isText(child)) continue;
      else if (!isBlankNode(child)) addText(blockFor(child, box), child.data, box);
      else if (current) current.inWord = false;
    }
  }

  const page = new Box(null, null, false);
  boxes.push(page);
  walk(root, page);
  outline.boxes = boxes.filter((box) => box === page || box.end > 0);
  return outline;
}
