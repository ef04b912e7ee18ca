export * from "./document.ts";
export * from "./errors.ts";
export * from "./job.ts";
export * from "./lane.ts";
export * from "./options.ts";
export * from "./settings.ts";
export * from "./text.ts";
