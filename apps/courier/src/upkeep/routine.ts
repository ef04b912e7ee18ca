import { setTimeout as sleep } from "node:timers/promises";
import type { Runtime } from "@longline/pipeline";

/** A piece of upkeep that is done again and again. Any number of couriers may run it at once. */
export interface Routine {
  name: string;
  everyMs: number;
  /** For a costly one: after each run it pauses this many times as long as the run took, up to a minute. */
  pauseRatio?: number;
  run(stopping: AbortSignal): Promise<void>;
}

interface Deps extends Pick<Runtime, "logFailure"> {
  stopping: AbortSignal;
  whileIdle(): Promise<void>;
}

const LONGEST_PAUSE_MS = 60_000;

/** Runs a routine until `stopping` is aborted. A run that fails is logged, and the next follows as usual. */
export async function repeat(routine: Routine, { logFailure, stopping, whileIdle }: Deps): Promise<void> {
  while (!stopping.aborted) {
    const startedAt = performance.now();
    await routine.run(stopping).catch((error: unknown) => logFailure(routine.name, error));
    const pauseMs = Math.min((performance.now() - startedAt) * (routine.pauseRatio ?? 0), LONGEST_PAUSE_MS);
    await sleep(Math.max(routine.everyMs, pauseMs), undefined, { signal: stopping }).catch(() => {});
    await whileIdle();
  }
}
