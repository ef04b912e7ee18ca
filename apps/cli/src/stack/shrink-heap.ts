import { Session } from "node:inspector";

/** Loading the code leaves some 100 MB of garbage and spare heap, which an idle process would never give back. */
export function shrinkHeap(): void {
  const session = new Session();
  session.connect();
  // Disconnecting from inside the answer's callback deadlocks.
  session.post("HeapProfiler.collectGarbage", () => setImmediate(() => session.disconnect()));
}
