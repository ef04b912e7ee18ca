import type { ContentOptions } from "@longline/core";
import { BROWSER_MARK } from "@longline/core/light";
import type { AnyNode, ChildNode, Document, Element, ParentNode } from "domhandler";
import { newText } from "../html/nodes.ts";
import { appendChild, createElement, isElement, setChildren } from "../html/tree.ts";
import { matchSelectors } from "./css.ts";
import { matchXpath, type Selection } from "./xpath.ts";

/** These mean something only inside their list or table. */
const NEEDS_HOLDER = new Set(["li", "dt", "dd", "tr", "thead", "tbody", "tfoot"]);
/** Chosen alone, these are ordinary blocks. */
const BECOMES_BLOCK = new Set(["td", "th", "caption", "title", "textarea", "option"]);

export const narrowsPage = ({ includeTags, cssSelector, xpath }: ContentOptions): boolean =>
  includeTags.length > 0 || cssSelector !== undefined || xpath !== undefined;

/**
 * Removes what `excludeTags` matches, and keeps only what lies within a match of each of `includeTags`,
 * `cssSelector` and `xpath`. Gives warnings.
 */
export function applySelectors(root: Document, options: ContentOptions): string[] {
  // Everything is matched first, so that each selector sees the page as it was served.
  const { includeTags, cssSelector, xpath } = options;
  const matching = (selectors: string[]) => ({ nodes: new Set(matchSelectors(root, selectors)), values: new Map() });
  const selections = new Map<string, Selection>();
  if (includeTags.length > 0) selections.set("includeTags", matching(includeTags));
  if (cssSelector !== undefined) selections.set("cssSelector", matching([cssSelector]));
  if (xpath !== undefined) selections.set("xpath", matchXpath(root, xpath));
  removeAll(new Set(matchSelectors(root, options.excludeTags)));
  if (selections.size === 0) return [];

  const kept: ChildNode[] = [];
  collect(root, [...selections.values()], kept);
  // What a caller names is wanted, even if a style sheet hides it.
  for (const node of kept)
    if (isElement(node) && node.attribs[BROWSER_MARK] !== "shown") delete node.attribs[BROWSER_MARK];
  setChildren(root, asBlocks(kept));
  if (kept.length > 0) return [];
  const unmatched = [...selections].filter(([, { nodes, values }]) => nodes.size + values.size === 0);
  if (unmatched.length > 0) return unmatched.map(([name]) => `Nothing on the page matches ${name}.`);
  const names = [...selections.keys(), ...(options.excludeTags.length > 0 ? ["excludeTags"] : [])];
  return [`Nothing on the page is left by ${names.join(" and ")} together.`];
}

function removeAll(nodes: Set<ChildNode>): void {
  for (const parent of new Set([...nodes].map((node) => node.parent))) {
    if (!parent) continue;
    const kept = parent.children.filter((child) => !nodes.has(child));
    setChildren(parent, kept);
  }
}

/** Finds the outermost nodes that satisfy every selection, in page order. */
function collect(node: AnyNode, unmet: Selection[], kept: ChildNode[]): void {
  const left = unmet.filter(({ nodes }) => !nodes.has(node));
  if (left.length === 0 && node.parent) {
    kept.push(node);
    return;
  }
  if (left.length === 1 || !node.parent) {
    for (const value of left.flatMap(({ values }) => values.get(node) ?? [])) kept.push(newText(value));
  }
  if ("children" in node) for (const child of node.children) collect(child, left, kept);
}

/** A block each, or the text of neighbouring inline matches would run together. Rows and items stay together. */
function asBlocks(nodes: ChildNode[]): Element[] {
  const blocks: Element[] = [];
  let lastHolder: ParentNode | null = null;
  for (const node of nodes) {
    const holder = holderOf(node);
    const block = holder && holder === lastHolder ? blocks.at(-1) : undefined;
    if (isElement(node) && BECOMES_BLOCK.has(node.name)) node.name = "div";
    if (block) appendChild(block, node);
    else blocks.push(createElement(holder?.name ?? "div", { ...holder?.attribs }, [node]));
    lastHolder = holder;
  }
  return blocks;
}

function holderOf(node: ChildNode): Element | null {
  const { parent } = node;
  if (!parent || !isElement(parent) || !isElement(node)) return null;
  if (!NEEDS_HOLDER.has(node.name)) return parent.name === "pre" && node.name === "code" ? parent : null;
  return node.name === "tr" && parent.parent && isElement(parent.parent) ? parent.parent : parent;
}
