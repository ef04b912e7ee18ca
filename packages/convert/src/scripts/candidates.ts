import type { Element } from "domhandler";
import { isUnmarked } from "../html/nodes.ts";
import { isText } from "../html/tree.ts";

/** The elements that a script might fill. The walk for metadata collects them, so they cost no walk of their own. */
export interface Candidates {
  elements: Element[];
  hasMain: boolean;
}

const LONGEST_PLACEHOLDER = 120;

/** This runs for every element of every page, so it reads no attribute. */
export function noteCandidate(element: Element, found: Candidates): void {
  const { name, children } = element;
  if (name === "img" || name === "option" || name === "br" || name === "input") return;
  if (name === "main") found.hasMain = true;
  const first = children[0];
  const isLeaf =
    first === undefined || (first.next === null && isText(first) && first.data.length < LONGEST_PLACEHOLDER);
  const mayInclude = name === "turbo-frame" || name === "include-fragment";
  if (isLeaf || mayInclude || name === "table" || !isUnmarked(element)) found.elements.push(element);
}
