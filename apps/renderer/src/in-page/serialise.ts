import type { DomDocument, DomElement, DomNode, DomWindow } from "./dom.ts";

declare const window: DomWindow;

export interface Snapshot {
  url: string;
  contentType: string;
  /** Null when it is longer than was allowed. */
  html: string | null;
}

/** Writes the document as it is shown: shadow roots, slots and same-origin frames stand where they appear. */
function serialise(maxChars: number): Snapshot {
  const VOID = /^(area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr)$/;
  const RAW_TEXT = /^(script|style|xmp|noembed|noframes|template|iframe)$/;
  const ESCAPES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
  const escaped = (text: string, special: RegExp) => text.replace(special, (found) => ESCAPES[found] ?? found);
  // A form's fields and a document's images hide the properties whose names they bear, but not from the prototype.
  const read = <Node extends DomNode, Key extends keyof Node>(node: Node, key: Key): Node[Key] =>
    Reflect.get(Object.getPrototypeOf(node), key, node);

  type Place = { isFramed: boolean; isScoped: boolean };
  // A stack and no recursion, as a script can nest elements deeper than calls can go.
  const todo: (string | [DomNode, Place])[] = [];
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

  function absolute(url: string, base: string): string {
    try {
      return new window.URL(url, base).href;
    } catch {
      return url;
    }
  }

  function attributesOf(element: DomElement, { isFramed }: Place, only?: RegExp): string {
    let written = "";
    for (let { name, value } of read(element, "attributes")) {
      if (only && !only.test(name)) continue;
      if (isFramed && /^(href|src|poster|data-src)$/.test(name)) value = absolute(value, element.baseURI);
      if (isFramed && name === "srcset") {
        value = value.replace(/(^\s*|,\s*)(\S*[^\s,])/g, (_all, gap, url) => gap + absolute(url, element.baseURI));
      }
      written += ` ${name}="${escaped(value, /[&"<>]/g)}"`;
    }
    return written;
  }

  function bodyOf(frame: DomDocument | null | undefined): DomElement | undefined {
    if (!frame) return undefined;
    const status = read(frame, "defaultView")?.performance.getEntriesByType("navigation")[0]?.responseStatus ?? 0;
    const body = status < 400 && read(frame, "contentType").includes("html") ? read(frame, "body") : null;
    return body && [...body.childNodes].length > 0 ? body : undefined;
  }

  function open(element: DomElement, place: Place): string {
    if (isLeftOut(element, place)) return "";
    const name = read(element, "localName");
    const framed = name === "iframe" || name === "frame" ? bodyOf(element.contentDocument) : undefined;
    if (framed) {
      todo.push("</div>");
      writeLater(framed.childNodes, { isFramed: true, isScoped: true });
      return `<div${attributesOf(element, place, /^(id|class|style|hidden|aria-hidden)$/)}>`;
    }
    if (name === "slot" && place.isScoped) {
      const assigned = element.assignedNodes?.() ?? [];
      writeLater(assigned.length > 0 ? assigned : element.childNodes, place);
      return "";
    }

    // A parser drops everything in a frameset but frames.
    const tag = name === "frameset" ? (element === read(window.document, "body") ? "body" : "div") : name;
    const start = `<${tag}${attributesOf(element, place)}>`;
    if (VOID.test(name) || name === "frame") return start;
    if (RAW_TEXT.test(name)) return `${start}${element.innerHTML}</${tag}>`;
    todo.push(`</${tag}>`);
    const shadowRoot = element["longline.root"] ?? read(element, "shadowRoot");
    writeLater(read(shadowRoot ?? element, "childNodes"), shadowRoot ? { ...place, isScoped: true } : place);
    return start;
  }

  const { document, location } = window;
  let html = read(document, "doctype") ? "<!DOCTYPE html>" : "";
  const root = read(document, "documentElement");
  if (root) todo.push([root, { isFramed: false, isScoped: false }]);
  for (let next = todo.pop(); next !== undefined && html.length <= maxChars; next = todo.pop()) {
    if (typeof next === "string") {
      html += next;
      continue;
    }
    const [node, place] = next;
    if (read(node, "nodeType") === 1) html += open(node as DomElement, place);
    else if (node.nodeType === 3 || node.nodeType === 4) html += escaped(node.nodeValue ?? "", /[&<>]/g);
    else if (node.nodeType === 8) html += `<!--${escaped(node.nodeValue ?? "", />/g)}-->`;
  }
  return { url: location.href, contentType: read(document, "contentType"), html: html.length > maxChars ? null : html };
}

export const snapshotScript = (maxChars: number) => `(${serialise})(${maxChars})`;
