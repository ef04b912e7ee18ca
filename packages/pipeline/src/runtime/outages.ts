import { setTimeout as sleep } from "node:timers/promises";
import { isOutage } from "@longline/core";

interface Options {
  /** Ends the wait between two tries, by throwing. */
  signal: AbortSignal;
  retryMs: number;
  onOutage?(error: unknown): void;
}

/** Repeats `call` for as long as a store is away. */
export async function retryDuringOutage<Value>(
  call: () => Promise<Value>,
  { signal, retryMs, onOutage }: Options,
): Promise<Value> {
  for (;;) {
    try {
      return await call();
    } catch (error) {
      if (!isOutage(error)) throw error;
      onOutage?.(error);
    }
    await sleep(retryMs, undefined, { signal });
  }
}
