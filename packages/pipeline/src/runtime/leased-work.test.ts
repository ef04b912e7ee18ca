import { LonglineError } from "@longline/core";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { LeaseLost, startLeasedWork } from "./leased-work.ts";

beforeEach(() => void vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "setInterval", "clearInterval"] }));
afterEach(() => void vi.useRealTimers());

const pass = (ms) => vi.advanceTimersByTimeAsync(ms);
const takes = (ms) => (_item, signal) =>
  new Promise((resolve, reject) => {
    setTimeout(resolve, ms);
    if (signal.aborted) reject(signal.reason);
    signal.addEventListener("abort", () => reject(signal.reason));
  });

/** Leases last 4 s, and a stop has 8 s. */
function start(due, overrides = {}) {
  const log = { takes: 0, started: [], renewed: [], handedBack: [], errors: [] };
  const listeners = new Set<() => void>();
  const runtime = {
    settings: { leaseSeconds: 4, shutdownSeconds: 8 },
    logFailure: (activity, error) => log.errors.push(`${activity}: ${error.message}`),
    queue: {
      signals: { listen: (_channel, listener) => listeners.add(listener) && (() => listeners.delete(listener)) },
    },
  };
  const { run = takes(100), ...rest } = overrides;
  const worker = startLeasedWork(runtime, {
    ...{ activity: "working", channel: "work", mostAtOnce: 2, leastGapMs: 10 },
    take: async (count) => ++log.takes && due.splice(0, count),
    renew: async (items) => log.renewed.push(items) && [],
    run: (item, signal) => log.started.push(item) && run(item, signal),
    handBack: async (item, how) => void log.handedBack.push({ item, ...how }),
    ...rest,
  });
  return { worker, log, signal: () => listeners.forEach((listener) => void listener()) };
}

describe("taking", () => {
  it("keeps to the limit, and goes on as items are done", async () => {
    const { log } = start(["a", "b", "c"]);
    await pass(50);
    expect(log.started).toEqual(["a", "b"]);
    await pass(200);
    expect([log.started, log.handedBack]).toEqual([["a", "b", "c"], []]);
  });

  it("happens once for many signals, and not at all without one", async () => {
    const { log, signal } = start([]);
    await pass(60_000);
    for (let count = 0; count < 100; count++) signal();
    await pass(60_000);
    expect(log.takes).toBe(2);
  });

  it("is tried again after a failure", async () => {
    const take = vi.fn().mockRejectedValueOnce(new Error("away")).mockResolvedValueOnce(["a"]).mockResolvedValue([]);
    const { log } = start([], { take, pollMs: 1_000 });
    await pass(1_100);
    expect([log.errors, log.started]).toEqual([["working: away"], ["a"]]);
  });
});

describe("a lease", () => {
  it("is renewed for as long as its item runs", async () => {
    const { log } = start(["a"], { run: takes(2_500) });
    await pass(10_000);
    expect(log.renewed).toEqual([["a"], ["a"]]);
  });

  it("that is no longer wanted has its work aborted, and no other", async () => {
    const { log } = start(["a", "b"], { run: takes(5_000), renew: async () => ["a"] });
    await pass(10_000);
    expect([log.handedBack, log.errors]).toEqual([[{ item: "a", delayMs: 0, crashed: false }], []]);
  });
});

describe("an item is handed back", () => {
  it.each([
    ["as crashed after a bug", new Error("bug"), { delayMs: 1_000, crashed: true }, ["working: bug"]],
    [
      "later after an outage",
      new LonglineError("unavailable", "away"),
      { delayMs: 1_000, crashed: false },
      ["working: away"],
    ],
    ["at once when its lease was lost", new LeaseLost(), { delayMs: 0, crashed: false }, []],
  ])("%s", async (_how, error, handBack, errors) => {
    const { log } = start(["a"], { run: () => Promise.reject(error) });
    await pass(100);
    expect([log.handedBack, log.errors]).toEqual([[{ item: "a", ...handBack }], errors]);
  });

  it("with the delay that its work asks for, and is looked for when that is over", async () => {
    const due = ["a"];
    const handBack = async (item, { delayMs }) => void setTimeout(() => due.push(item), delayMs);
    const { log } = start(due, { run: async () => ({ delayMs: 5_000 }), handBack });
    await pass(4_900);
    expect(log.started).toEqual(["a"]);
    await pass(200);
    expect(log.started).toEqual(["a", "a"]);
  });
});

describe("a stop", () => {
  it("takes no more, lets quick work finish, and hands slow work back after a quarter of its time", async () => {
    const { worker, log } = start([1_500, 60_000, 100], { run: (ms, signal) => takes(ms)(ms, signal) });
    await pass(0);
    const stopped = vi.fn();
    worker.stop().then(stopped);
    await pass(1_900);
    expect([log.renewed, stopped.mock.calls]).toEqual([[[1_500, 60_000]], []]);
    await pass(200);
    expect(stopped).toHaveBeenCalled();
    expect([log.started, log.handedBack]).toEqual([[1_500, 60_000], [{ item: 60_000, delayMs: 0, crashed: false }]]);
  });

  it("hands back what a slow take brings after its time is up", async () => {
    const take = () => new Promise((resolve) => setTimeout(resolve, 3_000, ["a"]));
    const { worker, log } = start([], { take, run: takes(60_000) });
    void worker.stop();
    await pass(3_100);
    expect(log.handedBack).toEqual([{ item: "a", delayMs: 0, crashed: false }]);
  });
});
