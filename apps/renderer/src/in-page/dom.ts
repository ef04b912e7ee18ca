// The functions in this folder are sent to the page as text, so each may use nothing from outside its own body.
// These are the parts of the DOM that they need. The full types would also give Node's code a `document`.

export interface DomNode {
  nodeType: number;
  nodeValue: string | null;
  textContent: string | null;
  isConnected: boolean;
  parentElement: DomElement | null;
  childNodes: Iterable<DomNode>;
  cloneNode(isDeep: true): DomNode;
}

/** A document, a shadow root or an element. */
export interface DomParent extends DomNode {
  querySelector(selector: string): DomElement | null;
  querySelectorAll(selector: string): Iterable<DomElement>;
}

export interface DomElement extends DomParent {
  localName: string;
  innerHTML: string;
  ownerDocument: DomDocument;
  attributes: Iterable<{ name: string; value: string }>;
  children: Iterable<DomElement>;
  nextElementSibling: DomElement | null;
  shadowRoot: DomParent | null;
  /** Its shadow root even if that is closed, as noted by `watchActivity`. */
  "longline.root"?: DomParent;
  clientWidth: number;
  clientHeight: number;
  scrollHeight: number;
  scrollTop: number;
  onclick: unknown;
  onscroll: unknown;
  // Only some kinds of element have these.
  contentDocument?: DomDocument | null;
  complete?: boolean;
  form?: DomElement | null;
  href?: string;
  src?: string;
  type?: string;
  loading?: string;
  assignedNodes?(): DomNode[];
  getAttribute(name: string): string | null;
  getRootNode(): DomParent & { getElementById?(id: string): DomElement | null };
  matches(selector: string): boolean;
  closest(selector: string): DomElement | null;
  contains(other: DomNode): boolean;
  checkVisibility(options?: { visibilityProperty: boolean }): boolean;
  computedStyleMap(): { get(property: string): { toString(): string } | undefined };
  getBoundingClientRect(): Record<"top" | "bottom" | "width" | "height", number>;
  scrollTo(options: { top: number; behavior: "instant" }): void;
  scrollIntoView(options: { block: "center"; behavior: "instant" }): void;
  dispatchEvent(event: object): void;
}

export interface DomDocument extends DomParent {
  readyState: "loading" | "interactive" | "complete";
  contentType: string;
  characterSet: string;
  doctype: { name: string } | null;
  documentElement: DomElement | null;
  scrollingElement: DomElement | null;
  body: DomElement | null;
  defaultView: DomWindow | null;
  onscroll: unknown;
  createElement(name: string): DomElement;
}

export type Style = Record<
  | "display"
  | "visibility"
  | "contentVisibility"
  | "opacity"
  | "fontSize"
  | "left"
  | "overflowY"
  | "position"
  | "cursor"
  | "transform"
  | "translate"
  | "animationName"
  | "transitionDuration"
  | "paddingTop"
  | "paddingBottom",
  string
>;

export type SetTimer = (handler: unknown, delayMs?: unknown, ...rest: unknown[]) => number;

interface Mutation {
  target: DomNode;
  removedNodes: Iterable<DomNode>;
}

export interface Intersection {
  target: DomElement;
  isIntersecting: boolean;
}

interface NavigateEvent {
  destination: { sameDocument: boolean };
  preventDefault(): void;
}

export interface DomWindow {
  "longline.activity"?: () => Activity;
  /** Forgets which timers and changes have repeated, as scrolls and clicks start the same ones again and again. */
  "longline.expect"?: () => void;
  "longline.interest"?: Interest;
  [frame: number]: DomWindow;
  top: DomWindow | null;
  document: DomDocument;
  location: { href: string };
  innerWidth: number;
  innerHeight: number;
  onscroll: unknown;
  performance: { now(): number; getEntriesByType(type: "navigation"): { responseStatus?: number }[] };
  navigation?: { addEventListener(type: "navigate", listener: (event: NavigateEvent) => void): void };
  setTimeout: SetTimer;
  setInterval: SetTimer;
  clearTimeout(id: number): void;
  clearInterval(id: number): void;
  requestAnimationFrame(callback: unknown): number;
  getComputedStyle(element: DomElement): Style;
  Element: { prototype: { attachShadow(options: unknown): DomParent } };
  EventTarget: { prototype: object };
  PointerEvent: new (type: string, options: object) => object;
  IntersectionObserver: new (...values: unknown[]) => object;
  MutationObserver: new (
    callback: (records: Mutation[]) => void,
  ) => { observe(root: DomNode, options: Record<string, boolean>): void; disconnect(): void };
}

/** What a page's scripts listen for, and the built-ins as they were before those scripts ran. */
export interface Interest extends Pick<DomWindow, "getComputedStyle" | "MutationObserver" | "PointerEvent"> {
  Map: MapConstructor;
  Set: SetConstructor;
  now(): number;
  /** Waits until the page has been told of a scroll, and then this much longer. */
  nextFrame(thenMs: number): Promise<void>;
  clickListeners: WeakSet<object>;
  scrollListeners: WeakSet<object>;
  /** For each IntersectionObserver, its elements and whether they are in view. */
  observers: Map<object, Map<DomElement, boolean>>;
  /** While this is set, the page cannot go to another, and is not told that its text has left the view. */
  isBeingRead: boolean;
  /** The rows that were seen of each list that drops them as it scrolls. */
  rows: Map<DomNode, DomNode[]>;
}

/** What a document and its same-origin frames are doing. */
export interface Activity {
  isParsing: boolean;
  hasScripts: boolean;
  /** Letters of text, without those of scripts and styles. */
  letters: number;
  /** A short timer has yet to fire, an image named favicon.ico is loading, or the document is about to be replaced. */
  isExpecting: boolean;
  /** The longest period among the timers and animations that keep repeating, or 0 with none. */
  tickMs: number;
  /** Since the last change or timer, apart from those that keep repeating. */
  quietMs: number;
  /** Since a script last made the text longer than it had ever been, or null if none has. */
  grewMsAgo: number | null;
}
