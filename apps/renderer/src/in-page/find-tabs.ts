import type { DomElement, DomParent, DomWindow, Interest } from "./dom.ts";
import type { Tools } from "./tools.ts";

declare const window: DomWindow;

/** A row of tabs, or the one control of a folded section. The numbers are places in `controls`. */
export interface TabGroup {
  kind: "tabs" | "section";
  controls: DomElement[];
  labels: string[];
  /** -1 if none is known to be open. */
  open: number;
  /** Those that have no content yet, and of them those that must not be clicked. */
  closed: number[];
  unsafe: number[];
  /** Only names and wording suggest that these are tabs, so they may be something else, such as filters. */
  isGuess: boolean;
  /** What they bring belongs after this. */
  anchor: DomElement;
  /** How many earlier groups have the same labels. */
  ordinal: number;
}

/** Finds tabs and folded sections, and their panels. */
export function findTabs({ textOf, namesOf, isClickable }: Tools, interest: Interest) {
  const SURE_TAB = "[role=tab],[data-toggle=tab],[data-toggle=pill],[data-bs-toggle=tab],[data-bs-toggle=pill]";
  const LIKELY_TAB = `[data-tab],.tab,.tablinks,.tab-link,.tab-button,.tab-btn,.tab-item,.tabs__item,
    :is(.tabs,.nav-tabs,.tab-list,.tab-bar,.tab-nav,.tab-buttons) :is(button,a,li)`;
  const SURE_SECTION = "[aria-expanded=false],details:not([open]) > summary";
  const LIKELY_SECTION =
    ":is(h2,h3,h4,h5,dt) > button,:is([class*=accordion i],[class*=faq i]) :is(button,h2,h3,h4,dt,div)";
  const PANEL = "[role=tabpanel],.tab-pane,.tab-panel";
  const OVERLAY = `dialog,[role$=dialog],[role=menu],[role=menubar],footer,
    :is([class*=consent i],[id*=consent i],[class*=cookie-banner i],[id*=onetrust i]):not(html,body)`;
  const MENU = "nav,aside,[aria-haspopup]:not([aria-haspopup=false]),[role=combobox],[role=treeitem],input,select";
  const OPEN = /(?:^|[\s_-])(?:active|selected|current)(?:\s|$)/i;
  const ACTS = new RegExp(
    `^\\W*(?:buy|purchase|add to|check ?out|(?:order|pay|book) now|place order|(?:un)?subscribe|donate|submit|send|confirm|
    delete|remove|accept|allow all|(?:i )?agree|reject|(?:sign|log) ?(?:out|off|up)|(?:jetzt )?kaufen|in den warenkorb|
    (?:alle )?akzeptieren|zustimmen|abmelden|acheter|(?:tout )?accepter|ajouter au|comprar|aceptar|añadir al)\\b`.replace(
      /\n */g,
      "",
    ),
    "i",
  );
  const LOADING = /^(?:loading|please wait|wird geladen|chargement|cargando)?[\s.…]*$|^loading\b.{0,30}(?:…|\.\.\.)$/i;
  const LONGEST_LABEL = { tabs: 60, section: 200 };
  const MOST_LEVELS = 4;
  const MOST_SIBLINGS = 60;

  const labelOf = (control: DomElement) => textOf(control, 300) || (control.getAttribute("aria-label") ?? "");
  const isShown = (element: DomElement) => element.checkVisibility({ visibilityProperty: true });
  const hasText = (panel: DomElement) => !LOADING.test(textOf(panel, 60));
  const isFilled = (panel: DomElement) =>
    hasText(panel) || (!textOf(panel, 1) && panel.querySelector("img,iframe,video,canvas,input") !== null);
  const isOpen = (control: DomElement) =>
    control.matches("[aria-selected=true],[aria-expanded=true],[data-state=active],details[open] > summary") ||
    [control, control.closest("li")].some((each) => each && OPEN.test(each.getAttribute("class") ?? ""));

  function canClick(control: DomElement): boolean {
    if (control.matches(":disabled,[aria-disabled=true]") || control.closest(OVERLAY)) return false;
    if (control.closest("header") && !control.closest("main,article")) return false;
    // What is hidden is a twin for another screen, unless it lies in a panel that is merely closed.
    return isShown(control) || control.parentElement?.closest(`${PANEL},details`) != null;
  }

  function isUnsafe(control: DomElement): boolean {
    const link = control.closest("a[href]") ?? control.querySelector("a[href]");
    const staysHere = (href: string) =>
      /^javascript:/i.test(href) ||
      (/#(?![/!])/.test(href) && href.split("#")[0] === window.location.href.split("#")[0]);
    const label = labelOf(control);
    const submits = Boolean(control.form) && /^(submit|reset|image)$/.test(control.type ?? "");
    return (link !== null && !staysHere(link.href ?? "")) || submits || (ACTS.test(label) && !/[?？]/.test(label));
  }

  function namedPanelOf(control: DomElement): DomElement | undefined {
    const root = control.getRootNode();
    for (const name of ["aria-controls", "data-bs-target", "data-target", "href", "data-tab"]) {
      const panel = root.getElementById?.((control.getAttribute(name) ?? "").replace(/^.*#/, ""));
      if (panel && !panel.contains(control)) return panel;
    }
    const id = control.getAttribute("id");
    return id
      ? [...root.querySelectorAll(PANEL)].find((each) => each.getAttribute("aria-labelledby") === id)
      : undefined;
  }

  function after(element: DomElement): DomElement[] {
    const siblings = [];
    for (let next = element.nextElementSibling; next; next = next.nextElementSibling) {
      if (siblings.push(next) >= MOST_SIBLINGS) break;
    }
    return siblings.filter((sibling) => !sibling.matches("script,style,template"));
  }

  const listOf = (tab: DomElement) =>
    tab.closest("[role=tablist]") ?? (tab.parentElement?.matches("li") ? tab.parentElement : tab).parentElement ?? tab;

  /** What follows a row of tabs, and the panels in that. */
  function regionOf(tab: DomElement) {
    let siblings: DomElement[] = [];
    let box: DomElement | null = listOf(tab);
    const holdsContent = (each: DomElement) => each.matches(PANEL) || each.querySelector(PANEL) || hasText(each);
    for (let level = 0; box && level < MOST_LEVELS && !siblings.some(holdsContent); level++) {
      [siblings, box] = [after(box), box.parentElement];
    }
    const nextRow = siblings.findIndex((each, index) => index > 0 && each.matches("[role=tablist]"));
    if (nextRow > 0) siblings.length = nextRow;
    const first = siblings.map((each) => (each.matches(PANEL) ? each : each.querySelector(PANEL))).find(Boolean);
    const isNear = first && siblings.slice(0, 2).some((each) => each.contains(first));
    const panels = isNear ? [first, ...after(first)].filter((each) => siblings.some((one) => one.contains(each))) : [];
    return { siblings, panels: panels.filter((each) => each.matches(PANEL)) };
  }

  /** The control and the boxes that hold nothing else. A section's content comes after one of them. */
  function headsOf(control: DomElement): DomElement[] {
    const heads = [control];
    for (let box = control.parentElement; box && heads.length < MOST_LEVELS; box = box.parentElement) {
      if (labelOf(box) !== labelOf(control) || box.matches("body")) break;
      heads.push(box);
    }
    return heads;
  }

  function rowOf(controls: DomElement[]) {
    const first = controls[0] as DomElement;
    const { siblings, panels } = regionOf(first);
    const own = controls.map(
      (tab, at) => namedPanelOf(tab) ?? (panels.length === controls.length ? panels[at] : undefined),
    );
    const open = controls.findIndex(isOpen);
    const near = siblings.flatMap((each) => [each, ...each.children]);
    const areAllThere = near.filter((each) => !isShown(each) && hasText(each)).length >= controls.length - 1;
    const isShared = (panel: DomElement) => own.filter((each) => each === panel).length > 1;
    const isEmpty = (panel: DomElement | undefined) => (panel ? !isFilled(panel) || isShared(panel) : !areAllThere);
    const closed = own.flatMap((panel, at) => (at !== open && isEmpty(panel) ? [at] : []));
    const anchor =
      own[open] ?? [...panels, ...siblings].find((each) => isShown(each) && hasText(each)) ?? listOf(first);
    return { kind: "tabs" as const, controls, open, closed, anchor, isGuess: !first.matches(SURE_TAB) };
  }

  function sectionOf(control: DomElement) {
    const heads = headsOf(control);
    const anchor = heads.findLast((head) => head.matches("h1,h2,h3,h4,h5,h6,dt")) ?? control;
    const next = heads.flatMap(after).find(isFilled);
    const panel = namedPanelOf(control);
    const isFolded = (each: DomElement) => !isShown(each) || each.clientHeight === 0;
    const details = control.localName === "summary" ? control.parentElement : null;
    const isThere = details ? hasBody(details, control) : panel ? isFilled(panel) : next && isFolded(next);
    const isGuess = !details && !(control.matches(SURE_SECTION) && (anchor !== control || panel !== undefined));
    return { kind: "section" as const, controls: [control], open: -1, closed: isThere ? [] : [0], anchor, isGuess };
  }
  const hasBody = (details: DomElement, summary: DomElement) =>
    after(summary).some(isFilled) || !LOADING.test(textOf(details, 400).slice(textOf(summary, 400).length).trim());

  function isSection(control: DomElement): boolean {
    if (control.closest(MENU) || isOpen(control) || !/\p{L}{2}/u.test(textOf(control, 20))) return false;
    if (/menu|dropdown|popover|share|select|filter|search/i.test(namesOf(control))) return false;
    if (control.matches("summary,[aria-expanded][aria-controls],:is(h2,h3,h4,h5,dt)[aria-expanded]")) return true;
    const isHead = control.parentElement?.matches("h2,h3,h4,h5,dt") && headsOf(control).length > 1;
    const isNamed =
      /head|title|question|toggle|trigger|accordion/i.test(namesOf(control)) || /[?？]\W*$/.test(labelOf(control));
    return (control.matches("button,[aria-expanded]") || isClickable(control)) && (isHead || isNamed);
  }

  function groupsIn(roots: DomParent[]): TabGroup[] {
    const find = (selector: string) => roots.flatMap((root) => [...root.querySelectorAll(selector)]);
    const isShort = (kind: TabGroup["kind"]) => (control: DomElement) => labelOf(control).length <= LONGEST_LABEL[kind];
    const looksClickable = (each: DomElement) =>
      each.matches("button,a") || isClickable(each) || interest.getComputedStyle(each).cursor === "pointer";
    const isLikelyTab = (each: DomElement) =>
      looksClickable(each) &&
      !each.closest(SURE_TAB) &&
      !each.querySelector(`${SURE_TAB},a,button`) &&
      isShort("tabs")(each);
    const tabs = [...find(SURE_TAB), ...find(LIKELY_TAB).filter(isLikelyTab)];
    const rows = new interest.Map<DomElement, DomElement[]>();
    for (const tab of tabs.filter(canClick)) rows.set(listOf(tab), [...(rows.get(listOf(tab)) ?? []), tab]);
    const sections = find(`${SURE_SECTION},${LIKELY_SECTION}`)
      .filter((each) => !tabs.includes(each) && isSection(each) && isShort("section")(each) && canClick(each))
      .filter((each, at, all) => !each.contains(all[at + 1] ?? window.document));

    const counts = new interest.Map<string, number>();
    return [...[...rows.values()].filter((row) => row.length > 1).map(rowOf), ...sections.map(sectionOf)].map(
      (group) => {
        const labels = group.controls.map(labelOf);
        const ordinal = counts.get(labels.join()) ?? 0;
        counts.set(labels.join(), ordinal + 1);
        return {
          ...group,
          labels,
          ordinal,
          unsafe: group.closed.filter((at) => isUnsafe(group.controls[at] as DomElement)),
        };
      },
    );
  }

  const closedGroups = (roots: DomParent[]) => groupsIn(roots).filter(({ closed }) => closed.length > 0);
  return { groupsIn, closedGroups, namedPanelOf, regionOf, headsOf, after, isOpen, isShown, isFilled, isUnsafe };
}
