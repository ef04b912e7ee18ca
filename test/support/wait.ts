import { setTimeout as sleep } from "node:timers/promises";

export { sleep };

const POLL_MS = 50;

/** Polls until `probe` gives something truthy, and returns it. `what` names the wait if it times out. */
export async function until<Value>(
  what: string | (() => string),
  probe: () => Value | Promise<Value>,
  timeoutMs = 50_000,
): Promise<NonNullable<Exclude<Value, false>>> {
  const deadline = Date.now() + timeoutMs;
  for (;;) {
    const value = await probe();
    if (value) return value as NonNullable<Exclude<Value, false>>;
    if (Date.now() > deadline) throw new Error(`Timed out waiting for ${typeof what === "string" ? what : what()}`);
    await sleep(POLL_MS);
  }
}
