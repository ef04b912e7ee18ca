import { setTimeout as sleep } from "node:timers/promises";

export { sleep };

// A probe that asks a server costs several milliseconds of CPU, so the longer a wait has lasted, the rarer they are.
const POLL = { leastMs: 50, mostMs: 500, shareOfWait: 1 / 4 };

/** Polls until `probe` gives something truthy, and returns it. `what` names the wait if it times out. */
export async function until<Value>(
  what: string | (() => string),
  probe: () => Value | Promise<Value>,
  timeoutMs = 50_000,
): Promise<NonNullable<Exclude<Value, false>>> {
  const startedAt = Date.now();
  for (;;) {
    const probing = probe();
    const value = await probing;
    if (value) return value as NonNullable<Exclude<Value, false>>;
    const waitedMs = Date.now() - startedAt;
    if (waitedMs > timeoutMs) throw new Error(`Timed out waiting for ${typeof what === "string" ? what : what()}`);
    const gapMs = probing instanceof Promise ? Math.min(waitedMs * POLL.shareOfWait, POLL.mostMs) : 0;
    await sleep(Math.max(POLL.leastMs, gapMs));
  }
}
