import type { ChildProcess } from "node:child_process";
import { subscribe, unsubscribe } from "node:diagnostics_channel";
import { type Duplex, pipeline, type Readable, type Writable } from "node:stream";

// Chromium reads and writes its protocol's messages on these descriptors.
const TO_BROWSER = 3;
const FROM_BROWSER = 4;

/** The streams through which the browser's messages, and the commands to it, pass. */
export interface Filters {
  messages: Duplex;
  commands: Duplex;
}

/**
 * Runs `launch`, and puts `filters` between Playwright and the browser that is given the argument `marker`. Playwright
 * has no option for this, and reads every message whole, however long a page has made it.
 */
export async function withFilteredPipe<Launched>(marker: string, filters: Filters, launch: () => Promise<Launched>) {
  let browser: ChildProcess | undefined;
  function onChild(message: unknown): void {
    const child = (message as { process: ChildProcess }).process;
    // Node announces a child just before it is spawned. This runs just after, and before Playwright takes the pipe.
    queueMicrotask(() => {
      const pipe = child.spawnargs?.includes(marker) && (child.stdio?.[FROM_BROWSER] as Readable | undefined);
      if (!pipe) return;
      browser = child;
      pipeline(filters.commands, child.stdio[TO_BROWSER] as Writable, () => {});
      Object.assign(child.stdio, {
        [TO_BROWSER]: filters.commands,
        [FROM_BROWSER]: pipeline(pipe, filters.messages, () => {}),
      });
    });
  }
  subscribe("child_process", onChild);
  try {
    const launched = await launch();
    // Playwright also keeps the last lines of the browser's output, to which a page's console is copied.
    for (const output of [browser?.stdout, browser?.stderr]) output?.removeAllListeners("data").resume();
    return launched;
  } finally {
    unsubscribe("child_process", onChild);
  }
}
