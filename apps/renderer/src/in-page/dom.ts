// The functions in this folder are sent to the page as text, so each may use nothing from outside its own body.
// These are the parts of the DOM that they need. The full types would also give Node's code a `document`.

export interface DomNode {
  nodeType: number;
  nodeValue: string | null;
  childNodes: Iterable<DomNode>;
}

export interface DomElement extends DomNode {
  localName: string;
  baseURI: string;
  innerHTML: string;
  attributes: Iterable<{ name: string; value: string }>;
  shadowRoot: DomNode | null;
  /** Its shadow root even if that is closed, as noted by `watchActivity`. */
  "longline.root"?: DomNode;
  contentDocument?: DomDocument | null;
  assignedNodes?(): DomNode[];
  getAttribute(name: string): string | null;
}

export interface DomDocument extends DomNode {
  readyState: "loading" | "interactive" | "complete";
  contentType: string;
  doctype: { name: string } | null;
  documentElement: DomElement | null;
  body: DomElement | null;
  defaultView: DomWindow | null;
  querySelector(selector: string): DomElement | null;
  querySelectorAll(selector: `img${string}`): Iterable<{ complete: boolean }>;
}

export type SetTimer = (handler: unknown, delayMs?: unknown, ...rest: unknown[]) => number;

export interface DomWindow {
  "longline.activity"?: () => Activity;
  [frame: number]: DomWindow;
  document: DomDocument;
  location: { href: string };
  URL: typeof URL;
  performance: { now(): number; getEntriesByType(type: "navigation"): { responseStatus?: number }[] };
  navigation?: {
    addEventListener(type: "navigate", listener: (event: { destination: { sameDocument: boolean } }) => void): void;
  };
  setTimeout: SetTimer;
  setInterval: SetTimer;
  clearTimeout(id: number): void;
  clearInterval(id: number): void;
  requestAnimationFrame(callback: unknown): number;
  Element: { prototype: { attachShadow(options: unknown): DomNode } };
  MutationObserver: new (
    callback: (records: { target: DomNode }[]) => void,
  ) => { observe(root: DomNode, options: Record<string, boolean>): void };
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
