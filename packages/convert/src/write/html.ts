import { BROWSER_MARK } from "@longline/core/light";
import type { Element, ParentNode } from "domhandler";
import { isElement, isText, textOf } from "../html/tree.ts";
import { setOf } from "../normalise/nodes.ts";

const VOID = setOf("area br col hr img input wbr");
const NEVER_WRITTEN = setOf("script style base link meta embed iframe frame svg");
/** Written as their content alone: they belong to a whole document, or would load or hide something. */
const TRANSPARENT = setOf("html body object applet noscript noembed textarea");
const NAME = /^[a-zA-Z][\w:.-]*$/;
const SCRIPT_URL = /^(?:(?:java|vb)script:|data:(?!image\/))/i;
const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

const escapeWith = (text: string, characters: RegExp) =>
  text.replace(characters, (character) => ENTITIES[character] ?? "");
export const escapeHtml = (text: string): string => escapeWith(text, /[&<>]/g);

function isHarmless(name: string, value: string): boolean {
  if (!NAME.test(name) || /^(?:on|srcdoc$)/i.test(name)) return false;
  // Browsers skip spaces and control characters in a scheme.
  return (
    name === "alt" || name === "title" || !value.includes(":") || !SCRIPT_URL.test(value.replace(/[^!-\uffff]/g, ""))
  );
}

export function startTagOf({ name, attribs }: Element): string {
  let tag = `<${name}`;
  for (const [key, value] of Object.entries(attribs)) {
    if (key !== BROWSER_MARK && isHarmless(key, value)) tag += ` ${key}="${escapeWith(value, /[&<>"]/g)}"`;
  }
  return `${tag}>`;
}

function writeElement(element: Element): string {
  const { name } = element;
  if (NEVER_WRITTEN.has(name)) return "";
  if (name === "tex-inline") return `<span class="math inline">\\(${escapeHtml(textOf(element))}\\)</span>`;
  if (name === "tex-display") return `<span class="math display">\\[${escapeHtml(textOf(element))}\\]</span>`;
  if (TRANSPARENT.has(name) || !NAME.test(name)) return htmlOf(element);
  return VOID.has(name) ? startTagOf(element) : `${startTagOf(element)}${htmlOf(element)}</${name}>`;
}

export function htmlOf(parent: ParentNode): string {
  let html = "";
  for (const child of parent.children) {
    if (isText(child)) html += escapeHtml(child.data);
    else if (isElement(child)) html += writeElement(child);
  }
  return html;
}
