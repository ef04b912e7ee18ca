const ROOT = /<(?:html|body)[\s>]/i;
const END_OF_ROOT = /<\/(?:html|body)\s*>/i;
// HTML lets a page leave out the closing tags of its root, but not these.
const CONTAINER = /<(\/?)(?:article|div|dl|main|ol|pre|script|section|table|ul)[\s>]/gi;
const TAIL_LENGTH = 256;

/** Whether a document's source looks cut off. A sloppy page may look so too. */
export function stopsMidway(html: string): boolean {
  if (END_OF_ROOT.test(html.slice(-TAIL_LENGTH)) || !ROOT.test(html) || END_OF_ROOT.test(html)) return false;
  if (!html.trimEnd().endsWith(">")) return true;
  let open = 0;
  for (const [, slash] of html.matchAll(CONTAINER)) open += slash ? -1 : 1;
  return open > 0;
}
