import type { Content, ContentOptions } from "@longline/core";
import { LonglineError, messageOf } from "@longline/core/light";
import { compile } from "css-select";
import type { AnyNode, Document, Element } from "domhandler";
import { walkElements } from "../html/tree.ts";

const MAX_SELECTOR_LENGTH = 2_000;

/** Gives the reason why a CSS selector is invalid, or null. */
export function checkSelector(selector: string): string | null {
  if (!selector.trim()) return "It is empty";
  if (selector.length > MAX_SELECTOR_LENGTH) return `It is longer than ${MAX_SELECTOR_LENGTH} characters`;
  if (/^\s*<|(?<!\\)[>+~]\s*$/.test(selector))
    return "It is not a complete CSS selector; write div, not <div> or div >";
  try {
    compile(selector);
    return null;
  } catch (error) {
    return messageOf(error);
  }
}

/** The elements that match any of the selectors, in page order. Throws `invalid_request` for a bad one. */
export function matchSelectors(root: Document, selectors: string[]): Element[] {
  const tests = selectors.map((selector) => {
    const reason = checkSelector(selector);
    if (reason) throw new LonglineError("invalid_request", `The selector "${selector}" is invalid. ${reason}.`);
    return compile<AnyNode, Element>(selector);
  });
  const matches: Element[] = [];
  if (tests.length === 0) return matches;
  walkElements(root, (element) => {
    if (tests.some((test) => test(element))) matches.push(element);
    return true;
  });
  return matches;
}

/** The `attributes` format. `id` also finds `data-id` on an element that has no `id`. */
export function readAttributes(root: Document, wanted: ContentOptions["attributes"] = []): Content["attributes"] {
  return wanted.map(({ selector, attribute }) => {
    const name = attribute.toLowerCase();
    const values = matchSelectors(root, [selector])
      .map(({ attribs }) => (Object.hasOwn(attribs, name) ? attribs[name] : attribs[`data-${name}`]))
      .filter((value) => value !== undefined);
    return { selector, attribute, values };
  });
}
