import { LonglineError } from "@longline/core/light";
import type { ChildNode, Document } from "domhandler";
import { isElement, isText } from "../html/tree.ts";

const CHARS_FOR_ANY_PAGE = 4 * 2 ** 20;
const CHARS_PER_SOURCE_BYTE = 8;

// A list item's marker is a number of up to nine digits, a stop and a space. Few have more than two digits.
const prefixCharsOf = (name: string) => (name === "li" ? 4 : name === "blockquote" ? 2 : 0);

function linesIn(text: string): number {
  let lines = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) lines++;
  return lines;
}

/** `perLine` is what each line repeats: the marks of the quotes and lists around it, and its link's destination. */
function charsOf(nodes: ChildNode[], perLine: number, isCode: boolean): number {
  let chars = 0;
  for (let at = 0; at < nodes.length; at++) {
    const node = nodes[at] as ChildNode;
    if (isText(node)) chars += node.data.length + (isCode ? linesIn(node.data) * perLine : 0);
    if (!isElement(node)) continue;
    const { name, attribs, children } = node;
    const url = (name === "a" ? attribs.href : name === "img" ? attribs.src : undefined)?.length ?? 0;
    if (name === "br" || name === "p" || name === "li" || name === "tr" || name === "div") chars += perLine;
    chars += url + charsOf(children, perLine + url + prefixCharsOf(name), isCode || name === "pre");
  }
  return chars;
}

/**
 * Refuses a tree whose text would be out of all proportion to its source, before it is written. A writer would ask for
 * that text in one piece, which no limit on a thread's memory can stop.
 */
export function assertInProportion(root: Document, sourceBytes: number): void {
  const limit = CHARS_FOR_ANY_PAGE + CHARS_PER_SOURCE_BYTE * sourceBytes;
  if (charsOf(root.children, 0, false) <= limit) return;
  const chars = `${limit.toLocaleString("en")} characters`;
  const message = `The page repeats so much that its text would be over ${chars}, the limit for a page of its size.`;
  throw new LonglineError("response_too_large", message);
}
