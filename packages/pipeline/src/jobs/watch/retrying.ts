import type { LogFailure } from "../../runtime/log.ts";
import { retryDuringOutage } from "../../runtime/outages.ts";

const RETRY_MS = 1_000;

/** Repeats a stream's `read` for as long as Postgres is away. Throws once the stream's `signal` is aborted. */
export type Retrying = <Value>(read: () => Promise<Value>) => Promise<Value>;

export function createRetrying(logFailure: LogFailure, signal: AbortSignal): Retrying {
  const onOutage = (error: unknown) => logFailure("reading for a stream", error);
  return async (read) => {
    signal.throwIfAborted();
    return retryDuringOutage(read, { signal, retryMs: RETRY_MS, onOutage });
  };
}
