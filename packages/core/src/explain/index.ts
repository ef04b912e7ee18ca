export * from "./counts.ts";
export * from "./warning.ts";
