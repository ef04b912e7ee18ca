import type { DomElement, DomNode, DomWindow, Interest } from "./dom.ts";
import { findLazy } from "./find-lazy.ts";
import { callInPage, type Tools } from "./tools.ts";
import { watchRows } from "./watch-rows.ts";

declare const window: DomWindow;

export interface Sweep {
  /** False once there is nothing left to scroll to. */
  hasMoved: boolean;
  /** Of the document's markup. */
  chars: number;
}

export interface ScrollEnd {
  /** A list shows only the rows that are in view. */
  dropsRows: boolean;
}

interface Steps {
  findLazy: typeof findLazy;
  watchRows: typeof watchRows;
}

/** Leaves a scroller in the document's list `scrollers`. Each of its sweeps visits what the earlier ones have not. */
function startScrolling(tools: Tools, interest: Interest, steps: Steps): boolean {
  const SCREEN_SHARE = 0.9;
  const RENDER_MS = 4;
  // For a listener that looks only once the scrolling has paused.
  const PAUSE = { mostMs: 400, mostTimes: 10 };
  const MARKER_CHARS = 40;
  const MOST_END_MARKERS = 3;
  const BOXES = "div,section,article,aside,ul,ol,table,iframe,:not(:defined)";
  const LOADING = /lazy|load|placeholder|skeleton|spinner|defer/i;

  const lazy = steps.findLazy(tools, interest);
  const activity = () => window["longline.activity"]?.();
  const rows = steps.watchRows(tools, interest, (activity()?.tickMs ?? 0) > 0);
  const allPanes = [...(lazy.page ? [lazy.page] : []), ...tools.listNamed<DomElement>("panes")];
  const origins = allPanes.map((pane) => [pane, pane.scrollTop] as const);
  const reached = new interest.Map<DomElement, number>();
  const visited = new interest.Set<DomNode>();
  let letters = activity()?.letters ?? 0;
  let [moves, pauses, endsAt] = [0, 0, 0];

  const hasTime = () => interest.now() < endsAt;
  const screenOf = (pane: DomElement) => (pane === lazy.page ? window.innerHeight : pane.clientHeight);
  const isMarker = (element: DomElement) => tools.textOf(element, MARKER_CHARS).length < MARKER_CHARS;
  const topOf = (element: DomElement) => element.getBoundingClientRect().top;
  const inOrder = (elements: DomElement[]) =>
    elements
      .map((element) => [element, topOf(element)] as const)
      .sort((one, other) => one[1] - other[1])
      .map(([element]) => element);

  /** Says whether the page changed because of it. */
  async function move(scroll: () => void): Promise<boolean> {
    scroll();
    moves++;
    await interest.nextFrame(RENDER_MS);
    return rows.endStep();
  }
  const moveTo = (pane: DomElement, top: number) => move(() => pane.scrollTo({ top, behavior: "instant" }));
  const show = (element: DomElement) => move(() => element.scrollIntoView({ block: "center", behavior: "instant" }));

  /** Goes to the end that the pane has now: screen by screen while that changes the page, and else ever faster. */
  async function goToEnd(pane: DomElement): Promise<void> {
    const end = pane.scrollHeight - screenOf(pane);
    let top = reached.get(pane) ?? pane.scrollTop;
    for (let quietSteps = 0; top < end - 1 && hasTime(); ) {
      top = Math.min(end, top + screenOf(pane) * SCREEN_SHARE * 2 ** Math.max(0, quietSteps - 1));
      quietSteps = (await moveTo(pane, top)) ? 0 : quietSteps + 1;
    }
    reached.set(pane, top);
  }

  /** Boxes that are empty, say that they are loading, or are invisible. A listener may be waiting for one of them. */
  function placeholdersIn(pane: DomElement): DomElement[] {
    return [...pane.querySelectorAll(BOXES)].filter((box) => {
      if (visited.has(box) || !box.checkVisibility()) return false;
      if (!box.checkVisibility({ visibilityProperty: true })) return true;
      const isNamed = LOADING.test(tools.namesOf(box)) || box.matches("[data-src],[data-url]");
      const isBare = box.querySelector("*") === null && (box.matches("[id],section") || box.clientHeight >= 100);
      return (isNamed || isBare) && isMarker(box) && !box.querySelector("img,svg,video");
    });
  }

  async function visitPlaceholders(pane: DomElement): Promise<void> {
    let shownTop = -Infinity;
    for (const box of inOrder(placeholdersIn(pane))) {
      if (!hasTime()) return;
      visited.add(box);
      const top = topOf(box) + pane.scrollTop;
      if (top - shownTop < screenOf(pane) / 2) continue;
      shownTop = top;
      window["longline.expect"]?.();
      await show(box);
      const isWaiting = () => Boolean(activity()?.isExpecting || activity()?.tickMs);
      if (!isWaiting() || ++pauses > PAUSE.mostTimes) continue;
      for (const until = interest.now() + PAUSE.mostMs; interest.now() < until && isWaiting(); ) {
        await interest.nextFrame(RENDER_MS);
      }
    }
  }

  async function visitObserved(hasGrown: boolean): Promise<void> {
    const all = inOrder(lazy.observed().map(([target]) => target));
    // The marker at the end of a feed loads more each time that it comes into view.
    const again = hasGrown
      ? all.filter((target) => visited.has(target) && isMarker(target)).slice(-MOST_END_MARKERS)
      : [];
    for (const target of all) {
      if (!hasTime()) return;
      const states = [...interest.observers.values()].map((targets) => targets.get(target));
      if (again.includes(target)) {
        if (states.includes(true)) await move(goBack);
        await show(target);
      } else if (!visited.has(target) && states.includes(false)) await show(target);
      visited.add(target);
    }
  }

  function goBack(): void {
    for (const [pane, top] of origins) pane.scrollTo({ top, behavior: "instant" });
  }

  async function sweep(mostMs: number): Promise<Sweep> {
    [moves, endsAt] = [0, interest.now() + mostMs];
    const before = letters;
    letters = activity()?.letters ?? 0;
    window["longline.expect"]?.();
    for (const pane of lazy.panes()) await sweepPane(pane);
    await visitObserved(letters > before);
    return { hasMoved: moves > 0, chars: lazy.page?.innerHTML.length ?? 0 };
  }

  async function sweepPane(pane: DomElement): Promise<void> {
    await goToEnd(pane);
    if (rows.isDropping()) return;
    const movesBefore = moves;
    await visitPlaceholders(pane);
    // A listener that waits for a pause must find the pane at its end.
    if (moves > movesBefore) await moveTo(pane, reached.get(pane) ?? 0);
  }

  async function end(): Promise<ScrollEnd> {
    const dropsRows = rows.stop();
    await move(goBack);
    return { dropsRows };
  }

  tools.listNamed("scrollers").unshift({ sweep, end });
  return true;
}

const SCROLLER = 'window["longline.scrollers"][0]';
export const START_SCROLLING = callInPage(startScrolling, `{ findLazy: ${findLazy}, watchRows: ${watchRows} }`);
export const sweepScript = (mostMs: number) => `${SCROLLER}.sweep(${mostMs})`;
export const END_SCROLLING = `${SCROLLER}.end()`;
