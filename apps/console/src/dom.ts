export type Child = Node | string | false | null | undefined | Child[];
type Attributes = Record<string, string | number | boolean | undefined | ((event: Event) => unknown)>;

/** Strings become text nodes. Nothing in the console parses HTML, and its content security policy forbids that. */
function nodesOf(child: Child): Node[] {
  if (Array.isArray(child)) return child.flatMap(nodesOf);
  if (!child) return [];
  return [typeof child === "string" ? document.createTextNode(child) : child];
}

function fill<Made extends Element>(element: Made, attributes: Attributes, children: Child[]): Made {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") Reflect.set(element, name, value);
    else if (value !== undefined && value !== false) element.setAttribute(name, value === true ? "" : String(value));
  }
  for (const node of nodesOf(children)) element.append(node);
  return element;
}

export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
) {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(tag: keyof SVGElementTagNameMap, attributes: Attributes = {}, ...children: Child[]) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export const show = (parent: Element, ...children: Child[]) => parent.replaceChildren(...nodesOf(children));

const keyOf = (node: Node) => (node instanceof Element ? node.getAttribute("data-key") : null);

/** Like `show`, but keeps the nodes that it can, so that a refresh does not disturb focus, a selection or a click. */
export function patch(parent: Element, ...children: Child[]): void {
  const fresh = nodesOf(children);
  const wanted = new Set(fresh.map(keyOf));
  const keyed = new Map<string, ChildNode>();
  for (const old of [...parent.childNodes]) {
    const key = keyOf(old);
    if (key === null) continue;
    if (wanted.has(key)) keyed.set(key, old);
    else old.remove();
  }

  let next = parent.firstChild;
  for (const node of fresh) {
    const key = keyOf(node);
    const fits = next !== null && keyOf(next) === null && next.nodeName === node.nodeName;
    const old = key === null ? fits && next : keyed.get(key);
    if (old && old === next) next = old.nextSibling;
    else parent.insertBefore(old || node, next);
    if (old) update(old, node);
  }
  while (next) {
    const stale = next;
    next = stale.nextSibling;
    stale.remove();
  }
}

function update(old: Node, fresh: Node): void {
  if (!(old instanceof Element && fresh instanceof Element)) {
    if (old.nodeValue !== fresh.nodeValue) old.nodeValue = fresh.nodeValue;
    return;
  }
  for (const name of old.getAttributeNames()) if (!fresh.hasAttribute(name)) old.removeAttribute(name);
  for (const { name, value } of fresh.attributes) if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  if (old instanceof HTMLElement && fresh instanceof HTMLElement) old.onclick = fresh.onclick;
  patch(old, [...fresh.childNodes]);
}
