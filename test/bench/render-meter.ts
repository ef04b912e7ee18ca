import { readFileSync } from "node:fs";
import { listProcesses, memoryBytesOf, type ProcessEntry } from "../../apps/renderer/src/chromium/processes.ts";
import { descendantsOf } from "./meter.ts";

function isBrowser({ pid, groupId }: ProcessEntry): boolean {
  try {
    return pid === groupId && readFileSync(`/proc/${pid}/cmdline`, "latin1").includes("--remote-debugging-pipe");
  } catch {
    return false;
  }
}

const mebibytesOf = async (processes: ProcessEntry[]) => Math.round((await memoryBytesOf(processes)) / 2 ** 20);

/** Measures what this process has started. Browsers are remembered, so that their orphans are counted too. Linux only. */
export function createMeter() {
  const browserGroups = new Set<number>();

  return async function measure() {
    const all = await listProcesses();
    const started = descendantsOf(process.pid, all);
    for (const { pid } of started.filter(isBrowser)) browserGroups.add(pid);
    const browser = all.filter(({ groupId }) => browserGroups.has(groupId));
    const others = started.filter(({ groupId }) => !browserGroups.has(groupId));
    return {
      "browser MiB": await mebibytesOf(browser),
      "browser processes": browser.length,
      "other MiB": await mebibytesOf(others),
      zombies: [...browser, ...others].filter(({ isZombie }) => isZombie).length,
    };
  };
}
