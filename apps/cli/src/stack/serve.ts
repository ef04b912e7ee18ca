import type { Settings } from "@longline/core";
import { Interrupted, unlessStopped } from "../stop-signal.ts";
import { type Teardown, withTeardown } from "./teardown.ts";

/** Starts a server and keeps it until it is asked to stop, which for a server is success. */
export async function serve(settings: Settings, stop: AbortSignal, start: (teardown: Teardown) => Promise<void>) {
  try {
    await withTeardown(settings, async (teardown) => {
      await start(teardown);
      await unlessStopped(stop, new Promise(() => {}));
    });
  } catch (error) {
    if (!(error instanceof Interrupted)) throw error;
  }
}
