import type { DomElement, DomNode, DomWindow } from "./dom.ts";

declare const window: DomWindow;

/** What the functions that read a page share. Each is given these as an argument. */
function createTools() {
  const NO_TEXT = /^(script|style|noscript|template|svg)$/;
  const interest = window["longline.interest"];

  // A form's fields and a document's images hide the properties whose names they bear, but not from the prototype.
  const read = <Node extends DomNode, Key extends keyof Node>(node: Node, key: Key): Node[Key] =>
    Reflect.get(Object.getPrototypeOf(node), key, node);
  const isElement = (node: DomNode): node is DomElement => read(node, "nodeType") === 1;
  const shadowRootOf = (element: DomElement) => element["longline.root"] ?? read(element, "shadowRoot");

  /** The nodes that are drawn inside an element. */
  function childrenOf(element: DomElement): DomNode[] {
    const assigned = element.localName === "slot" ? (element.assignedNodes?.() ?? []) : [];
    if (assigned.length > 0) return assigned;
    return [...(interest?.rows.get(element) ?? read(shadowRootOf(element) ?? element, "childNodes"))];
  }

  /** The body of a same-origin frame that has loaded a page. */
  function bodyOf(element: DomElement): DomElement | undefined {
    const frame = /^i?frame$/.test(read(element, "localName")) && element.contentDocument;
    if (!frame) return undefined;
    const status = read(frame, "defaultView")?.performance.getEntriesByType("navigation")[0]?.responseStatus ?? 0;
    const body = status < 400 && read(frame, "contentType").includes("html") ? read(frame, "body") : null;
    return body && [...body.childNodes].length > 0 ? body : undefined;
  }

  /** The text inside a node, shown or not, with single spaces. It stops soon after `mostChars`. */
  function textOf(root: DomNode, mostChars = Infinity): string {
    let text = "";
    const nodes = [root];
    for (let node = nodes.pop(); node && text.length < mostChars; node = nodes.pop()) {
      if (node.nodeType === 3) text += (node.nodeValue ?? "").replace(/\s+/g, " ").replace(/^ $/, text ? " " : "");
      else if (isElement(node) && !NO_TEXT.test(read(node, "localName"))) {
        for (const child of [...childrenOf(node)].reverse()) nodes.push(child);
      }
    }
    return text.replace(/ +/g, " ").trim();
  }

  const namesOf = (element: DomElement) => `${element.getAttribute("id") ?? ""} ${element.getAttribute("class") ?? ""}`;
  const isClickable = (element: DomElement) => Boolean(element.onclick || interest?.clickListeners.has(element));

  /** A list that stays with the document, so that a later script can find the same things by their numbers. */
  function listNamed<Item>(name: string): Item[] {
    const key = `longline.${name}`;
    if (!(key in window)) Object.defineProperty(window, key, { value: [] });
    return Reflect.get(window, key);
  }

  return { read, isElement, shadowRootOf, childrenOf, bodyOf, textOf, namesOf, isClickable, listNamed };
}

export type Tools = ReturnType<typeof createTools>;

/** The text of a call in the page. The function is given the tools, the page's `Interest`, and these expressions. */
export const callInPage = (work: (...values: never[]) => unknown, ...expressions: (string | number)[]) =>
  `(${work})((${createTools})(), window["longline.interest"], ${expressions.join(", ")})`;
