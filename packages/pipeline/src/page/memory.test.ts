import { getEventListeners } from "node:events";
import { setImmediate } from "node:timers/promises";
import { describe, expect, it, vi } from "vitest";
import { createPageMemory, pageMemoryBytesOf } from "./memory.ts";

const MIB = 2 ** 20;
const jobOf = (teamId: string, job = "") => ({ teamId, jobId: teamId + job, isScrape: false });
const [ANN, ANNS_OTHER, BOB] = [jobOf("ann"), jobOf("ann", "2"), jobOf("bob")];

/** One job alone may hold 32 MiB. */
function start() {
  const memory = createPageMemory({ pageMemoryMegabytes: 96 });
  const open = (owner = ANN, signal = new AbortController().signal) => memory.open(owner, signal);
  let peak = 0;
  async function download(bytes: number, owner = ANN) {
    const page = open(owner);
    for (let step = MIB / 2; step < 2 * bytes; step *= 2) {
      await page.reserve(Math.min(step, bytes), bytes);
      peak = Math.max(peak, memory.heldBytes());
      await setImmediate();
    }
    page.release();
  }
  /** Leaves the job no room for another large body. */
  function fill(owner = ANN) {
    const pages = [open(owner), open(owner)];
    for (const page of pages) expect(page.reserve(16 * MIB, 16 * MIB)).toBeUndefined();
    return pages;
  }
  return { memory, open, download, fill, peakMib: () => peak / MIB };
}

it.for([
  [undefined, 24_576, 240],
  [undefined, 1_024, 128],
  [undefined, 64, 16],
  [2_000, 1_024, 2_000],
] as const)("with a setting of %s and %i MiB of memory, the budget is %i MiB", ([setting, memoryMib, budgetMib]) => {
  expect(pageMemoryBytesOf({ pageMemoryMegabytes: setting }, memoryMib * MIB)).toBe(budgetMib * MIB);
});

describe("room to start a page", () => {
  it("is not taken by pages that have no bytes yet", () => {
    const { memory, open } = start();
    for (let count = 0; count < 5_000; count++) open();
    expect([memory.heldBytes(), memory.hasRoom(ANN)]).toEqual([0, true]);
  });

  it("is left for other jobs by one that is far over its limit", () => {
    const { memory, open } = start();
    open().resize(500 * MIB);
    expect([ANN, ANNS_OTHER, BOB].map(memory.hasRoom)).toEqual([false, true, true]);
  });

  it("is left for another team by many such jobs", () => {
    const { memory, open } = start();
    for (const job of "12345") open(jobOf("ann", job)).resize(50 * MIB);
    expect([ANN, BOB].map(memory.hasRoom)).toEqual([false, true]);
  });

  it("is announced after a refusal, when a page shrinks", () => {
    const { memory, open } = start();
    const rooms: boolean[] = [];
    memory.onFreed(() => rooms.push(memory.hasRoom(ANN)));
    const page = open();
    page.resize(50 * MIB);
    expect(memory.hasRoom(ANN)).toBe(false);
    for (const mib of [40, 1, 0]) page.resize(mib * MIB);
    expect(rooms).toEqual([false, true]);
  });
});

describe("large bodies", () => {
  it("all end, though they grow side by side, and pass the job's limit by less than two of them", async () => {
    const { memory, download, peakMib } = start();
    await Promise.all(Array.from({ length: 250 }, () => download(4 * MIB)));
    expect(peakMib()).toBeLessThan(32 + 2 * 4);
    expect(memory.heldBytes()).toBe(0);
  });

  it("of many teams stay within the budget in the same way", async () => {
    const { download, peakMib } = start();
    await Promise.all(Array.from({ length: 250 }, (_, team) => download(4 * MIB, jobOf(`team ${team}`))));
    expect(peakMib()).toBeLessThan(96 + 2 * 4);
  });

  it("end one at a time when each is larger than the whole budget", async () => {
    const { download, peakMib } = start();
    await Promise.all([1, 2, 3].map(() => download(200 * MIB)));
    expect(peakMib()).toBeGreaterThanOrEqual(200);
    expect(peakMib()).toBeLessThan(240);
  });

  it("are not held up by a few that announce much and send little", () => {
    const { open } = start();
    for (let count = 0; count < 10; count++) open().reserve(MIB / 2, 32 * MIB);
    expect(open().reserve(16 * MIB, 16 * MIB)).toBeUndefined();
  });

  it("wait for their own job's pages, and not for another's", async () => {
    const { open, fill } = start();
    const [first] = fill();
    const granted = vi.fn();
    const wait = open().reserve(MIB, MIB)?.then(granted);
    for (const owner of [ANNS_OTHER, BOB]) expect(open(owner).reserve(MIB, MIB)).toBeUndefined();
    await setImmediate();
    expect(granted).not.toHaveBeenCalled();
    first?.resize(MIB);
    await wait;
    expect(granted).toHaveBeenCalled();
  });

  it("leave nothing behind when they are given up or released while they wait", async () => {
    const { memory, open, fill } = start();
    const pages = fill();
    const [giveUp, kept] = [new AbortController(), new AbortController()];
    const [aborted, released] = [open(ANN, giveUp.signal), open(ANN, kept.signal)];
    const waits = Promise.allSettled([aborted.reserve(MIB, MIB), released.reserve(MIB, MIB)]);
    giveUp.abort("stopped");
    released.release();
    expect(await waits).toMatchObject([{ reason: "stopped" }, { status: "rejected" }]);

    for (const page of pages) page.release();
    released.resize(MIB);
    await expect(released.reserve(MIB, MIB)).rejects.toThrow("released");
    expect([memory.heldBytes(), getEventListeners(kept.signal, "abort")]).toEqual([0, []]);
  });
});

it("is scarce for a team whose small pages have passed twice a job's limit, and for no other", () => {
  const { open } = start();
  for (let page = 0; page < 64; page++) open().resize(MIB);
  expect(open().isScarce()).toBe(false);
  open().resize(MIB);
  expect([open().isScarce(), open(BOB).isScarce()]).toEqual([true, false]);
});
