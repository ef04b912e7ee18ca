import { LonglineError } from "@longline/core/light";

export const MAX_HTML_BYTES = 32 * 1_024 * 1_024;
export const MAX_NODES = 2_000_000;
export const MAX_OPEN_ELEMENTS = 200_000;
/** Deeper elements become siblings, as they do in browsers, so that every later step can recurse. */
export const MAX_TREE_DEPTH = 400;

export function overLimit(limit: number, unit: string): LonglineError {
  const message = `The page has more than ${limit.toLocaleString("en")} ${unit}, which is too many to convert.`;
  return new LonglineError("response_too_large", message);
}
