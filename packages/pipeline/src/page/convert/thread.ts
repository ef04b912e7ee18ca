import { enableCompileCache, flushCompileCache } from "node:module";
import { workerData } from "piscina";
import type { ConversionInput, ConversionResult } from "./run-conversion.ts";
import { shrinkHeapIfGrown } from "./shrink-heap.ts";

// A thread does not inherit the compile cache, and stripping the converter's types anew takes a second.
if (workerData) enableCompileCache(workerData as string);
const { runConversion } = await import("./run-conversion.ts");
flushCompileCache();

/** The pool loads this file on each thread, and runs its default export. */
export default async function runConversions(inputs: ConversionInput[]): Promise<ConversionResult[]> {
  const results: ConversionResult[] = [];
  for (const input of inputs) results.push(await runConversion(input));
  shrinkHeapIfGrown();
  return results;
}
