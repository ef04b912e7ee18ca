import type { BrowserMark } from "@longline/core";
import type { DomElement, DomNode, DomWindow } from "./dom.ts";
import type { Tools } from "./tools.ts";

declare const window: DomWindow;

/** Where an element's markup starts and ends. */
export interface Span {
  start: number;
  end: number;
}

export interface Writing {
  /** The whole document, if not given. */
  roots: DomElement[] | undefined;
  maxChars: number;
  marks?: Map<DomElement, BrowserMark> | undefined;
  /** These are filled in as their elements are written. */
  spans?: Map<DomElement, Span> | undefined;
}

/**
 * Writes the document as it is shown: shadow roots, slots and same-origin frames stand where they appear. Gives null if
 * it is longer than is allowed.
 */
export function serialise({ read, childrenOf, shadowRootOf, bodyOf }: Tools, writing: Writing): string | null {
  const { roots, maxChars, marks, spans } = writing;
  const VOID = /^(area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr)$/;
  const RAW_TEXT = /^(script|style|xmp|noembed|noframes|template|iframe)$/;
  const ESCAPES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
  const escaped = (text: string, special: RegExp) => text.replace(special, (found) => ESCAPES[found] ?? found);

  type Place = { isFramed: boolean; isScoped: boolean };
  // A stack and no recursion, as a script can nest elements deeper than calls can go.
  const todo: (string | [DomNode, Place] | (() => void))[] = [];
  function writeLater(nodes: Iterable<DomNode>, place: Place): void {
    for (const node of [...nodes].reverse()) todo.push([node, place]);
  }

  function isLeftOut(element: DomElement, { isScoped }: Place): boolean {
    const name = read(element, "localName");
    // The styles of a shadow root or a frame would apply to the whole page once they are written in place.
    if (name === "noscript" || (isScoped && (name === "style" || name === "base"))) return true;
    if (name !== "meta") return false;
    return element.getAttribute("charset") !== null || /^content-type$/i.test(element.getAttribute("http-equiv") ?? "");
  }

  /** By a link of the element's own document, which also encodes a query in that document's charset. */
  function absolute(url: string, element: DomElement): string {
    const link = read(element, "ownerDocument").createElement("a");
    link.href = url;
    return link.href;
  }
  const hasLegacyQuery = (url: string, element: DomElement) =>
    /\?.*[^ -~]/.test(url) && read(element, "ownerDocument").characterSet !== "UTF-8";

  function attributesOf(element: DomElement, { isFramed }: Place, only?: RegExp): string {
    let written = "";
    for (let { name, value } of read(element, "attributes")) {
      if ((only && !only.test(name)) || name === "data-longline") continue;
      const isUrl = /^(href|src|poster|data-src)$/.test(name);
      if (isUrl && (isFramed || hasLegacyQuery(value, element))) value = absolute(value, element);
      if (isFramed && name === "srcset") {
        value = value.replace(/(^\s*|,\s*)(\S*[^\s,])/g, (_all, gap, url) => gap + absolute(url, element));
      }
      written += ` ${name}="${escaped(value, /[&"<>]/g)}"`;
    }
    const mark = marks?.get(element);
    return mark ? `${written} data-longline="${mark}"` : written;
  }

  function open(element: DomElement, place: Place): string {
    if (isLeftOut(element, place)) return "";
    const name = read(element, "localName");
    const span = spans?.get(element);
    if (span) {
      span.start = html.length;
      todo.push(() => Object.assign(span, { end: html.length }));
    }
    const framed = bodyOf(element);
    if (framed) {
      todo.push("</div>");
      writeLater(framed.childNodes, { isFramed: true, isScoped: true });
      return `<div${attributesOf(element, place, /^(id|class|style|hidden|aria-hidden)$/)}>`;
    }
    if (name === "slot" && place.isScoped) {
      writeLater(childrenOf(element), place);
      return "";
    }

    // A parser drops everything in a frameset but frames.
    const isBody = element === body && !roots;
    const tag = name === "frameset" || name === "body" ? (isBody ? "body" : "div") : name;
    const start = `<${tag}${attributesOf(element, place)}>`;
    if (VOID.test(name) || name === "frame") return start;
    if (RAW_TEXT.test(name)) return `${start}${element.innerHTML}</${tag}>`;
    todo.push(`</${tag}>`);
    writeLater(childrenOf(element), shadowRootOf(element) ? { ...place, isScoped: true } : place);
    return start;
  }

  const { document } = window;
  const body = read(document, "body");
  const root = read(document, "documentElement");
  let html = !roots && read(document, "doctype") ? "<!DOCTYPE html>" : "";
  if (roots) writeLater(roots, { isFramed: window !== window.top, isScoped: true });
  else if (root) writeLater([root], { isFramed: false, isScoped: false });
  for (let next = todo.pop(); next !== undefined && html.length <= maxChars; next = todo.pop()) {
    if (typeof next === "string") html += next;
    else if (typeof next === "function") next();
    else write(...next);
  }
  return html.length > maxChars ? null : html;

  function write(node: DomNode, place: Place): void {
    if (read(node, "nodeType") === 1) html += open(node as DomElement, place);
    else if (node.nodeType === 3 || node.nodeType === 4) html += escaped(node.nodeValue ?? "", /[&<>]/g);
    else if (node.nodeType === 8) html += `<!--${escaped(node.nodeValue ?? "", />/g)}-->`;
  }
}
