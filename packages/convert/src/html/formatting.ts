import type { Element } from "domhandler";
import { MAX_TREE_DEPTH } from "./limits.ts";
import { newElement } from "./nodes.ts";
import type { Open, OpenElements } from "./open-elements.ts";
import { SPECIAL, type Tag } from "./tags.ts";
import { detach, setChildren } from "./tree.ts";

const MAX_ACTIVE = 12;
const MAX_MISNESTED_LEVELS = 32;
const CHARACTERS_PER_NODE = 32;

interface Active {
  open: Open;
  /** The cell, or the like, that it was opened in. */
  readonly within: Open | undefined;
}

/** Formatting elements last until their own end tag: `<p><b>one<p>two` is bold twice. */
export class Formatting {
  private readonly active: Active[] = [];
  private readonly tree: OpenElements;

  constructor(tree: OpenElements) {
    this.tree = tree;
  }

  add(open: Open): void {
    const start = this.start();
    if (this.active.length - start >= MAX_ACTIVE) this.active.splice(start, 1);
    this.active.push({ open, within: this.tree.at(open.marker) });
  }

  /** Opens again what the end of a block closed. */
  reopen(): void {
    const { active } = this;
    if (active.length === 0 || !active[active.length - 1]?.open.closed) return;
    const start = this.start();
    let first = active.length;
    while (first > start && active[first - 1]?.open.closed) first -= 1;
    for (const entry of active.slice(first)) this.openCopy(entry);
  }

  /** Handles an end tag. Gives false if no such element is active. */
  close(tag: Tag): boolean {
    const { active, tree } = this;
    const start = this.start();
    let index = active.length - 1;
    while (index >= start && active[index]?.open.tag !== tag) index -= 1;
    const open = index >= start ? active[index]?.open : undefined;
    if (!open) return false;
    if (!open.closed && open.level < tree.current.scope) return true;

    if (index === active.length - 1) active.pop();
    else active.splice(index, 1);
    if (open.closed) return true;
    if (open.level > tree.current.special) tree.closeFrom(open.level);
    else this.closeAroundBlocks(open);
    return true;
  }

  /** Turns `<b>1<p>2</b>3` into `<b>1</b><p><b>2</b>3`. */
  private closeAroundBlocks(open: Open): void {
    const { tree } = this;
    const { level, special } = tree.current;
    if (level > MAX_TREE_DEPTH || level - open.level > MAX_MISNESTED_LEVELS) {
      tree.closeFrom(open.level);
      return;
    }
    const inside: Open[] = [];
    for (let inner = tree.at(special); inner && inner !== open; inner = inner.parent) {
      if (!inner.closed) inside.unshift(inner);
    }
    tree.closeFrom(open.level);
    for (const { tag, element } of inside) if (tag.flags & SPECIAL) detach(element);
    for (const inner of inside) {
      const entry = this.active.slice(-MAX_ACTIVE).find((candidate) => candidate.open === inner);
      if (entry) this.openCopy(entry);
      if (!(inner.tag.flags & SPECIAL)) continue;
      const copy = this.copyOf(open.element);
      setChildren(copy, inner.element.children);
      setChildren(inner.element, [copy]);
      tree.insert(inner.element);
      tree.push(inner.element, inner.tag, false);
    }
  }

  /** Forgets the entries of cells that have ended, and gives the index of the current cell's first. */
  private start(): number {
    const { active, tree } = this;
    while (active.length > 0 && active[active.length - 1]?.within?.closed) active.pop();
    const within = tree.at(tree.current.marker);
    let start = active.length;
    while (start > 0 && active[start - 1]?.within === within) start -= 1;
    return start;
  }

  private openCopy(entry: Active): void {
    const copy = this.copyOf(entry.open.element);
    this.tree.insert(copy);
    entry.open = this.tree.push(copy, entry.open.tag, false);
  }

  private copyOf({ name, attribs }: Element): Element {
    // Copies count by their size, or one long attribute could be multiplied without limit.
    for (const value of Object.values(attribs))
      this.tree.countNodes(1 + Math.floor(value.length / CHARACTERS_PER_NODE));
    return newElement(name, { ...attribs });
  }
}
