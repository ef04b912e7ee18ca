import type { ContentOptions, PageMetadata } from "@longline/core";
import type { AnyNode, Document, Element, ParentNode } from "domhandler";
import { newText } from "./html/nodes.ts";
import { createElement, findElement, isElement, isText, setChildren, textOf } from "./html/tree.ts";
import { cleanPage, keepMainContent } from "./main/index.ts";
import { normalise } from "./normalise/index.ts";
import { applySelectors, narrowsPage } from "./select/narrow.ts";

export interface ParsedPage {
  root: Document;
  /** Gives the tree again as it was served. */
  parseAgain(): Document;
  url: string;
  baseUrl: string | undefined;
  /** That of the queries in its links, if it is not UTF-8. */
  charset?: string | undefined;
  metadata: PageMetadata;
  /** The elements that can lead to another page, if they have been collected. */
  linking?: Element[] | undefined;
}

const NEVER_TEXT = new Set("head title script style template svg iframe noembed noscript select datalist".split(" "));

/**
 * Gives the normalised tree to write, and changes `page.root` to make it. Where that would leave no text of a page that
 * has some, it falls back to the cleaned page, then to the whole page with its hidden parts, then to the bare text.
 */
export function chooseContent(page: ParsedPage, options: ContentOptions): { root: Document; warnings: string[] } {
  const { root, baseUrl, charset } = page;
  const { removeBase64Images } = options;
  const finish = (tree: Document) => normalise(tree, { baseUrl, charset, removeBase64Images });
  const warnings = applySelectors(root, options);
  const hadText = hasText(root);
  const choosesMain = options.onlyMainContent && !narrowsPage(options);
  let isEnough = true;
  if (choosesMain) isEnough = keepMainContent(root, page);
  else cleanPage(root);
  finish(root);
  if (!hadText || (isEnough && hasText(root))) return { root, warnings };

  // A page of pictures is not empty, so its hidden parts stay hidden.
  const hasPicture = findElement(root, ({ name }) => name === "img") !== undefined;
  const fallbacks = [...(choosesMain ? [cleanPage] : []), ...(hasPicture ? [] : [keepWholePage, keepBareText])];
  for (const keep of fallbacks) {
    const again = page.parseAgain();
    applySelectors(again, options);
    keep(again);
    finish(again);
    if (hasText(again)) return { root: again, warnings };
  }
  return { root, warnings };
}

function hasText(node: AnyNode): boolean {
  if (isText(node)) return /\S/.test(node.data);
  return "children" in node && !(isElement(node) && NEVER_TEXT.has(node.name)) && node.children.some(hasText);
}

function keepWholePage(parent: ParentNode): void {
  const kept = parent.children.filter((child) => !(isElement(child) && NEVER_TEXT.has(child.name)));
  setChildren(parent, kept);
  for (const child of kept) if (isElement(child)) keepWholePage(child);
}

function keepBareText(root: Document): void {
  keepWholePage(root);
  setChildren(root, [createElement("p", {}, [newText(textOf(root))])]);
}
