import type { DomElement, DomNode, DomWindow, Interest } from "./dom.ts";
import type { Tools } from "./tools.ts";

declare const window: DomWindow;

/**
 * Keeps the rows that a virtual list drops while it is scrolled. On a page that `isTicking`, a timer may be what replaces
 * them, so that the old ones are out of date.
 */
export function watchRows({ isElement, textOf }: Tools, interest: Interest, isTicking: boolean) {
  const LEAST = { rows: 5, steps: 2 };
  const MOST_ROWS = 20_000;

  interface Losses {
    /** By their text, in the order in which they went. */
    rows: Map<string, DomNode>;
    steps: Set<number>;
  }
  const lists = new interest.Map<DomNode, Losses>();
  /** The steps in which each element's text was written over, as in a list that reuses its rows. */
  const rewritten = new interest.Map<DomNode, Set<number>>();
  let [step, kept, hasChanged] = [0, 0, false];

  function keep(losses: Losses, row: DomNode): void {
    const text = textOf(row);
    if (!text || /^loading\W*$/i.test(text) || losses.rows.has(text) || ++kept > MOST_ROWS) return;
    losses.rows.set(text, row.cloneNode(true));
  }

  const observer = new interest.MutationObserver((records) => {
    hasChanged = true;
    for (const { target, removedNodes } of records) {
      const removed = [...removedNodes];
      const rows = removed.filter(isElement);
      if (rows.length > 0) {
        const losses = lists.get(target) ?? { rows: new interest.Map(), steps: new interest.Set() };
        lists.set(target, losses);
        losses.steps.add(step);
        for (const row of rows) keep(losses, row);
      } else if ((target.nodeType === 3 || removed.length > 0) && /\p{L}{2}/u.test(target.textContent ?? "")) {
        rewritten.set(target, (rewritten.get(target) ?? new interest.Set()).add(step));
      }
    }
  });
  observer.observe(window.document, { childList: true, characterData: true, subtree: true });

  function virtualLists(): [DomNode, Losses][] {
    return [...lists].filter(([list, { rows, steps }]) => {
      if (steps.size < LEAST.steps || rows.size < LEAST.rows || !list.isConnected) return false;
      const text = textOf(list);
      return [...rows.keys()].filter((row) => !text.includes(row)).length >= LEAST.rows;
    });
  }
  const reusesRows = () => [...rewritten.values()].filter((steps) => steps.size > LEAST.steps).length >= LEAST.rows;
  const isTall = (list: DomNode) =>
    [list as DomElement, list.parentElement].some((box) => box && box.scrollHeight > 3 * window.innerHeight);

  return {
    /** Says whether the page has changed since the last step. */
    endStep(): boolean {
      const result = hasChanged;
      [step, hasChanged] = [step + 1, false];
      return result;
    },

    isDropping: () => virtualLists().length > 0,

    /** Puts the rows where they will be read, and says whether any list dropped some. */
    stop(): boolean {
      observer.disconnect();
      const found = virtualLists();
      if (isTicking) return found.some(([list]) => isTall(list));
      for (const [list, losses] of found) {
        for (const row of list.childNodes) keep(losses, row);
        interest.rows.set(list, [...losses.rows.values()]);
      }
      return found.length > 0 || reusesRows();
    },
  };
}
