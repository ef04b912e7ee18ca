import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { domains, simulateWorker } from "../../test/simulated-worker.ts";

beforeEach(() => {
  vi.useFakeTimers({
    toFake: ["setTimeout", "clearTimeout", "setInterval", "clearInterval", "setImmediate", "performance"],
  });
});
afterEach(() => void vi.useRealTimers());

const IDLE = { engine: "http", jobs: {}, load: 0, waitingLanes: 0 };
const times = (count, domain) => Array(count).fill(domain);

describe("a worker's room", () => {
  it("is all one job's while it is alone", async () => {
    const { add, run, startsOf } = simulateWorker({ concurrency: 16 });
    add("a1", domains("silent", 100));
    await run(1_000);
    expect(startsOf("a1")).toHaveLength(16);
  });

  it.each([
    ["another team's", "b1"],
    ["the same team's", "a3"],
  ])("is there for %s small job beside two jobs of silent hosts", async (_whose, jobId) => {
    const { add, run } = simulateWorker({ concurrency: 16 });
    for (const id of ["a1", "a2"]) add(id, domains(`silent-${id}-`, 100));
    await run(1_000);
    const small = add(jobId, domains("quick", 3));
    await run(500);
    expect(small.done()).toBe(3);
  });

  it("is there for a newcomer after any number of teams with silent hosts", async () => {
    const { add, run } = simulateWorker({ concurrency: 8 });
    for (const team of "abcdefghijklmnopqrst") {
      add(`${team}1`, domains(`silent-${team}-`, 10));
      await run(100);
    }
    const small = add("z1", domains("quick", 3));
    await run(500);
    expect(small.done()).toBe(3);
  });

  it("goes to a newcomer before a flood of another team's jobs that came first", async () => {
    const { add, run, log } = simulateWorker({ concurrency: 16 });
    for (const [index, domain] of domains("quick", 500).entries()) add(`a${index}`, [domain]);
    add("b1", domains("other", 3));
    await run(500);
    expect(log.started.findLastIndex(({ jobId }) => jobId === "b1")).toBeLessThan(30);
  });

  it("is shared evenly by two teams, however many jobs each has", async () => {
    const { add, run, log } = simulateWorker({ concurrency: 16 });
    for (const id of ["a1", "a2", "a3", "a4", "b1"]) add(id, domains(`quick-${id}-`, 400));
    await run(1_500);
    const share = log.started.filter(({ jobId }) => jobId === "b1").length / log.started.length;
    expect(share).toBeGreaterThan(0.4);
    expect(share).toBeLessThan(0.6);
  });

  it("stops only the job whose commits hang", async () => {
    const { add, run, startsOf } = simulateWorker({ concurrency: 200 });
    add("a1", domains("quick", 1_500), { commit: () => new Promise(() => {}) });
    await run(3_000);
    const other = add("a2", domains("other", 3));
    await run(500);
    expect(startsOf("a1").length).toBeLessThanOrEqual(512 + 200);
    expect(other.done()).toBe(3);
  });

  it("keeps a job to its window of domains, but not to so few requests", async () => {
    const { add, run, startsOf } = simulateWorker({ laneWindow: 2 });
    add(
      "a1",
      domains("silent", 5).flatMap((domain) => times(4, domain)),
    );
    await run(1_000);
    expect(new Set(startsOf("a1").map(({ domain }) => domain)).size).toBe(2);
    expect(startsOf("a1")).toHaveLength(8);
  });
});

describe("a job of many one-page domains", () => {
  it("costs one token for each page, and one lease for many", async () => {
    const { add, run, log } = simulateWorker({ concurrency: 2_048 });
    const job = add("a1", domains("quick", 1_000));
    await run(2_000);
    expect([job.done(), log.asks]).toEqual([1_000, 1_000]);
    expect(log.leases).toBeLessThan(50);
  });
});

