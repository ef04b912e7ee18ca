export { contentHashOf } from "./content-hash.ts";
export type { Conversion, ConversionOptions, FrameSource, OnProgress, Refresh, Source } from "./conversion.ts";
export { convert } from "./convert.ts";
export { mayBeDocument } from "./documents/recognise.ts";
export { sizeOf, unreadFrameWarning } from "./frames/index.ts";
export type { Check } from "./quality/rating.ts";
export { checkSelector } from "./select/css.ts";
export { checkXpath } from "./select/xpath.ts";
