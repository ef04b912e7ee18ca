import { setTimeout as sleep } from "node:timers/promises";
import type { Runtime } from "@longline/pipeline";

/** A piece of upkeep. Any number of couriers may run it at once. */
export interface Chore {
  name: string;
  everyMs: number;
  /** For a costly one: it rests this many times as long as it ran, up to a minute. */
  restRatio?: number;
  run(runtime: Runtime, stopping: AbortSignal): Promise<void>;
}

const LONGEST_REST_MS = 60_000;

/** Runs a chore again and again, through any failure, until `stopping` is aborted. */
export async function repeat(
  runtime: Runtime,
  chore: Chore,
  stopping: AbortSignal,
  outOfLull: () => Promise<void>,
): Promise<void> {
  while (!stopping.aborted) {
    const startedAt = performance.now();
    await chore.run(runtime, stopping).catch((error: unknown) => runtime.report(chore.name, error));
    const restMs = Math.min((performance.now() - startedAt) * (chore.restRatio ?? 0), LONGEST_REST_MS);
    await sleep(Math.max(chore.everyMs, restMs), undefined, { signal: stopping }).catch(() => {});
    await outOfLull();
  }
}
