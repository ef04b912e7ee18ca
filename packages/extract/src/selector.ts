import { messageOf } from "@longline/core";
import { parseHtml } from "./parse.ts";

const MAX_SELECTOR_LENGTH = 2_000;

/** Gives the reason why a CSS selector is invalid, or null. */
export function checkSelector(selector: string): string | null {
  if (!selector.trim()) return "It is empty";
  if (selector.length > MAX_SELECTOR_LENGTH) return `It is longer than ${MAX_SELECTOR_LENGTH} characters`;
  if (/^\s*<|(?<!\\)[>+~]\s*$/.test(selector))
    return "It is not a complete CSS selector; write div, not <div> or div >";
  try {
    parseHtml("<p></p>").root().find(selector);
    return null;
  } catch (error) {
    return messageOf(error);
  }
}
