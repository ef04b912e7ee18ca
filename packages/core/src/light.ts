// The part of the core that conversion needs. Each conversion thread loads it anew, and the rest would bring zod.
export * from "./action-links.ts";
export * from "./browser-marks.ts";
export * from "./chunk-pattern.ts";
export { declareLink, type Relation } from "./declared-links.ts";
export * from "./errors.ts";
export * from "./link-marks.ts";
export * from "./text.ts";
export { isAssetUrl, MAX_URL_LENGTH, parseLink } from "./url.ts";
