import { WaitTimeoutError } from "./errors.ts";
import { createWatchdog, requireAmounts, sleep } from "./timing.ts";
import type { Call } from "./transport.ts";
import type { ReadOptions, WaitOptions } from "./types.ts";

export const PAGE_SIZE = 100;

/** `what` names the thing in an error message, such as "a job". */
export function pathOf(collection: string, what: string, id: string): string {
  if (typeof id !== "string" || /^\.*$/.test(id)) throw new TypeError(`id must be ${what}'s id, as a string.`);
  return `${collection}/${encodeURIComponent(id)}`;
}

// `randomUUID` is missing from pages that are not served over HTTPS.
const randomKey = () => crypto.getRandomValues(new Uint32Array(4)).join("-");

/** A POST that the gateway does once, however often it is sent. */
export function submission(path: string, request: object, { signal, idempotencyKey }: ReadOptions): Call {
  const headers = { "idempotency-key": idempotencyKey || randomKey() };
  return { method: "POST", path, body: JSON.stringify(request), headers, signal };
}

export const hasEnded = ({ status }: { status: string }) => !["queued", "processing", "running"].includes(status);

/** Polls until what `read` gives `isDone`. `name` is such as "Job 1". */
export async function waitFor<State extends { status: string }>(
  name: string,
  read: (signal: AbortSignal) => Promise<State>,
  options: WaitOptions<State>,
  isDone: (state: State) => boolean = hasEnded,
): Promise<State> {
  const { pollMs = 1_000, timeoutMs = Infinity, onProgress } = options;
  requireAmounts({ pollMs, timeoutMs });
  const late = () => new WaitTimeoutError("wait_timeout", `${name} did not end within ${timeoutMs} ms.`);
  const { signal, watch, close } = createWatchdog(timeoutMs, late, options.signal);
  const poll = async () => {
    for (;;) {
      const state = await read(signal);
      onProgress?.(state);
      if (isDone(state)) return state;
      await sleep(pollMs, signal);
    }
  };
  return watch(poll()).finally(close);
}
