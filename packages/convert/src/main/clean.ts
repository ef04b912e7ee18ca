import { BROWSER_MARK } from "@longline/core/light";
import type { ChildNode, Document, Element, ParentNode } from "domhandler";
import { isUnmarked } from "../html/nodes.ts";
import { findElement, isElement, isText, setChildren, textOf } from "../html/tree.ts";
import { isBlankNode } from "./block.ts";
import { isFolded } from "./folded.ts";
import { isForScreenReaders, isHidden, isRevealable, labelIconCell, reveal } from "./hidden.ts";
import { placeStreamedContent } from "./streamed.ts";

const NEVER_SHOWN = new Set(
  "head title meta link base style script template svg canvas noembed noframes select datalist textarea input progress meter".split(
    " ",
  ),
);
const SCRIPT_NOTICE = /javascript|\bjs\b|browser/i;
const LONGEST_ASIDE = 1_000;
// Where a browser has seen that an element is hidden, it must outweigh what is shown this many times.
const OUTWEIGHS_IN_BROWSER = 4;
const LONGEST_SCRIPT_NOTICE = 400;

interface Hidden {
  element: Element;
  characters: number;
}

/**
 * Removes what a reader never sees, and what `alsoGoes` picks.
 * Maths, and text that a click or a script would reveal, stay.
 */
export function cleanPage(root: Document, alsoGoes?: (element: Element) => boolean): void {
  const hidden: Hidden[] = [];
  const streamed: Element[] = [];
  /** The ids of panels that a button opens. */
  const controlled = new Set<string | undefined>();
  /** Where links within the page lead, as `#id`. */
  const jumps: string[] = [];
  const placeholders = new Map<string, Element>();

  /** Gives the number of visible characters outside links and footers. */
  function clean(parent: ParentNode): number {
    let characters = 0;
    let kept: ChildNode[] | undefined;
    const { children } = parent;
    for (let index = 0; index < children.length; index++) {
      const child = children[index] as ChildNode;
      const count = isText(child)
        ? isBlankNode(child)
          ? 0
          : child.data.length
        : isElement(child)
          ? cleanElement(child)
          : -1;
      if (count < 0) kept ??= children.slice(0, index);
      else {
        characters += count;
        kept?.push(child);
      }
    }
    if (kept) setChildren(parent, kept);
    return characters;
  }

  /** Like `clean`, but gives -1 for an element that is to be removed. */
  function cleanElement(element: Element): number {
    const { name, attribs } = element;
    if (name === "template" && /^[BP]:/.test(attribs.id ?? "")) {
      placeholders.set(attribs.id?.slice(2) ?? "", element);
      return 0;
    }
    if (name === "template" && attribs.shadowrootmode) element.name = "div";
    else if (name !== "div" && NEVER_SHOWN.has(name)) return isShownAfterAll(element) ? 0 : -1;
    if (name === "math") return 1;
    if (alsoGoes?.(element)) return -1;

    if (name === "td") labelIconCell(element);
    else if (!isUnmarked(element) && attribs["aria-controls"]) {
      for (const id of attribs["aria-controls"].split(" ")) controlled.add(id);
    } else if (name === "a" && attribs.href?.[0] === "#") jumps.push(attribs.href);

    const characters = clean(element);
    if (name === "noscript") return revealNoscript(element, characters);
    if (isHidden(element)) {
      if (attribs.id?.startsWith("S:")) streamed.push(element);
      else if (!isRevealable(element)) {
        hidden.push({ element, characters });
        return 0;
      }
      reveal(element);
    }
    return name === "a" || name === "footer" ? 0 : characters;
  }

  const visibleCharacters = clean(root);
  placeStreamedContent(streamed, placeholders);

  if (hidden.length === 0 && placeholders.size === 0) return;
  const gone = new Set<ChildNode>(placeholders.values());
  const kept: Element[] = [];
  let targets: Set<string> | undefined;
  function isJumpedTo(id: string): boolean {
    targets ??= new Set(jumps);
    return targets.has(`#${id}`);
  }
  for (const { element, characters } of hidden) {
    // A hidden element with much text is probably waiting for a script to show it.
    const isSubstantial = () => characters > LONGEST_ASIDE || findElement(element, isArticleStart);
    const mark = element.attribs[BROWSER_MARK];
    if (characters === 0 && mark === undefined) {
      gone.add(element);
      continue;
    }
    const waitsForScript = characters > visibleCharacters * (mark ? OUTWEIGHS_IN_BROWSER : 1) && isSubstantial();
    const isPanel = controlled.has(element.attribs.id);
    const unfolds = () => !isForScreenReaders(element) && isFolded(element, characters, isJumpedTo);
    if (mark !== "omitted" && !isDialog(element) && (waitsForScript || isPanel || unfolds())) kept.push(element);
    else gone.add(element);
  }
  // Only now, as each was judged by which of its neighbours are hidden.
  for (const element of kept) reveal(element);
  for (const parent of new Set([...gone].map((node) => node.parent))) {
    if (parent)
      setChildren(
        parent,
        parent.children.filter((child) => !gone.has(child)),
      );
  }
}

function isShownAfterAll({ name, attribs }: Element): boolean {
  if (name === "input") return attribs.type === "checkbox";
  return name === "script" && attribs.type?.startsWith("math/") === true;
}

const isDialog = ({ name, attribs }: Element) => name === "dialog" || attribs.role?.endsWith("dialog") === true;

/**
 * No script runs here, so a `<noscript>` is shown, unless it only asks for scripts. Some forums keep all their posts in
 * one.
 */
function revealNoscript(element: Element, characters: number): number {
  if (characters > 0 && characters < LONGEST_SCRIPT_NOTICE && SCRIPT_NOTICE.test(textOf(element))) return -1;
  const isTracker = (child: ChildNode) => isElement(child) && child.name === "iframe";
  if (element.children.some(isTracker))
    setChildren(
      element,
      element.children.filter((child) => !isTracker(child)),
    );
  element.name = characters > 0 ? "div" : "span";
  return characters;
}

const isArticleStart = ({ name }: Element) => /^(h1|h2|article|main)$/.test(name);
