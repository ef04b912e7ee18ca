import { describe, expect, it } from "vitest";
import { gather } from "./gather.ts";

function start() {
  const runs: number[][] = [];
  const double = gather<number, number>(async (inputs) => {
    runs.push(inputs);
    if (inputs.includes(13)) throw new Error("unlucky");
    return inputs.map((input) => 2 * input);
  });
  return { runs, double };
}

describe("gathering", () => {
  it("sends the first call at once and the next ones together, and gives each its own answer", async () => {
    const { runs, double } = start();
    expect(await Promise.all([1, 2, 3].map((input) => double("a", input)))).toEqual([2, 4, 6]);
    expect(runs).toEqual([[1], [2, 3]]);
  });

  it("keeps keys apart", async () => {
    const { runs, double } = start();
    await Promise.all([double("a", 1), double("b", 2), double("a", 3), double("b", 4)]);
    expect(runs).toEqual([[1], [2], [3], [4]]);
  });

  it("sends at most 32 together", async () => {
    const { runs, double } = start();
    await Promise.all(Array.from({ length: 40 }, () => double("a", 1)));
    expect(runs.map((run) => run.length)).toEqual([1, 32, 7]);
  });

  it("fails only the calls that went together, and goes on", async () => {
    const { double } = start();
    const settled = await Promise.allSettled([1, 13, 3].map((input) => double("a", input)));
    expect(settled.map(({ status }) => status)).toEqual(["fulfilled", "rejected", "rejected"]);
    expect(await double("a", 4)).toBe(8);
  });
});
