export * from "./client.ts";
export * from "./errors.ts";
export type * from "./types.ts";
export * from "./webhooks.ts";
