import type { ChildNode, Document, Element, ParentNode, Text } from "domhandler";
import { isIndentation } from "../html/nodes.ts";
import { isElement, isText } from "../html/tree.ts";
import { isMain, type Region, regionOf } from "./region.ts";
import { textLength } from "./text-length.ts";

/** The text of one block of content. */
export interface Line {
  text: string;
  /** Its length outside links and controls. */
  prose: number;
  links: number;
  tag: string;
  inMain: boolean;
  inForm: boolean;
  inNoscript: boolean;
}

/** What there is on a page with little text. */
export interface Survey {
  lines: Line[];
  /** The length of the text outside the content, and of the part of it that is not links. */
  aside: Record<Exclude<Region, "content">, { length: number; prose: number }>;
  /** Every element, and those of the content. */
  elements: Element[];
  contentElements: Element[];
}

interface Place {
  region: Region;
  kind: "prose" | "link" | "control";
  tag: string;
  inMain: boolean;
  inForm: boolean;
  inNoscript: boolean;
}

const NEVER_TEXT = new Set(
  "script style title template svg iframe select textarea canvas video audio object".split(" "),
);
const INLINE = new Set(
  "a span b i em strong u small code kbd samp tt font abbr mark sub sup time br wbr img".split(" "),
);
const CONTROLS = new Set(["button", "label"]);
// Unmarked menus are links too, so it takes far more link text than prose to show that a page has content.
const LINKS_PER_PROSE = 8;

/**
 * Gives nothing as soon as the content is seen to hold `enough` text, which spares ordinary pages most of the walk.
 * At that point `enoughAfter` may raise the amount, by what it sees in the lines so far.
 */
export function surveyPage(
  root: Document,
  enough: number,
  enoughAfter?: (lines: Line[]) => number,
): Survey | undefined {
  const survey: Survey = {
    lines: [],
    aside: { furniture: { length: 0, prose: 0 }, consent: { length: 0, prose: 0 }, hidden: { length: 0, prose: 0 } },
    elements: [],
    contentElements: [],
  };
  const postponed: [Element, Place][] = [];
  let line: Line | undefined;
  let prose = 0;
  let links = 0;
  let mostProse: number | undefined;

  function hasEnough(): boolean {
    if (prose < enough) return links >= enough * LINKS_PER_PROSE;
    mostProse ??= enoughAfter?.(survey.lines) ?? enough;
    return prose >= mostProse || links >= enough * LINKS_PER_PROSE;
  }

  function addText(node: Text, { region, kind, tag, inMain, inForm, inNoscript }: Place): void {
    const length = isIndentation(node) ? 0 : textLength(node.data, enough);
    if (region !== "content") {
      survey.aside[region].length += length;
      if (kind === "prose") survey.aside[region].prose += length;
      return;
    }
    if (!line) {
      if (length === 0) return;
      line = { text: "", prose: 0, links: 0, tag, inMain, inForm, inNoscript };
      survey.lines.push(line);
    }
    line.text += node.data;
    if (kind === "prose") {
      line.prose += length;
      prose += length;
    } else if (kind === "link") {
      line.links += length;
      links += length;
    }
  }

  function addElement(element: Element, outer: Place): void {
    const { name } = element;
    survey.elements.push(element);
    if (NEVER_TEXT.has(name) && element.attribs.shadowrootmode === undefined) {
      if (outer.region === "content") survey.contentElements.push(element);
      return;
    }
    const isBlock = !INLINE.has(name);
    const place: Place = {
      region: regionOf(element, outer.region),
      kind: name === "a" && element.attribs.href !== undefined ? "link" : CONTROLS.has(name) ? "control" : outer.kind,
      tag: isBlock ? name : outer.tag,
      inMain: outer.inMain || isMain(element),
      inForm: outer.inForm || name === "form",
      inNoscript: outer.inNoscript || name === "noscript",
    };
    if (place.region === "content") survey.contentElements.push(element);
    else if (outer.region === "content") {
      postponed.push([element, place]);
      return;
    }
    if (isBlock) line = undefined;
    else if (name === "br" && line) line.text += " ";
    walk(element, place);
    if (isBlock) line = undefined;
  }

  function walk(parent: ParentNode, place: Place): void {
    for (let at = 0; at < parent.children.length; at++) {
      const child = parent.children[at] as ChildNode;
      if (hasEnough()) return;
      if (isText(child)) addText(child, place);
      else if (isElement(child)) addElement(child, place);
    }
  }

  walk(root, { region: "content", kind: "prose", tag: "body", inMain: false, inForm: false, inNoscript: false });
  for (const [element, place] of postponed) {
    if (hasEnough()) break;
    walk(element, place);
  }
  return hasEnough() ? undefined : survey;
}
