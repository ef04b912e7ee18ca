import type { DomElement, DomWindow, Interest } from "./dom.ts";
import { findTabs, type TabGroup } from "./find-tabs.ts";
import { callInPage, type Tools } from "./tools.ts";

declare const window: DomWindow;

/** Clicks a tab, and leaves in the document's list `panels` a function that gives the elements which that has filled. */
function openTab(tools: Tools, interest: Interest, find: typeof findTabs, number: number, place: number): boolean {
  const { textOf } = tools;
  const tabs = find(tools, interest);
  const group = tools.listNamed<TabGroup>("tabs")[number] as TabGroup;

  /** A page may draw its tabs anew at each click. */
  function findControl(): DomElement | undefined {
    if (group.controls[place]?.isConnected) return group.controls[place];
    const same = tabs.groupsIn([window.document]).filter(({ labels }) => labels.join() === group.labels.join());
    return (same[group.ordinal] ?? same[0])?.controls[place];
  }
  const around = (control: DomElement) =>
    group.kind === "tabs" ? tabs.regionOf(control).siblings : tabs.headsOf(control).flatMap(tabs.after);

  const control = findControl();
  if (!control || tabs.isUnsafe(control)) return false;
  const heads = tabs.headsOf(control);
  const textsBefore = around(control).map((each) => textOf(each));
  const named = tabs.namedPanelOf(control);
  const namedBefore = named && textOf(named);
  const pageBefore = group.isGuess ? textOf(group.anchor.ownerDocument.body ?? group.anchor) : "";

  function filled(): DomElement[] {
    const now = findControl();
    if (!now) return [];
    const panel = tabs.namedPanelOf(now);
    if (panel && tabs.isFilled(panel)) return tabs.isOpen(now) || textOf(panel) !== namedBefore ? [panel] : [];
    const siblings = group.kind === "section" && now === control ? heads.flatMap(tabs.after) : around(now);
    const changed = siblings.filter((each) => tabs.isFilled(each) && !textsBefore.includes(textOf(each)));
    const panels = group.kind === "tabs" && changed.length > 0 ? tabs.regionOf(now).panels : [];
    return (panels.length > 0 ? panels : changed).filter((each) => tabs.isShown(each) && tabs.isFilled(each));
  }

  /** A filter shows again what the page has shown already. */
  function isNew(panel: DomElement): boolean {
    const leaves = [panel, ...panel.querySelectorAll("*")].filter((each) => each.querySelector("*") === null);
    const ownTexts = [panel, ...panel.querySelectorAll("p,pre,li")].filter(
      (each) => !each.querySelector("p,pre,li,div"),
    );
    return [...leaves, ...ownTexts.filter((each) => each !== panel)].some((each) => !pageBefore.includes(textOf(each)));
  }

  tools.listNamed("panels")[0] = () => filled().filter((panel) => !group.isGuess || isNew(panel));
  window["longline.expect"]?.();
  // Some libraries open a tab as the button goes down.
  for (const type of ["pointerdown", "mousedown", "pointerup", "mouseup", "click"]) {
    const options = { bubbles: true, cancelable: true, composed: true, pointerType: "mouse", detail: 1 };
    control.dispatchEvent(new interest.PointerEvent(type, options));
  }
  return true;
}

export const openTabScript = (group: number, place: number) => callInPage(openTab, `${findTabs}`, group, place);
export const OPENED_PANELS = 'window["longline.panels"][0]()';
