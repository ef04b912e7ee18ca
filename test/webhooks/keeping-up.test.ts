import { describe, expect, it } from "vitest";
import { query } from "../support/services.ts";
import { anyPage, startSite } from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";
import { sleep, until } from "../support/wait.ts";
import { eventsOf, LOOPBACK_RECEIVERS, logOf, ownReceiver, settledLog, someUrls, wholeJob } from "./support.ts";

const CONCURRENCY = 4;
const cluster = await sharedCluster({
  ...LOOPBACK_RECEIVERS,
  LONGLINE_WEBHOOK_TIMEOUT_SECONDS: "60",
  LONGLINE_WEBHOOK_CONCURRENCY: String(CONCURRENCY),
});
const { api } = cluster;

describe("a receiver's connections", () => {
  it("go on while one answer is slow, for its own job and for one that starts later", async (test) => {
    const slow = Promise.withResolvers();
    const urls = await someUrls(80);
    const receiver = await ownReceiver(test, () => (receiver.attempts.length === 3 ? slow.promise : 200));
    const job = await api.startBatch(urls, { webhook: receiver.url() });
    await receiver.waitFor("page", 79);

    const later = await api.startBatch(await someUrls(2), { webhook: receiver.url() });
    expect(await receiver.waitFor("completed")).toMatchObject([{ jobId: later.id }]);

    slow.resolve(200);
    await receiver.waitFor("completed", 2);
    expect(eventsOf(receiver.attempts.filter(({ jobId }) => jobId === job.id))).toEqual(wholeJob(80));
    expect(receiver.peakConcurrency()).toBeLessThanOrEqual(CONCURRENCY);
  });

  it("are shared among its jobs, so a small one does not wait for a large one's backlog", async (test) => {
    const stored = Promise.withResolvers();
    const receiver = await ownReceiver(test, () => stored.promise.then(() => sleep(20, 200)));
    const large = await api.startBatch(await someUrls(200), { webhook: receiver.url() });
    await large.result();
    const small = await api.startBatch(await someUrls(3), { webhook: receiver.url() });
    await small.result();
    stored.resolve();

    await receiver.waitFor("completed", 2);
    const end = receiver.attempts.findIndex(({ jobId, event }) => jobId === small.id && event === "completed");
    expect(end).toBeLessThan(120);
    expect(receiver.peakConcurrency()).toBe(CONCURRENCY);
  });
});

describe("a receiver that answers 410", () => {
  it("stops that job's webhook, and neither the job nor another webhook on the same endpoint", async (test) => {
    const receiver = await ownReceiver(test, ({ path }) => (path.endsWith("?gone") ? 410 : 200));
    const stopped = await api.startBatch(await someUrls(5), { webhook: receiver.url("/hook?gone") });
    expect(await stopped.result()).toMatchObject({ status: "completed", completed: 5 });
    const log = await settledLog(api, stopped.id, 1);
    const other = await api.startBatch(await someUrls(2), { webhook: receiver.url("/hook?well") });
    await settledLog(api, other.id, 4);

    expect(eventsOf(receiver.attempts.filter(({ jobId }) => jobId === stopped.id))).toEqual(["started"]);
    expect(log).toMatchObject(log.map(() => ({ status: "failed", lastError: expect.stringContaining("410") })));
    expect(log[0]).toMatchObject({ attempts: 1, lastStatusCode: 410 });
    const { status, body } = await api.post(`/v1/deliveries/${log[0].id}/replay`, {});
    expect([status, body.error.message]).toEqual([409, expect.stringContaining("410")]);
    const all = await api.post(`/v1/jobs/${stopped.id}/deliveries/replay`, {});
    expect(all.body).toMatchObject({ data: { replayed: 0 }, warning: expect.stringContaining("410") });
  });

  it("does not get a job with zero data retention erased unread", async (test) => {
    const [gone, well] = [await ownReceiver(test, 410), await ownReceiver(test)];
    const answered = Promise.withResolvers();
    const site = await startSite(async (visit, response) => answered.promise.then(() => anyPage(visit, response)));
    const start = (urls, receiver) => api.startBatch(urls, { webhook: receiver.url(), zeroDataRetention: true });
    const has = async ({ id }, condition) =>
      (await query(cluster.databaseUrl, `select from jobs where id = '${id}' and ${condition}`)).length > 0;

    // Stopped before any page is stored, it has no page event that could count as undelivered.
    const unread = await start([site.url()], gone);
    await settledLog(api, unread.id, 1);
    answered.resolve();
    await until("its end", () => has(unread, "ended_at is not null"));
    const delivered = await start(await someUrls(1), well);
    await until("upkeep to mark the other job", () => has(delivered, "handed_over_at is not null"));
    expect(await has(unread, "handed_over_at is null")).toBe(true);
  });

  it("deactivates a subscription, which can be activated again", async (test) => {
    const receiver = await ownReceiver(test, 410);
    const { body } = await api.post("/v1/webhooks", { url: receiver.url(), name: "gone", events: ["job.completed"] });
    const path = `/v1/webhooks/${body.data.id}`;
    test.onTestFinished(async () => void (await api.request("DELETE", path)));
    const job = await api.startBatch(await someUrls(1));
    await until("the deactivation", async () => !(await api.get(path)).body.data.active);
    expect(await logOf(api, job.id)).toMatchObject([{ status: "failed", attempts: 1, lastStatusCode: 410 }]);

    receiver.answer(200);
    await api.request("PATCH", path, { active: true });
    const later = await api.startBatch(await someUrls(1));
    expect(await receiver.waitFor("completed")).toMatchObject([{ jobId: later.id }]);
  });
});
