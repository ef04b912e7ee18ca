import { describe, expect, it } from "vitest";
import { createFairQueue } from "./fair-queue.ts";
import { createShares } from "./shares.ts";

/** An item "a1x" is team a's, and its job a1's. Capitals are scrapes. */
const ownerOf = (item) => ({ teamId: item[0].toLowerCase(), jobId: item.slice(0, 2), isScrape: item[0] < "a" });

function lineOf(items, holding = []) {
  const held = createShares();
  for (const item of holding) held.add(ownerOf(item), 1);
  const queue = createFairQueue(held);
  for (const item of items) queue.add(ownerOf(item), item);
  return queue;
}
const drain = (queue, mayGo) => Array.from({ length: queue.size() }, () => queue.take(mayGo)).filter(Boolean);

describe("a fair queue", () => {
  it("takes teams in turn, a team's jobs in turn, and a job's items in order", () => {
    expect(drain(lineOf(["a1x", "a1y", "a1z", "a2x", "b1x", "b1y"]))).toEqual([
      "a1x",
      "b1x",
      "a2x",
      "b1y",
      "a1y",
      "a1z",
    ]);
  });

  it("serves the team that holds the least first, and within a team the job that does", () => {
    expect(drain(lineOf(["a1x", "a2x", "b1x", "b1y"], ["a1", "a1", "b1"]))).toEqual(["b1x", "b1y", "a2x", "a1x"]);
  });

  it("puts a scrape ahead of an equal, and behind one who holds less", () => {
    expect(drain(lineOf(["a1x", "B1x"]))).toEqual(["B1x", "a1x"]);
    expect(drain(lineOf(["a1x", "B1x"], ["B2"]))).toEqual(["a1x", "B1x"]);
  });

  it("passes over those who may not go, and keeps them", () => {
    const queue = lineOf(["a1x", "b1x"]);
    expect(drain(queue, ({ teamId }) => teamId === "b")).toEqual(["b1x"]);
    expect(drain(queue)).toEqual(["a1x"]);
  });

  it("goes on with a team's other jobs when one may not go", () => {
    expect(drain(lineOf(["a1x", "a2x"]), ({ jobId }) => jobId !== "a1")).toEqual(["a2x"]);
  });

  it("holds an item once, until it is deleted", () => {
    const queue = lineOf(["a1x", "a1x"]);
    expect([queue.next(), queue.size(), queue.has(ownerOf("a1x"), "a1x")]).toEqual(["a1x", 1, true]);
    queue.delete(ownerOf("a1x"), "a1x");
    expect([queue.next(), queue.size()]).toEqual([undefined, 0]);
  });
});
