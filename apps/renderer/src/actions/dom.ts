// The little of the DOM that functions sent to the page use. The full types would also give Node's code a `document`.

export interface PageElement {
  parentElement: PageElement | null;
  scrollWidth: number;
  scrollHeight: number;
  clientHeight: number;
  scrollBy(options: { top: number; behavior: "instant" }): void;
  scrollIntoView(options: { block: "nearest"; behavior: "instant" }): void;
}

export interface PageWindow extends Pick<PageElement, "scrollBy"> {
  innerWidth: number;
  innerHeight: number;
  document: {
    documentElement: PageElement;
    body: PageElement | null;
    scrollingElement: PageElement | null;
    images: Iterable<{ loading: string; complete: boolean; decode(): Promise<void> }>;
    elementFromPoint(x: number, y: number): PageElement | null;
  };
  Node: new () => { outerHTML?: string; textContent: string | null };
  getComputedStyle(element: PageElement): { overflowY: string };
  requestAnimationFrame(callback: () => void): void;
}
