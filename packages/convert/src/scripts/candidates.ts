import type { Element, Text } from "domhandler";
import { isUnmarked, mayLoad } from "../html/nodes.ts";

/** The elements that a script might fill. The walk for metadata collects them, so they cost no walk of their own. */
export interface Candidates {
  /** Those with nothing in them. */
  empty: Element[];
  /** Short texts that have an element to themselves. */
  texts: Text[];
  /** Tables, and elements with an attribute that is about loading. */
  likely: Element[];
  /** The other elements that have an id or a role. */
  marked: Element[];
  /** Custom elements that hold something, which may be only what shows until their script has run. */
  custom: Element[];
  headings: Element[];
  buttons: Element[];
  hasMain: boolean;
}

const LONGEST_PLACEHOLDER = 120;

export const noCandidates = (): Candidates => ({
  empty: [],
  texts: [],
  likely: [],
  marked: [],
  custom: [],
  headings: [],
  buttons: [],
  hasMain: false,
});

/** This runs for every element of every page, so it reads no attribute and no text. */
export function noteCandidate(element: Element, found: Candidates): void {
  const { name, children } = element;
  if (name === "main") found.hasMain = true;
  if (name === "button") found.buttons.push(element);
  if (name === "h2" || name === "h3" || name === "h4") found.headings.push(element);
  if (mayLoad(element) || name === "table" || name === "turbo-frame" || name === "include-fragment") {
    found.likely.push(element);
    return;
  }
  if (children.length > 0 && name.length > 4 && name.includes("-")) found.custom.push(element);
  const only = children.length === 1 ? children[0] : undefined;
  if (children.length === 0) {
    // Most empty elements are icons.
    if ((name !== "span" && name !== "i" && name !== "svg") || !isUnmarked(element)) found.empty.push(element);
  } else if (only?.type === "text") {
    if (only.data.length < LONGEST_PLACEHOLDER) found.texts.push(only as Text);
  } else if (!isUnmarked(element)) found.marked.push(element);
}
