import { readdirSync, readFileSync } from "node:fs";
import { MS_PER_TICK } from "../meter.ts";

type ByThreads = Record<"main" | "workers" | "helpers", number>;

/** The CPU time so far of a Node process's living threads: the main one, worker threads, and V8's and libuv's helpers. */
export function threadCpuMsOf(pid: number): ByThreads {
  const cpuMs = { main: 0, workers: 0, helpers: 0 };
  for (const id of readdirSync(`/proc/${pid}/task`)) {
    try {
      const stat = readFileSync(`/proc/${pid}/task/${id}/stat`, "latin1");
      const [, name = "", rest = ""] = /\((.*)\) (.*)/s.exec(stat) ?? [];
      const [userTicks = 0, systemTicks = 0] = rest.split(" ").slice(11, 13).map(Number);
      const group = Number(id) === pid ? "main" : /^(V8Worker|libuv|DelayedTask)/.test(name) ? "helpers" : "workers";
      cpuMs[group] += (userTicks + systemTicks) * MS_PER_TICK;
    } catch {
      // It ended meanwhile.
    }
  }
  return cpuMs;
}
