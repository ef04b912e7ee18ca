import type { DomElement, DomWindow, Interest } from "./dom.ts";
import type { Tools } from "./tools.ts";

declare const window: DomWindow;

/** Finds what a page's scripts would do something about if it were scrolled. */
export function findLazy({ read, namesOf, listNamed }: Tools, interest: Interest) {
  // These are observed to load a picture, to fetch a link ahead, or to follow the reader in a table of contents.
  const NEVER_LOADS_TEXT = /^(img|picture|video|source|svg|canvas|a|h[1-6])$/;
  const LINK_TO_MORE = /more|next|load|infinite/i;
  const { document } = window;
  const page = read(document, "scrollingElement");
  const listens = (target: { onscroll: unknown }) => Boolean(target.onscroll) || interest.scrollListeners.has(target);

  /** The page and the boxes in it whose scrolling is listened to, or may be looked at by a timer. */
  function panes(): DomElement[] {
    const isPageListening = listens(window) || listens(document);
    const isTicking = (window["longline.activity"]?.().tickMs ?? 0) > 0;
    const pageScrolls = page !== null && page.scrollHeight > window.innerHeight + 1;
    // A listener on the window can capture the scrolling of a box, which matters if the box is most of the page.
    const inner = listNamed<DomElement>("panes").filter(
      (pane) => listens(pane) || (isPageListening && !pageScrolls && pane.clientHeight > window.innerHeight / 2),
    );
    return pageScrolls && (isPageListening || isTicking) ? [page, ...inner] : inner;
  }

  /** The elements that an IntersectionObserver watches, with whether each is in view. */
  function observed(): [DomElement, boolean][] {
    const mayLoad = (target: DomElement) =>
      !NEVER_LOADS_TEXT.test(target.localName) || (target.localName === "a" && LINK_TO_MORE.test(namesOf(target)));
    return [...interest.observers.values()]
      .flatMap((targets) => [...targets])
      .filter(([target]) => mayLoad(target) && target.checkVisibility());
  }

  const waiting = () => observed().flatMap(([target, isInView]) => (isInView ? [] : [target]));
  return { page, panes, observed, waiting };
}
