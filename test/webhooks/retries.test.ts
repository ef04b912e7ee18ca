import { describe, expect, it } from "vitest";
import { sharedCluster } from "../support/suite.ts";
import { sleep, until } from "../support/wait.ts";
import { eventsOf, LOOPBACK_RECEIVERS, logOf, ownReceiver, settledLog, someUrls, wholeJob } from "./support.ts";

const CONCURRENCY = 4;
const { api } = await sharedCluster({
  ...LOOPBACK_RECEIVERS,
  LONGLINE_WEBHOOK_TIMEOUT_SECONDS: "3",
  LONGLINE_WEBHOOK_CONCURRENCY: String(CONCURRENCY),
});

const firstAttempted = (job, attempts) =>
  until(`${attempts} attempts`, async () => (await logOf(api, job.id)).find((entry) => entry.attempts >= attempts));

describe.concurrent("a receiver in trouble", () => {
  it("is tried again sooner than one that asks for 5 s, with the same id and body, and gets started first", async (test) => {
    const receiver = await ownReceiver(test, () => (receiver.attempts.length <= 2 ? 500 : 200));
    const pausing = await ownReceiver(test, { status: 429, headers: { "retry-after": "5" } });
    const job = await api.startBatch(await someUrls(3), { webhook: receiver.url() });
    await until("the first attempt", () => receiver.attempts.length > 0);
    await api.startBatch(await someUrls(1), { webhook: pausing.url() });

    const [started] = await settledLog(api, job.id, 5);

    expect(eventsOf(receiver.attempts)).toEqual(["started", "started", ...wholeJob(3)]);
    const [first, second, third] = receiver.attempts;
    expect([second, third]).toMatchObject(Array(2).fill({ id: first.id, raw: first.raw }));
    expect(pausing.attempts.slice(1).filter(({ atMs }) => atMs <= second.atMs)).toEqual([]);
    expect(started).toMatchObject({ id: first.id, status: "delivered", attempts: 3, lastStatusCode: 200 });
  });

  it.for([
    ["hangs", (receiver) => receiver.hang(), null],
    ["refuses connections", (receiver) => receiver.down(), null],
    ["answers 500", (receiver) => receiver.answer(500), 500],
  ])("holds up neither scraping nor another receiver while it %s", async ([_how, harm, lastStatusCode], test) => {
    const [sick, well] = [await ownReceiver(test), await ownReceiver(test)];
    await harm(sick);
    const job = await api.startBatch(await someUrls(10), { webhook: sick.url() });
    expect(await job.result()).toMatchObject({ status: "completed", completed: 10 });

    await api.startBatch(await someUrls(3), { webhook: well.url() });
    await well.waitFor("completed");
    const failing = await firstAttempted(job, 1);
    expect(failing).toMatchObject({ event: "started", status: "pending", lastStatusCode });
    expect(failing.lastError).toMatch(/\w/);

    sick.answer(200);
    await sick.up();
    await sick.waitFor("completed");
    expect(eventsOf(sick.accepted())).toEqual(wholeJob(10));
    expect(sick.accepted()[0].id).toBe(failing.id);
  });

  it("costs one probe at a time over all its jobs, and is drained at once when it recovers", async (test) => {
    const receiver = await ownReceiver(test, () => sleep(100, 503));
    const webhook = { url: receiver.url(), events: ["page"] };
    await firstAttempted(await api.startBatch(await someUrls(1), { webhook }), 1);
    const jobs = [
      await api.startBatch(await someUrls(15), { webhook }),
      await api.startBatch(await someUrls(15), { webhook }),
    ];
    await Promise.all(jobs.map((job) => job.result()));

    const probes = Math.max(3, receiver.attempts.length + 1);
    await until("a probe of the whole backlog", () => receiver.attempts.length >= probes);
    expect(receiver.peakConcurrency()).toBe(1);
    const gapsMs = receiver.attempts.slice(1).map(({ atMs }, index) => atMs - receiver.attempts[index].atMs);
    expect(Math.min(...gapsMs)).toBeGreaterThan(500);

    // After one success nothing is answered until the backlog arrives side by side, not probe by probe.
    const backlog = Promise.withResolvers();
    receiver.answer(() => (receiver.accepted().length === 0 ? 200 : backlog.promise));
    await until("a full drain", () => receiver.peakConcurrency() >= CONCURRENCY);
    backlog.resolve(200);
    expect(await receiver.waitFor("page", 31)).toHaveLength(31);
    expect(receiver.peakConcurrency()).toBe(CONCURRENCY);
  });

  it("gets the other pages while it rejects one, and completed only after that one", async (test) => {
    const urls = await someUrls(12);
    const receiver = await ownReceiver(test, ({ pageUrl }) => (pageUrl === urls[0] ? 422 : 200));
    const job = await api.startBatch(urls, { webhook: receiver.url() });

    await receiver.waitFor("page", 11);
    expect(await firstAttempted(job, 2)).toMatchObject({ pageUrl: urls[0], status: "pending", lastStatusCode: 422 });
    const other = await api.startBatch(await someUrls(1), { webhook: receiver.url() });
    expect(await receiver.waitFor("completed")).toMatchObject([{ jobId: other.id }]);

    receiver.answer(200);
    await receiver.waitFor("completed", 2);
    expect(eventsOf(receiver.accepted().filter(({ jobId }) => jobId === job.id))).toEqual(wholeJob(12));
  });

  it("does not count as down for rejecting many events while it takes others", async (test) => {
    const receiver = await ownReceiver(test, ({ path }) => (path.endsWith("?bad") ? 422 : 200));
    const urls = await someUrls(1);
    const submit = (query) =>
      api.startBatch(urls, { webhook: { url: receiver.url(`/hook?${query}`), events: ["started"] } });
    await settledLog(api, (await submit("good")).id, 1);

    // Probe by probe, these 24 attempts would take minutes.
    const bad = await Promise.all(Array(12).fill("bad").map(submit));
    for (const job of bad) expect(await firstAttempted(job, 2)).toMatchObject({ status: "pending" });

    expect(await settledLog(api, (await submit("good")).id, 1)).toMatchObject([{ status: "delivered", attempts: 1 }]);
  });

  it.for([302, 307])("is not followed when it redirects with %i", async (status, test) => {
    const elsewhere = await ownReceiver(test);
    const receiver = await ownReceiver(test, { status, headers: { location: elsewhere.url() } });
    const job = await api.startBatch(await someUrls(1), { webhook: receiver.url() });
    expect(await firstAttempted(job, 2)).toMatchObject({ status: "pending", lastStatusCode: status });
    expect(elsewhere.attempts).toEqual([]);
  });
});
