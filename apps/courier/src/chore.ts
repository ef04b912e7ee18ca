import { setTimeout as sleep } from "node:timers/promises";
import type { Runtime } from "@longline/pipeline";

/** A piece of upkeep. Any number of couriers may run it at once. */
export interface Chore {
  name: string;
  everyMs: number;
  run(runtime: Runtime, stopping: AbortSignal): Promise<void>;
}

/** Runs a chore again and again, through any failure, until `stopping` is aborted. */
export async function repeat(runtime: Runtime, chore: Chore, stopping: AbortSignal): Promise<void> {
  while (!stopping.aborted) {
    await chore.run(runtime, stopping).catch((error: unknown) => runtime.report(chore.name, error));
    await sleep(chore.everyMs, undefined, { signal: stopping }).catch(() => {});
  }
}
