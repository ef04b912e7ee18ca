import { enableCompileCache, flushCompileCache } from "node:module";
import { workerData } from "piscina";

// A thread does not inherit the compile cache.
if (workerData) enableCompileCache(workerData as string);
const { encodePart } = await import("./encode-part.ts");
flushCompileCache();

/** The pool loads this file on each thread, and runs its default export. */
export default encodePart;
