import type { DomElement, DomWindow, Interest } from "./dom.ts";
import { findLazy } from "./find-lazy.ts";
import { findTabs, type TabGroup } from "./find-tabs.ts";
import { type Span, serialise } from "./serialise.ts";
import { type Place, type Survey, survey } from "./survey.ts";
import { callInPage, type Tools } from "./tools.ts";

declare const window: DomWindow;

/** A frame that is shown. */
export interface FrameSlot extends Span, Pick<Place, "isAside" | "isFixed"> {
  /** Its place in the document's list `frames`. */
  number: number;
  tag: string;
  /** Empty if the page wrote the frame's content itself. */
  url: string;
  /** Its id, classes, name and title, and the ids and classes of the boxes around it. */
  names: string;
  allow: string;
  width: number;
  height: number;
  /** Of the width that it could have, and of the window's area. */
  columnShare: number;
  windowShare: number;
  /** It has the page's origin, and its content has been written in its place. */
  isWritten: boolean;
}

/** Tabs, or one folded section, that have no content until they are clicked. */
export interface TabSlot extends Pick<TabGroup, "kind" | "labels" | "open" | "closed" | "unsafe" | "isGuess">, Span {
  /** Its place in the document's list `tabs`. */
  number: number;
}

/** A document or a part of one, and what there may be more to read in it. */
export interface Snapshot extends Pick<Survey, "letters" | "ownLetters" | "mayHaveClosedRoot"> {
  url: string;
  contentType: string;
  /** Null when it is longer than was allowed. */
  html: string | null;
  frames: FrameSlot[];
  tabs: TabSlot[];
  mayLoadOnScroll: boolean;
  /** An empty element is watched, and is not in view. */
  awaitsScroll: boolean;
  /** False if only the markup could be read. */
  isSurveyed: boolean;
}

const STEPS = { survey, findTabs, findLazy, serialise };

function snapshot(
  tools: Tools,
  interest: Interest,
  steps: typeof STEPS,
  maxChars: number,
  roots?: DomElement[],
): Snapshot {
  const { read, namesOf } = tools;
  const { document } = window;

  function describe(frame: DomElement, { isAside, isFixed }: Place) {
    const { width, height } = frame.getBoundingClientRect();
    const boxes = [frame.parentElement, frame.parentElement?.parentElement].flatMap((box) =>
      box && !box.matches("html,body,main,article") ? [namesOf(box)] : [],
    );
    return {
      ...{ isAside, isFixed, width, height, tag: frame.localName, allow: frame.getAttribute("allow") ?? "" },
      number: tools.listNamed("frames").push(frame) - 1,
      url: frame.getAttribute("srcdoc") === null && /^https?:/.test(frame.src ?? "") ? (frame.src ?? "") : "",
      names: [namesOf(frame), frame.getAttribute("name"), frame.getAttribute("title"), ...boxes].join(" "),
      columnShare: width / (frame.parentElement?.clientWidth || window.innerWidth),
      windowShare: (width * height) / (window.innerWidth * window.innerHeight),
      isWritten: tools.bodyOf(frame) !== undefined,
    };
  }

  function lookAround() {
    const tops = roots ?? [read(document, "documentElement") as DomElement];
    const found = steps.survey(tools, interest, tops);
    const spans = new interest.Map<DomElement, Span>();
    const spanOf = (element: DomElement) =>
      spans.get(element) ?? spans.set(element, { start: -1, end: -1 }).get(element);
    const frames = found.frames.map(([frame, place]) => [describe(frame, place), spanOf(frame) as Span] as const);
    const groups = steps.findTabs(tools, interest).closedGroups([...tops, ...found.shadowRoots]);
    const tabs = groups.map((group) => {
      const { kind, labels, open, closed, unsafe, isGuess } = group;
      const number = tools.listNamed("tabs").push(group) - 1;
      return [{ number, kind, labels, open, closed, unsafe, isGuess }, spanOf(group.anchor) as Span] as const;
    });
    tools.listNamed("panes").splice(0, Infinity, ...found.panes);
    const lazy = steps.findLazy(tools, interest);
    const waiting = lazy.waiting();
    const awaitsScroll = waiting.some((each) => !tools.textOf(each, 1) && !each.querySelector("img,svg,video"));
    return { ...found, spans, frames, tabs, awaitsScroll, mayLoadOnScroll: lazy.panes().length + waiting.length > 0 };
  }

  let found: ReturnType<typeof lookAround> | undefined;
  try {
    found = lookAround();
  } catch {
    // The page has replaced a built-in that this needs. Its markup can still be read.
  }
  const html = steps.serialise(tools, { roots, maxChars, marks: found?.marks, spans: found?.spans });
  const placed = <Slot>(slots: (readonly [Slot, Span])[] = []) =>
    slots.flatMap(([slot, span]) => (span.end < 0 ? [] : [{ ...slot, ...span }]));
  const { letters = 0, ownLetters = 0, mayHaveClosedRoot = false, mayLoadOnScroll = false } = found ?? {};
  return {
    ...{ url: window.location.href, contentType: read(document, "contentType"), html, isSurveyed: found !== undefined },
    ...{ letters, ownLetters, mayHaveClosedRoot, mayLoadOnScroll, awaitsScroll: found?.awaitsScroll === true },
    ...{ frames: placed(found?.frames), tabs: placed(found?.tabs) },
  };
}

const STEPS_AS_TEXT = `{${Object.entries(STEPS).map(([name, step]) => `${name}: ${step}`)}}`;

/** `roots` is an expression for the elements to read. Without it, the whole document is read. */
export const snapshotScript = (maxChars: number, roots = "undefined") =>
  callInPage(snapshot, STEPS_AS_TEXT, maxChars, roots);
