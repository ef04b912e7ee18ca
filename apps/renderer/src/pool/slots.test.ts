import { setImmediate } from "node:timers/promises";
import { expect, it } from "vitest";
import { createSlots } from "./slots.ts";

/** A page is named by its team, its job and its number, as in "Ax1". A "!" marks a waiting caller. */
function start(size: number) {
  const slots = createSlots(size);
  const served: string[] = [];
  const giveBack = new Map<string, () => void>();
  async function take(name: string, signal = new AbortController().signal) {
    const owner = { teamId: name.slice(0, 1), jobId: name.slice(0, 2), isScrape: name.includes("!") };
    giveBack.set(name, await slots.take(owner, signal));
    served.push(name);
  }
  async function finish(...names: string[]) {
    for (const name of names) {
      await setImmediate();
      giveBack.get(name)?.();
    }
    await setImmediate();
  }
  return { slots, served, take, finish };
}

it("serves the team that holds the fewest, then its job that holds the fewest", async () => {
  const { served, take, finish } = start(3);
  for (const name of ["Ax1", "Ax2", "Ax3", "Ax4", "Ay1", "Bz1"]) void take(name);
  await finish("Ax1", "Ax2", "Ax3");
  expect(served).toEqual(["Ax1", "Ax2", "Ax3", "Bz1", "Ay1", "Ax4"]);
});

it("serves a waiting caller first, and passes over one that has left", async () => {
  const { slots, served, take, finish } = start(1);
  const leaving = new AbortController();
  for (const name of ["Ax1", "Ax2"]) void take(name);
  const left = take("Ay!", leaving.signal);
  void take("Az!");
  leaving.abort(new Error("left"));
  await expect(left).rejects.toThrow("left");
  expect(slots.waiting()).toBe(2);
  await finish("Ax1", "Az!");
  expect(served).toEqual(["Ax1", "Az!", "Ax2"]);
});
