import { setImmediate } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { batchCalls } from "./batch-calls.ts";

function start() {
  const runs: number[][] = [];
  const double = batchCalls<number, number>(async (inputs) => {
    runs.push(inputs);
    await setImmediate();
    if (inputs.includes(13)) throw new Error("unlucky");
    return inputs.map((input) => 2 * input);
  });
  return { runs, double };
}

describe("gathering", () => {
  it("sends calls of one instant together, and gives each its own answer", async () => {
    const { runs, double } = start();
    expect(await Promise.all([1, 2, 3].map((input) => double("a", input)))).toEqual([2, 4, 6]);
    expect(runs).toEqual([[1, 2, 3]]);
  });

  it("holds calls back while one is out, and then sends them together", async () => {
    const { runs, double } = start();
    const calls = [double("a", 1)];
    for (const input of [2, 3]) calls.push(await Promise.resolve().then(() => [double("a", input)]));
    await Promise.all(calls.flat());
    expect(runs).toEqual([[1], [2, 3]]);
  });

  it("keeps keys apart", async () => {
    const { runs, double } = start();
    await Promise.all([double("a", 1), double("b", 2), double("a", 3), double("b", 4)]);
    expect(runs).toEqual([
      [1, 3],
      [2, 4],
    ]);
  });

  it("sends at most 64 together", async () => {
    const { runs, double } = start();
    await Promise.all(Array.from({ length: 70 }, () => double("a", 1)));
    expect(runs.map((run) => run.length)).toEqual([64, 6]);
  });

  it("fails only the calls that went together, and goes on", async () => {
    const { double } = start();
    const settled = await Promise.allSettled([double("a", 13), double("a", 3), double("b", 1)]);
    expect(settled.map(({ status }) => status)).toEqual(["rejected", "rejected", "fulfilled"]);
    expect(await double("a", 4)).toBe(8);
  });
});
