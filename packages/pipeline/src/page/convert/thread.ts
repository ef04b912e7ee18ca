import { enableCompileCache, flushCompileCache } from "node:module";
import { workerData } from "piscina";
import { shrinkHeapIfGrown } from "./shrink-heap.ts";
import type { Task, TaskResult } from "./task.ts";

// A thread does not inherit the cache, and stripping the extractor's types anew takes a second.
if (workerData) enableCompileCache(workerData as string);
const { runTask } = await import("./task.ts");
flushCompileCache();

/** The pool loads this file on each thread, and runs its default export. */
export default async function runTasks(tasks: Task[]): Promise<TaskResult[]> {
  const results: TaskResult[] = [];
  for (const task of tasks) results.push(await runTask(task));
  shrinkHeapIfGrown();
  return results;
}
