export { runActions } from "./run-actions.ts";
export { takeScreenshot } from "./screenshot.ts";
