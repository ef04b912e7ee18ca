import type { ChildNode, Element, Text } from "domhandler";
import { newText } from "../html/nodes.ts";
import { createElement, findElement, isText, setChildren, textOf, walkElements } from "../html/tree.ts";
import { texOfMathml } from "./mathml.ts";
import { BLOCK, classOf, neighbourOf, REMOVED, rewrite, TEXT } from "./nodes.ts";

const RENDERED_CLASS = /(?:^|\s)(?:katex(?:-display)?|mwe-math-element|MathJax(?:_\w+)?)(?:\s|$)/;
const SOURCE_CLASS = /(?:^|\s)(?:math|arithmatex|math-container|math-tex|js-(?:inline|display)-math)(?:\s|$)/;
const IMAGE_CLASS = /(?:^|\s)(?:math|tex|latex|mwe-math-fallback-image-\w+)(?:\s|$)/;
const DISPLAY_CLASS = /katex-display|MathJax\w*_Display|math-element-block|image-display/;
const DELIMITED = /^(?:\\\((.*)\\\)|\\\[(.*)\\\]|\$\$(.*)\$\$|\$(.*)\$|(\\begin\{.*\}))$/s;
const IN_PROSE = /\\\(((?:(?!\\[()]).)+)\\\)|\\\[((?:(?!\\[[\]]).)+)\\\]|\$\$([^$]+)\$\$/gs;
const SURELY_TEX = /\\[a-zA-Z]{2}|[\w}][\^_][\w{]/;

const isTexScript = (element: Element | undefined) =>
  element?.name === "script" && element.attribs.type?.startsWith("math/tex") === true;

/** Leaves `<tex-inline>` or `<tex-display>` around the TeX. */
function becomeFormula(element: Element, source: string, isDisplay: boolean): number {
  const tex = source
    .replace(/(?<!\\)%.*\n?/g, (comment) => (comment.endsWith("\n") ? " " : comment))
    .replace(/\s+/g, " ")
    .trim()
    .replace(/^\{\\(?:display|text)style (.*)\}$/, "$1")
    .trim();
  if (!tex) return REMOVED;
  rewrite(element, isDisplay ? "tex-display" : "tex-inline", tex);
  return isDisplay ? TEXT | BLOCK : TEXT;
}

function texOf(math: Element): string {
  const annotation = findElement(
    math,
    ({ name, attribs }) =>
      name === "annotation" && /tex/i.test(attribs.encoding ?? "") && !/^text/.test(attribs.encoding ?? ""),
  );
  return (annotation && textOf(annotation)) || math.attribs["data-latex"] || math.attribs.alttext || texOfMathml(math);
}

/** MathJax 2 puts a preview and a rendering before the script that holds the source. */
function precedesSource(element: Element): boolean {
  const next = neighbourOf(element, "next");
  return (
    isTexScript(next) || (next !== undefined && /MathJax/.test(classOf(next)) && isTexScript(neighbourOf(next, "next")))
  );
}

/** MathJax 3 draws each character with a class that names its code point. */
function glyphsOf(element: Element): string {
  let glyphs = "";
  walkElements(element, (inner) => {
    const point = /mjx-c([\dA-F]{2,5})\b/.exec(classOf(inner))?.[1];
    if (point) glyphs += String.fromCodePoint(Number.parseInt(point, 16)).normalize("NFKC");
  });
  return glyphs;
}

function fromRendering(element: Element): number | undefined {
  const { attribs } = element;
  const classes = classOf(element);
  if (classes.includes("MathJax") && precedesSource(element)) return REMOVED;
  if (classes.includes("MathJax_Preview") && neighbourOf(element, "next")?.attribs.class?.includes("MathJax"))
    return REMOVED;

  const math = element.name === "math" ? element : findElement(element, ({ name }) => name === "math");
  const isDisplay = DISPLAY_CLASS.test(classes) || attribs.display === "true" || math?.attribs.display === "block";
  const tex =
    attribs["data-latex"] ||
    findElement(element, ({ name }) => name === "mjx-math")?.attribs["data-latex"] ||
    (math && texOf(math)) ||
    findElement(element, ({ name }) => name === "img")?.attribs.alt ||
    attribs["aria-label"] ||
    glyphsOf(element);
  return tex ? becomeFormula(element, tex, isDisplay) : undefined;
}

/** Makes one formula of whatever a maths library left. Gives nothing for an element that is not a formula. */
export function normaliseFormula(element: Element): number | undefined {
  const { name, attribs } = element;
  const classes = classOf(element);
  if (isTexScript(element))
    return becomeFormula(
      element,
      textOf(element).replace(/%?\s?<!\[CDATA\[|%?\]\]>/g, ""),
      /display/.test(attribs.type ?? ""),
    );
  if (name === "math" || name === "mjx-container" || RENDERED_CLASS.test(classes)) return fromRendering(element);
  if (name === "img") {
    return attribs.alt && IMAGE_CLASS.test(classes)
      ? becomeFormula(element, attribs.alt, DISPLAY_CLASS.test(classes))
      : undefined;
  }
  if (!SOURCE_CLASS.test(classes) || !element.children.every(isText)) return undefined;
  const [, inline, display, doubleDollar, dollar, environment] = DELIMITED.exec(textOf(element).trim()) ?? [];
  const tex = inline ?? display ?? doubleDollar ?? dollar ?? environment;
  if (tex === undefined || /\\\)|(?<!\\)\$/.test(tex)) return undefined;
  return becomeFormula(element, tex, inline === undefined && dollar === undefined);
}

export const mayHoldTex = (text: string): boolean => text.includes("\\") || text.includes("$$");

/** Finds the formulas that a script would have typeset, if any of them is unmistakably TeX. */
export function liftFormulas(texts: Text[]): void {
  const isTex = ({ data }: Text) => [...data.matchAll(IN_PROSE)].some(([formula]) => SURELY_TEX.test(formula));
  if (!texts.some(isTex)) return;
  const candidates = new Set<ChildNode>(texts);
  for (const parent of new Set(texts.map((text) => text.parent))) {
    if (!parent) continue;
    setChildren(
      parent,
      parent.children.flatMap((child) => (candidates.has(child) ? splitAtFormulas(textOf(child)) : [child])),
    );
  }
}

function splitAtFormulas(text: string): ChildNode[] {
  const nodes: ChildNode[] = [];
  const { length } = text.trim();
  let end = 0;
  for (const { 0: whole, 1: inline, 2: display, 3: doubleDollar, index } of text.matchAll(IN_PROSE)) {
    const formula = createElement("span");
    const isAlone = whole.length === length;
    becomeFormula(formula, inline ?? display ?? doubleDollar ?? "", display !== undefined || (isAlone && !inline));
    nodes.push(newText(text.slice(end, index)), formula);
    end = index + whole.length;
  }
  return [...nodes, newText(text.slice(end))];
}
