import type { BrowserMark } from "@longline/core";
import type { DomElement, DomNode, DomParent, DomWindow, Interest, Style } from "./dom.ts";
import type { Tools } from "./tools.ts";

declare const window: DomWindow;

export interface Place {
  /** In a header, footer, menu, sidebar or dialog. */
  isAside: boolean;
  /** In a box that floats over the page. */
  isFixed: boolean;
  isFramed: boolean;
  hasPointer: boolean;
  /** In a page that is invisible as a whole. */
  ignoresVisibility: boolean;
}

export interface Survey {
  marks: Map<DomElement, BrowserMark>;
  frames: [DomElement, Place][];
  /** Boxes that scroll by themselves. */
  panes: DomElement[];
  shadowRoots: DomParent[];
  /** Of the text that is shown, and of the part of it that is neither aside nor in a frame. */
  letters: number;
  ownLetters: number;
  /** An element draws something that scripts cannot reach. */
  mayHaveClosedRoot: boolean;
}

/** Walks what is drawn once, and notes what is hidden and what there may be more to read in. */
export function survey(tools: Tools, interest: Interest, roots: DomElement[]): Survey {
  const { read, isElement, childrenOf, shadowRootOf, bodyOf, textOf, namesOf } = tools;
  // Pictures are not loaded, and pages hide those that fail.
  const SKIPPED = /^(head|script|style|noscript|template|link|meta|br|wbr|img|picture|source|input|svg|noframes)$/;
  // Formulas and code are read from parts that are hidden on purpose.
  const READ_WHOLE = /^(pre|math|mjx-.*|select|textarea|video|audio|canvas|object)$/;
  const MATHS = /katex|mathjax|mwe-math/i;
  const ASIDE = "nav,aside,footer,dialog,[role=navigation],[role=banner],[role=contentinfo],[role$=dialog]";
  const CONSENT = /consent|cookie-?(?:banner|notice|bar|wall)|onetrust|didomi/i;
  const ANIMATED = /\b(?:wow|aos)\b|reveal|animat|fade|elementor-invisible/i;
  const CLONE = /slick-cloned|slide-duplicate(?:\s|$)|owl-item cloned|slide--clone/;
  const PAGE_START = "main,h1,[role=main]";
  const LETTERS = { ofLoadingNotice: 20, ofPage: 80, ofCopy: 20, ofLabel: 30 };
  const OFF_SCREEN_PX = -5_000;
  const LEAST_PANE_HEIGHT = 80;
  const MOST_COMPARED = 200;

  const styleOf = interest.getComputedStyle;
  const lettersOf = (text: string) => text.replace(/\s+/g, "");
  const sizeOf = (element: DomElement, property: string) => element.computedStyleMap().get(property)?.toString();
  const isObserved = (element: DomElement) => [...interest.observers.values()].some((each) => each.has(element));

  /** It waits to be brought in by an animation, which often starts with a scroll. */
  function isAnimated(element: DomElement, style: Style): boolean {
    if (style.position === "absolute" || style.position === "fixed") return false;
    if (style.transform !== "none" || style.translate !== "none" || style.animationName !== "none") return true;
    const isFadedOut = style.opacity === "0" && style.visibility !== "visible";
    return isFadedOut || ANIMATED.test(namesOf(element)) || element.matches("[data-aos]") || isObserved(element);
  }

  function markOf(element: DomElement, style: Style, place: Place): BrowserMark | undefined {
    if (style.display === "none" || style.contentVisibility === "hidden") return "hidden";
    if (/^(hidden|collapse)$/.test(style.visibility) && !place.ignoresVisibility) {
      if (isAnimated(element, style)) return "shown";
      const showsPart = [...element.querySelectorAll("*")].some((part) => styleOf(part).visibility === "visible");
      return showsPart ? "shown" : "hidden";
    }
    if (/^(hidden|clip)$/.test(style.overflowY) && style.display !== "inline" && element.clientHeight === 0) {
      if (sizeOf(element, "height") === "0px" || sizeOf(element, "max-height") === "0px") return "hidden";
    }
    if (style.opacity === "0" && style.transitionDuration === "0s" && !isAnimated(element, style)) {
      const isForScreenReaders = style.position === "absolute" && element.clientWidth <= 1;
      if (!isForScreenReaders && !interest.scrollListeners.has(window)) return "hidden";
    }
    if (style.fontSize === "0px" && !element.querySelector("*")) return "hidden";
    if (style.position === "absolute" && Number.parseFloat(style.left) <= OFF_SCREEN_PX) {
      // A few words there are a label for screen readers, which may be all that names an icon.
      if (textOf(element, LETTERS.ofLabel + 1).length > LETTERS.ofLabel) return "hidden";
    }
    return element.getAttribute("hidden") === null ? undefined : "shown";
  }

  /** Only the parser makes such a root. Its host is a custom element, or a box that is higher than it should be. */
  function mayHideRoot(element: DomElement, name: string, style: Style, isEmpty: boolean): boolean {
    if (name.includes("-")) return true;
    if (!isEmpty || !/^(div|section|article|main|p|span)$/.test(name)) return false;
    const padding = Number.parseFloat(style.paddingTop) + Number.parseFloat(style.paddingBottom);
    return element.getBoundingClientRect().height > padding + 8 && sizeOf(element, "height") === "auto";
  }

  function walk(revealed: DomElement[]) {
    const found: Survey = {
      ...{ marks: new interest.Map(), frames: [], panes: [], shadowRoots: [] },
      ...{ letters: 0, ownLetters: 0, mayHaveClosedRoot: false },
    };
    const hidden: DomElement[] = [];
    const clickable: DomElement[] = [];
    let shownText = "";
    let showsPageStart = false;
    const outside = { isAside: false, isFixed: false, isFramed: false, hasPointer: false, ignoresVisibility: false };
    const todo: [DomNode, Place][] = [...roots].reverse().map((root) => [root, outside]);

    function addText(text: string, place: Place): void {
      const letters = lettersOf(text);
      shownText += letters;
      if (!place.isAside && !place.isFramed) found.ownLetters += letters.length;
    }

    function visit(element: DomElement, outer: Place): void {
      const name = read(element, "localName");
      if (SKIPPED.test(name)) return;
      const names = namesOf(element);
      const style = styleOf(element);
      const isPage = name === "html" || name === "body";
      const isRevealed = isPage || revealed.includes(element);
      let mark = name === "slot" || MATHS.test(names) ? undefined : markOf(element, style, outer);
      if (isRevealed) mark &&= "shown";
      else if (CLONE.test(names)) mark = "omitted";
      if (mark) found.marks.set(element, mark);
      if (mark === "hidden") hidden.push(element);
      if (mark === "hidden" || mark === "omitted") return;

      const isHeader = name === "header" && !element.closest("main,article");
      const place: Place = {
        isAside: outer.isAside || isHeader || element.matches(ASIDE) || (!isPage && CONSENT.test(names)),
        isFixed: outer.isFixed || (!isPage && style.position === "fixed" && !element.querySelector(PAGE_START)),
        isFramed: outer.isFramed,
        hasPointer: style.cursor === "pointer",
        ignoresVisibility:
          outer.ignoresVisibility ||
          (mark === "shown" && style.visibility !== "visible" && (isRevealed || isAnimated(element, style))),
      };
      if (name !== "a" && ((place.hasPointer && !outer.hasPointer) || tools.isClickable(element)))
        clickable.push(element);
      if (!place.isAside && (name === "h1" || name === "main")) showsPageStart = true;
      if (READ_WHOLE.test(name) || (MATHS.test(names) && !isPage && name === "span")) {
        addText(textOf(element), place);
        return;
      }
      if (name === "iframe" || name === "frame") {
        if (!place.isFramed) found.frames.push([element, place]);
        const body = bodyOf(element);
        if (body) todo.push([body, { ...place, isFramed: true }]);
        return;
      }

      const children = childrenOf(element);
      const shadowRoot = shadowRootOf(element);
      if (!place.isFramed) {
        if (shadowRoot) found.shadowRoots.push(shadowRoot);
        else found.mayHaveClosedRoot ||= mayHideRoot(element, name, style, children.every(isBlank));
        const scrolls = /^(auto|scroll)$/.test(style.overflowY) && element.clientHeight >= LEAST_PANE_HEIGHT;
        if (scrolls && name !== "html" && element.scrollHeight > element.clientHeight) found.panes.push(element);
      }
      for (let index = children.length - 1; index >= 0; index--) todo.push([children[index] as DomNode, place]);
    }

    for (let next = todo.pop(); next; next = todo.pop()) {
      const [node, place] = next;
      if (isElement(node)) visit(node, place);
      else if (node.nodeType === 3) addText(node.nodeValue ?? "", place);
    }
    found.letters = shownText.length;
    // The converter asks what can be clicked only to learn whether something hidden would unfold.
    for (const element of hidden.length > 0 ? clickable : []) {
      if (!found.marks.has(element)) found.marks.set(element, "clickable");
    }
    return { found, hidden, shownText, showsPageStart };
  }

  const isBlank = (node: DomNode) => node.nodeType === 3 && !node.nodeValue?.trim();

  /** The hidden element that is the page itself, which waits for a script or for consent. */
  function findHiddenPage({ found, hidden, showsPageStart }: ReturnType<typeof walk>): DomElement | undefined {
    const isEmpty = found.ownLetters < LETTERS.ofLoadingNotice && found.frames.every(([, place]) => place.isAside);
    let page: DomElement | undefined;
    let mostLetters = isEmpty ? found.ownLetters : LETTERS.ofPage;
    for (const element of isEmpty || !showsPageStart ? hidden : []) {
      const holdsStart = element.matches(PAGE_START) || element.querySelector(PAGE_START) !== null;
      if ((!isEmpty && !holdsStart) || element.matches(ASIDE)) continue;
      const letters = lettersOf(textOf(element)).length;
      if (letters > mostLetters && (holdsStart || letters > LETTERS.ofPage)) [page, mostLetters] = [element, letters];
    }
    return page;
  }

  let seen = walk(roots);
  const page = findHiddenPage(seen);
  if (page) seen = walk([...roots, page]);

  // A copy of what is shown, such as the twin of a block for another size of screen, goes whatever its name.
  for (const element of seen.hidden.slice(0, MOST_COMPARED)) {
    const letters = lettersOf(textOf(element, seen.shownText.length * 2));
    const isCopy = letters.length >= LETTERS.ofCopy && seen.shownText.includes(letters);
    if (isCopy && element.getAttribute("role") !== "tabpanel") seen.found.marks.set(element, "omitted");
  }
  return seen.found;
}
