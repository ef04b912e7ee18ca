import type { Element } from "domhandler";
import { textOf } from "../html/tree.ts";
import { elementsIn, setOf } from "./nodes.ts";

const FUNCTIONS = setOf("sin cos tan cot sec csc sinh cosh tanh log ln exp lim max min det gcd sup inf");
const ACCENTS = new Map([
  ["^", "hat"],
  ["ˆ", "hat"],
  ["¯", "overline"],
  ["‾", "overline"],
  ["→", "vec"],
  ["~", "tilde"],
  ["˜", "tilde"],
  ["˙", "dot"],
]);

const group = (tex: string) => (/^(?:.|\\[a-z]+ )$/u.test(tex) ? tex.trim() : `{${tex}}`);

function symbolsOf(element: Element): string {
  return textOf(element)
    .replace(/[\u2061-\u2064]/g, "")
    .replace(/[{}%#&$_]|\\/g, (character) => (character === "\\" ? "\\backslash " : `\\${character}`));
}

/** TeX for presentation MathML that carries none. Symbols stay as Unicode, which TeX renderers accept. */
export function texOfMathml(element: Element): string {
  const children = elementsIn(element);
  const parts = children.map(texOfMathml);
  const [first = "", second = "", third = ""] = parts;
  switch (element.name) {
    case "annotation":
    case "annotation-xml":
    case "mphantom":
      return "";
    case "mtext":
      return symbolsOf(element).trim() ? `\\text{${symbolsOf(element)}}` : " ";
    case "mspace":
      return " ";
    case "mfrac":
      return `\\frac{${first}}{${second}}`;
    case "msqrt":
      return `\\sqrt{${parts.join("") || symbolsOf(element)}}`;
    case "mroot":
      return `\\sqrt[${second}]{${first}}`;
    case "mover":
    case "msup": {
      const accent = element.name === "mover" ? ACCENTS.get(second) : undefined;
      return accent ? `\\${accent}{${first}}` : `${group(first)}^${group(second)}`;
    }
    case "munder":
    case "msub":
      return `${group(first)}_${group(second)}`;
    case "munderover":
    case "msubsup":
      return `${group(first)}_${group(second)}^${group(third)}`;
    case "mfenced":
      return `${element.attribs.open ?? "("}${parts.join(",")}${element.attribs.close ?? ")"}`;
    case "mtable":
      return `\\begin{matrix}${parts.join(" \\\\ ")}\\end{matrix}`;
    case "mtr":
      return parts.join(" & ");
    default: {
      if (children.length > 0) return parts.join("");
      const symbols = symbolsOf(element).trim();
      return FUNCTIONS.has(symbols) ? `\\${symbols} ` : symbols;
    }
  }
}
