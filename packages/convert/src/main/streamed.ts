import type { ChildNode, Element, ParentNode } from "domhandler";
import { isElement, isText, setChildren } from "../html/tree.ts";

const LONGEST_LOADING_TEXT = 60;
// Each move can deepen the tree, which the later steps walk by recursion.
const DEEPEST_PLACEHOLDER = 400;

/**
 * React streams late parts of a page as `<div hidden id="S:1">`, for a script to put where `<template id="B:1">` and
 * a loading message stand. This does the same. A part with no placeholder stays where it is.
 */
export function placeStreamedContent(parts: Element[], placeholders: Map<string, Element>): void {
  for (const part of parts) {
    const id = part.attribs.id?.slice(2) ?? "";
    const placeholder = placeholders.get(id);
    if (!placeholder || !canHold(placeholder, part)) continue;
    placeholders.delete(id);

    const loading = placeholder.attribs.id?.startsWith("B:") ? placeholder.next : null;
    if (loading && isLoadingMessage(loading)) {
      if (isElement(loading)) setChildren(loading, []);
      else if (isText(loading)) loading.data = "";
    }
    placeholder.name = "div";
    setChildren(placeholder, part.children);
    setChildren(part, []);
  }
}

function canHold(placeholder: Element, part: Element): boolean {
  let depth = 0;
  for (let above: ParentNode | null = placeholder; above; above = above.parent) {
    if (above === part || ++depth > DEEPEST_PLACEHOLDER) return false;
  }
  return true;
}

function isLoadingMessage(node: ChildNode): boolean {
  let left = LONGEST_LOADING_TEXT;
  function fits(each: ChildNode): boolean {
    left -= isText(each) ? each.data.length : 0.1;
    return (
      left >= 0 && (!isElement(each) || (each.name !== "template" && each.name !== "h1" && each.children.every(fits)))
    );
  }
  return fits(node);
}
