import type { Attributes, OpenElements } from "./open-elements.ts";
import { type Tag, VOID } from "./tags.ts";

/** The level of the element that table tags cannot reach out of. */
export const tableScopeOf = (tree: OpenElements): number =>
  Math.max(tree.levelOf("table"), tree.levelOf("template"), tree.levelOf("noscript"));

/** Opens a row, cell or other part, closing the one before it and adding the parents that were left out. */
export function openTablePart(tree: OpenElements, tag: Tag, attribs: Attributes): void {
  const scope = tableScopeOf(tree);
  if (scope < 0) return;
  let level = scope;
  const enter = (name: string, openLevel: number) => {
    if (openLevel > level) level = openLevel;
    else if (tree.levelOf("table") === scope) {
      tree.closeFrom(level + 1);
      level = tree.push(tree.append(tree.tag(name), {}), tree.tag(name), false).level;
    }
  };
  const isCell = tag.name === "td" || tag.name === "th";
  if (tag.name === "col") enter("colgroup", tree.levelOf("colgroup"));
  if (isCell || tag.name === "tr") {
    enter("tbody", Math.max(tree.levelOf("tbody"), tree.levelOf("thead"), tree.levelOf("tfoot")));
  }
  if (isCell) enter("tr", tree.levelOf("tr"));
  tree.closeFrom(level + 1);
  const element = tree.append(tag, attribs);
  if (!(tag.flags & VOID)) tree.push(element, tag, false);
}
