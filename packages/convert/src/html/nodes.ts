import { type ChildNode, Element, type ParentNode, Text } from "domhandler";

// domhandler's nodes, with its methods but without its chain of three constructors, which is slow to run and compile.

class FlatText {
  readonly type = "text";
  parent: ParentNode | null = null;
  prev: ChildNode | null = null;
  next: ChildNode | null = null;
  data: string;
  isIndentation: boolean;

  constructor(data: string, isIndentation: boolean) {
    this.data = data;
    this.isIndentation = isIndentation;
  }
}

class FlatElement {
  readonly type: string;
  parent: ParentNode | null = null;
  prev: ChildNode | null = null;
  next: ChildNode | null = null;
  children: ChildNode[] = [];
  name: string;
  attribs: Record<string, string>;
  readonly isUnmarked: boolean;
  mayLoad = false;

  constructor(name: string, attribs: Record<string, string>, isUnmarked: boolean) {
    this.type = name === "script" || name === "style" ? name : "tag";
    this.name = name;
    this.attribs = attribs;
    this.isUnmarked = isUnmarked;
  }
}

Object.setPrototypeOf(FlatText.prototype, Text.prototype);
Object.setPrototypeOf(FlatElement.prototype, Element.prototype);

export const newText = (data: string, isIndentation = false) => new FlatText(data, isIndentation) as unknown as Text;

/** True only if the text is all spaces, tabs and line feeds, as most are. The flag saves each step reading them. */
export const isIndentation = (text: Text): boolean => (text as unknown as FlatText).isIndentation === true;

export function extendText(text: Text, data: string, isIndentation: boolean): void {
  text.data += data;
  (text as unknown as FlatText).isIndentation &&= isIndentation;
}

export const newElement = (name: string, attribs: Record<string, string>, isUnmarked = false) =>
  new FlatElement(name, attribs, isUnmarked) as unknown as Element;

/** With these, an element names an address from which a script is to fill it. */
export const ADDRESS_ATTRIBUTES = "data-src data-url data-include data-load data-endpoint w3-include-html".split(" ");
/** Those, and the attributes that say that it is being filled, or when htmx does that. */
export const LOADING_ATTRIBUTES = [...ADDRESS_ATTRIBUTES, "aria-busy", "hx-trigger", "data-hx-trigger"];

/** With these, an element names the script that is to take it over. */
export const COMPONENT_ATTRIBUTES = "data-component data-module data-widget data-controller x-data".split(" ");

/** With these, a link is sent with another method than GET, or asks first. */
export const ACTING_ATTRIBUTES = "data-method data-turbo-method data-ajax-method data-turbo-confirm hx-delete";

/** The attributes that several steps look for on every element, and that most elements lack. */
export const MARKING_ATTRIBUTES: ReadonlySet<string> = new Set(
  `id role style hidden itemprop data-testid aria-label aria-hidden aria-controls data-longline ${ACTING_ATTRIBUTES}`.split(
    " ",
  ),
);

/**
 * True only if the element has no marking attribute. The flag saves looking them up, which is slow on objects of many
 * shapes.
 */
export const isUnmarked = (element: Element): boolean => (element as unknown as FlatElement).isUnmarked;

/** Whether the element was written with one of the `LOADING_ATTRIBUTES`. */
export const mayLoad = (element: Element): boolean => (element as unknown as FlatElement).mayLoad;

export function markAsLoading(element: Element): void {
  (element as unknown as FlatElement).mayLoad = true;
}
