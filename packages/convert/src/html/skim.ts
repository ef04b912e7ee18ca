import { ENDS_NAME, isAt, LESS, traitsOf } from "./bytes.ts";
import { ACTING_ATTRIBUTES, COMPONENT_ATTRIBUTES, LOADING_ATTRIBUTES } from "./nodes.ts";

// Skimming leaves out what only a caller's selector or the `html` format could see: about a fifth of a parse.

const words = (list: string) => new Set(list.split(/\s+/));

/** The common elements, which frameworks load with attributes for their scripts. */
export const SKIMMED_TAGS = words("div span a li ul p section button h1 h2 h3 h4 i input option label svg");

/** Every attribute that a step of conversion reads on those elements. */
export const READ_ATTRIBUTES = words(`class id href style role hidden itemprop lang language type value start checked
  rel title onclick aria-controls aria-label aria-hidden aria-level aria-busy data-testid data-latex data-line data-lang data-language data-code-language
  data-tagsearch-lang data-enlighter-language data-sitekey data-reactroot data-page data-longline data-cfemail aria-expanded ng-app ng-view ui-view
  ${ACTING_ATTRIBUTES} disabled
  ${[...LOADING_ATTRIBUTES, ...COMPONENT_ATTRIBUTES].join(" ")}`);

/** Where the `</svg>` of a plain drawing starts, or -1 if it holds a link or another drawing, or never ends. */
export function findDrawingEnd(bytes: Buffer, from: number): number {
  for (let at = bytes.indexOf(LESS, from); at >= 0; at = bytes.indexOf(LESS, at + 1)) {
    if (isAt(bytes, at, "</svg")) return at;
    const isLink = isAt(bytes, at, "<a") && traitsOf(bytes[at + 2]) & ENDS_NAME;
    if (isLink || isAt(bytes, at, "<svg") || isAt(bytes, at, "<div") || isAt(bytes, at, "<p>")) return -1;
  }
  return -1;
}
