import { messageOf, type Settings } from "@longline/core";
import { tell } from "../output.ts";

/** The most that is kept back from the grace period, so that even on a busy machine the process is gone by its end. */
const EXIT_MS = 2_000;

type Step = () => unknown;

export interface Teardown {
  /** Adds a step that finishes work, and may hang. These run first, and are given up on at the deadline. */
  drain(step: Step): void;
  /** Adds a step that frees something that must not be left behind. These always run. */
  release(step: Step): void;
}

/** Runs `work`, and then undoes what it set up, last thing first, however it ended. */
export async function withTeardown(
  { shutdownSeconds }: Pick<Settings, "shutdownSeconds">,
  work: (teardown: Teardown) => Promise<void>,
): Promise<void> {
  const draining: Step[] = [];
  const releasing: Step[] = [];
  try {
    await work({ drain: (step) => draining.unshift(step), release: (step) => releasing.unshift(step) });
  } finally {
    const graceMs = shutdownSeconds * 1_000;
    const deadline = Promise.withResolvers<"late">();
    const timer = setTimeout(deadline.resolve, graceMs - Math.min(EXIT_MS, graceMs / 10), "late");
    if ((await Promise.race([runAll(draining), deadline.promise])) === "late") {
      tell(`Still busy after ${shutdownSeconds} s (LONGLINE_SHUTDOWN_SECONDS). Stopping now; jobs will resume later.`);
    }
    clearTimeout(timer);
    await runAll(releasing);
  }
}

async function runAll(steps: Step[]): Promise<void> {
  for (const step of steps) {
    try {
      await step();
    } catch (error) {
      tell(`While stopping: ${messageOf(error)}`);
    }
  }
}
