export { mayBeDocument } from "./documents/recognise.ts";
export { extract } from "./extract.ts";
export type { Extraction, ExtractionOptions, Source } from "./extraction.ts";
export { checkSelector } from "./select/css.ts";
export { checkXpath } from "./select/xpath.ts";
