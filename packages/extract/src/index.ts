export { type Extraction, type ExtractionOptions, extract, type Source } from "./extract.ts";
export { checkSelector } from "./selector.ts";