describe("jobs that wait for one domain", () => {
  it("ask about once for each token, and get them all", async () => {
    const { add, run, log } = simulateWorker({ tokenGapMs: 200 });
    for (let index = 0; index < 100; index++) add(`a${index}`, times(20, "quick.test"));
    await run(1_000);
    const [asks, starts] = [log.asks, log.started.length];
    await run(10_000);
    expect(log.started.length - starts).toBeGreaterThanOrEqual(49);
    expect(log.asks - asks).toBeLessThanOrEqual(51);
  });

  it("take turns by team, and then by job", async () => {
    const { add, run, log } = simulateWorker({ tokenGapMs: 200 });
    for (const id of ["a1", "a2", "a3", "b1"]) add(id, times(100, "quick.test"));
    await run(1_000);
    const from = log.started.length;
    await run(12_100);
    const starts = Object.groupBy(log.started.slice(from, from + 60), ({ jobId }) => jobId);
    expect(["a1", "a2", "a3", "b1"].map((id) => starts[id].length)).toEqual([10, 10, 10, 30]);
  });

  it("get a slot within seconds from a job that has them all", async () => {
    const { add, run } = simulateWorker();
    add("a1", times(2_000, "quick.test"));
    await run(3_000);
    const small = add("b1", times(3, "quick.test"));
    await run(2_000);
    expect(small.done()).toBe(3);
  });

  it("take no room from other domains", async () => {
    const { add, run, scheduler } = simulateWorker({ concurrency: 2, tokenGapMs: 60_000 });
    for (let index = 0; index < 50; index++) add(`a${index}`, ["quick.test"]);
    const other = add("a-other", domains("other", 3));
    await run(1_000);
    expect(other.done()).toBe(3);
    expect(scheduler.report()).toMatchObject({ load: 0, waitingLanes: 49 });
  });
});

describe("pages that are leased ahead", () => {
  it("spare a quick site most leases", async () => {
    const { add, run, log } = simulateWorker();
    const job = add("a1", times(400, "quick.test"));
    await run(12_000);
    expect([job.done(), log.returned.length]).toEqual([400, 0]);
    expect(log.leases).toBeLessThan(20);
  });

  it("go back when the site slows down", async () => {
    const { add, run } = simulateWorker();
    const { pages } = add("a1", times(2_000, "quick.test"));
    for (const [index, page] of pages.entries()) page.latencyMs = index < 300 ? 5 : 900;
    await run(6_000);
    expect(pages.filter(({ state }) => state === "leased").length).toBeLessThan(40);
  });

  it("go back when the site stands still", async () => {
    const { add, run } = simulateWorker();
    const { pages } = add("a1", times(400, "quick.test"));
    for (const page of pages.slice(50)) page.latencyMs = 60_000;
    await run(5_000);
    expect(pages.filter(({ state }) => state === "leased")).toHaveLength(4);
  });
});

describe("other workers", () => {
  it("are offered a job that lacks only room, once a second, with what it could start", async () => {
    const { add, run, log } = simulateWorker({ concurrency: 16 });
    add("a1", domains("silent", 100));
    await run(2_000);
    expect(log.wakeUps).toMatchObject(times(2, { jobId: "a1", tier: "bulk", requests: 84 }));
  });

  it("hear of pages that a job gains while it has no room", async () => {
    const { add, run, scheduler } = simulateWorker({ concurrency: 8 });
    const { pages } = add("a1", domains("silent", 9));
    await run(1_000);
    expect(scheduler.report().jobs).toEqual({ a1: 1 });
    pages.push(...domains("more", 50).map((domain) => ({ ...pages[8], domain, state: "ready" })));
    await run(3_000);
    expect(scheduler.report().jobs).toEqual({ a1: 51 });
  });

  it("are offered a flood's jobs behind other teams'", async () => {
    const { add, run, log } = simulateWorker({ concurrency: 4 });
    for (const [index, domain] of domains("silent", 100).entries()) add(`a${index}`, [domain]);
    add("b1", domains("silent-b", 100));
    await run(900);
    expect(log.wakeUps.filter(({ isLowPriority }) => !isLowPriority)).toMatchObject([{ jobId: "b1" }]);
    expect(log.wakeUps).toHaveLength(1 + 3 * 25);
  });

  it("are not called for by sockets that only wait", async () => {
    const { add, run, scheduler } = simulateWorker({ concurrency: 2_048 });
    add("a1", domains("silent", 700));
    await run(2_000);
    expect(scheduler.report()).toMatchObject({ jobs: { a1: 0 }, load: 175 });
  });

  it("are not offered a job that a limit holds back, or that has started all it may", async () => {
    const { add, run, log } = simulateWorker({ tokenGapMs: 200 });
    add("a1", times(100, "quick.test"));
    add("a2", times(100, "silent.test"));
    await run(5_000);
    expect(log.wakeUps).toEqual([]);
  });

  it("are helped only by a worker that has room for the team", async () => {
    const { add, run } = simulateWorker({ concurrency: 4 });
    for (const [index, domain] of domains("silent", 10).entries()) add(`a${index}`, [domain]);
    await run(1_000);
    const offered = ["a-more", "b1"].map((id) => add(id, ["quick.test"], { tier: "bulk" }).isTaken);
    expect(offered).toEqual([false, true]);
  });

  it("get a stopping worker's jobs at once, and its unfinished pages after their time", async () => {
    const { add, run, log, scheduler } = simulateWorker();
    const job = add("a1", ["slow.test", "silent.test"]);
    await run(1_000);
    const timeIsUp = new AbortController();
    setTimeout(() => timeIsUp.abort(), 5_000);
    const stopped = scheduler.stop(timeIsUp.signal);
    expect(log.wakeUps).toMatchObject([{ jobId: "a1", tier: "express" }]);
    expect(add("b1", ["quick.test"]).isTaken).toBe(false);
    await run(5_100);
    await stopped;
    expect(job.pages.map(({ state }) => state)).toEqual(["done", "ready"]);
  });
});

