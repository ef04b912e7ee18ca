import type { AnyNode, ChildNode, Element, ParentNode, Text } from "domhandler";
import { newElement } from "./nodes.ts";

export const isElement = (node: AnyNode): node is Element => (node as Element).attribs !== undefined;
export const isText = (node: AnyNode): node is Text => node.type === "text";

export function appendChild(parent: ParentNode, child: ChildNode): void {
  const { children } = parent;
  const last = children.length > 0 ? (children[children.length - 1] ?? null) : null;
  child.parent = parent;
  child.prev = last;
  child.next = null;
  if (last) last.next = child;
  // Most elements have one child, and the first push would reserve room for seventeen.
  if (last) children.push(child);
  else parent.children = [child];
}

/** Replaces all of a node's children. To drop or move many, use this once rather than `detach` on each. */
export function setChildren(parent: ParentNode, children: ChildNode[]): void {
  parent.children = children;
  let prev: ChildNode | null = null;
  for (let at = 0; at < children.length; at++) {
    const child = children[at] as ChildNode;
    child.parent = parent;
    child.prev = prev;
    child.next = null;
    if (prev) prev.next = child;
    prev = child;
  }
}

/** Takes time in proportion to the siblings that follow `reference`. */
export function insertBefore(reference: ChildNode, node: ChildNode): void {
  const { parent, prev } = reference;
  parent?.children.splice(parent.children.lastIndexOf(reference), 0, node);
  node.parent = parent;
  node.prev = prev;
  node.next = reference;
  reference.prev = node;
  if (prev) prev.next = node;
}

/** Takes time in proportion to the siblings that follow the node. */
export function detach(node: ChildNode): void {
  const { parent, prev, next } = node;
  parent?.children.splice(parent.children.lastIndexOf(node), 1);
  if (prev) prev.next = next;
  if (next) next.prev = prev;
  node.parent = node.prev = node.next = null;
}

export function createElement(name: string, attribs: Record<string, string> = {}, children: ChildNode[] = []): Element {
  const element = newElement(name, attribs);
  setChildren(element, children);
  return element;
}

/** Visits the elements below `root` in document order. Return false to skip an element's inside. */
export function walkElements(root: ParentNode, visit: (element: Element) => boolean | undefined): void {
  for (let at = 0; at < root.children.length; at++) {
    const child = root.children[at] as ChildNode;
    if (isElement(child) && visit(child) !== false) walkElements(child, visit);
  }
}

export function findElement(root: ParentNode, matches: (element: Element) => boolean): Element | undefined {
  for (let at = 0; at < root.children.length; at++) {
    const child = root.children[at] as ChildNode;
    const found = isElement(child) && (matches(child) ? child : findElement(child, matches));
    if (found) return found;
  }
  return undefined;
}

/** Whether an element of one of these names is around the node. */
export function isWithin(node: ChildNode, names: ReadonlySet<string>): boolean {
  for (let around = node.parent; around; around = around.parent) {
    if (isElement(around) && names.has(around.name)) return true;
  }
  return false;
}

/** All the text below a node as it was written, shown or not. */
export function textOf(node: AnyNode): string {
  if (isText(node)) return node.data;
  let text = "";
  if (!("children" in node)) return text;
  for (let at = 0; at < node.children.length; at++) {
    const child = node.children[at] as ChildNode;
    text += textOf(child);
  }
  return text;
}
