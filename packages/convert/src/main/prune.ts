import type { ChildNode, Document, ParentNode } from "domhandler";
import { isElement, setChildren } from "../html/tree.ts";
import type { Outline } from "./outline.ts";

// What a subtree holds, as bits. One with neither bit, such as a line break or an empty cell, is kept if its parent is.
const KEPT = 1;
const DROPPED = 2;

/** Removes from the tree every block that is not kept, and the elements that held nothing else. */
export function prune(root: Document, { leaves, leafBlocks }: Outline, kept: Uint8Array): void {
  let cursor = 0;

  function visit(node: ChildNode): number {
    if (cursor < leaves.length && node === leaves[cursor])
      return kept[leafBlocks[cursor++]?.index ?? 0] ? KEPT : DROPPED;
    return isElement(node) ? visitChildren(node) : 0;
  }

  function visitChildren(parent: ParentNode): number {
    const { children } = parent;
    let holds = 0;
    let survivors: ChildNode[] | undefined;
    for (let index = 0; index < children.length; index++) {
      const child = children[index] as ChildNode;
      const ofChild = visit(child);
      holds |= ofChild;
      if (ofChild !== DROPPED) survivors?.push(child);
      else survivors ??= children.slice(0, index);
    }
    if (survivors && (holds & KEPT || parent === root)) setChildren(parent, survivors);
    return holds;
  }

  visitChildren(root);
}