describe("a job that a worker serves", () => {
  it("is reported until its pages are done, and then forgotten", async () => {
    const { add, run, scheduler } = simulateWorker();
    add("a1", ["slow.test"]);
    await run(1_000);
    expect(scheduler.report()).toEqual({ engine: "http", jobs: { a1: 0 }, load: 1, waitingLanes: 0 });
    await run(5_000);
    expect(scheduler.report()).toEqual(IDLE);
    expect(vi.getTimerCount()).toBe(0);
  });

  it("has pages that came due unannounced found within seconds", async () => {
    const { add, run } = simulateWorker();
    const job = add("a1", ["silent.test", "quick.test"]);
    job.pages[1].state = "leased";
    await run(1_000);
    job.pages[1].state = "ready";
    await run(3_000);
    expect(job.done()).toBe(1);
  });

  it("is left to upkeep while Postgres fails it, tried once a second, and goes on afterwards", async () => {
    const { add, run, scheduler, state, log } = simulateWorker();
    state.isPostgresDown = true;
    const job = add("a1", domains("quick", 3));
    await run(5_000);
    expect(scheduler.report().jobs).toEqual({});
    expect(log.errors.length).toBeLessThanOrEqual(5);
    state.isPostgresDown = false;
    await run(2_000);
    expect(job.done()).toBe(3);
  });

  it("has its requests aborted when it is stopped", async () => {
    const { add, run, scheduler, log } = simulateWorker();
    add("a1", times(100, "silent.test"));
    await run(1_000);
    scheduler.stopJob("a1");
    await run(1_000);
    expect(log.started).toHaveLength(4);
    expect(scheduler.report()).toEqual(IDLE);
  });
});

describe("a crawl's page", () => {
  it("is stuck after three seconds on a quick site", async () => {
    const { add, run, log } = simulateWorker();
    const { pages } = add("a1", times(5, "quick.test"), { isCrawl: true });
    pages[1].latencyMs = 60_000;
    await run(2_900);
    expect(log.stuck).toEqual([]);
    await run(5_000);
    expect(log.stuck).toEqual([pages[1]]);
  });

  it("is marked as stuck once Postgres is back, if it was away at the time", async () => {
    const { add, run, log, state } = simulateWorker();
    const { pages } = add("a1", times(5, "quick.test"), { isCrawl: true });
    pages[1].latencyMs = 60_000;
    await run(2_000);
    state.isPostgresDown = true;
    await run(3_000);
    expect(log.stuck).toEqual([]);
    state.isPostgresDown = false;
    await run(2_000);
    expect(log.stuck).toEqual([pages[1]]);
  });

  it("is not stuck for being as slow as the others", async () => {
    const { add, run, log } = simulateWorker({ maxRequests: 1 });
    const job = add("a1", times(4, "slow.test"), { isCrawl: true });
    job.pages[0].role = "start";
    await run(21_000);
    expect([job.done(), log.stuck]).toEqual([4, []]);
  });
});
