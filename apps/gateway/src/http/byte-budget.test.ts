import { setImmediate } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { createByteBudget } from "./byte-budget.ts";

function start(maxWaitMs = 60_000) {
  const budget = createByteBudget({ totalBytes: 10, maxWaitMs });
  const started: number[] = [];
  function ask(bytes: number) {
    const [work, caller] = [Promise.withResolvers<void>(), new AbortController()];
    const done = budget.spend(bytes, caller.signal, () => {
      started.push(bytes);
      return work.promise;
    });
    return { ...work, caller, outcome: done.catch((error) => error) };
  }
  return { ask, startedNow: () => setImmediate().then(() => started) };
}

describe("a budget of bytes", () => {
  it("admits what fits, in order, and gets back the bytes of work that fails", async () => {
    const { ask, startedNow } = start();
    const [first] = [ask(6), ask(5), ask(1)];
    expect(await startedNow()).toEqual([6]);
    first.reject(new Error("failed"));
    expect(await startedNow()).toEqual([6, 5, 1]);
  });

  it("gives the place of a caller who hangs up to the next", async () => {
    const { ask, startedNow } = start();
    const [, second] = [ask(6), ask(5), ask(1)];
    second.caller.abort();
    expect(await startedNow()).toEqual([6, 1]);
  });

  it("refuses one that has waited too long", async () => {
    const { ask } = start(1);
    ask(10);
    expect(await ask(1).outcome).toMatchObject({ code: "unavailable" });
  });
});
