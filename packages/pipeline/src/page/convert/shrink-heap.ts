import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

// Well above what a stream of ordinary pages needs.
const GROWN_BYTES = 224 * 2 ** 20;

let collect: NodeJS.GCFunction | undefined;

/**
 * Gives back the memory that a large page took on this thread. V8 would keep it, and each thread would in time hold
 * as much as its largest page needed. Unlike a new thread, this keeps the compiled code.
 */
export function shrinkHeapIfGrown(): void {
  const heap = getHeapStatistics();
  if (heap.total_physical_size + heap.external_memory < GROWN_BYTES) return;
  if (!collect) setFlagsFromString("--expose-gc");
  collect ??= runInNewContext("gc") as NodeJS.GCFunction;
  // An ordinary collection frees the objects, but keeps their memory for reuse.
  collect({ type: "major", execution: "sync", flavor: "last-resort" });
}
