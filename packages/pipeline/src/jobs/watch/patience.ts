import { setTimeout as sleep } from "node:timers/promises";
import { isOutage } from "@longline/core";
import type { Report } from "../../runtime/log.ts";

const RETRY_MS = 1_000;

/** Repeats `read` for as long as Postgres is away. Throws once `signal` is aborted. */
export type Patiently = <Value>(read: () => Promise<Value>) => Promise<Value>;

export function createPatience(report: Report, signal: AbortSignal): Patiently {
  return async (read) => {
    for (;;) {
      signal.throwIfAborted();
      try {
        return await read();
      } catch (error) {
        if (!isOutage(error)) throw error;
        report("reading for a stream", error);
      }
      await sleep(RETRY_MS, undefined, { signal });
    }
  };
}
