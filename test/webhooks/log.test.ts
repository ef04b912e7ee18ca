import { randomUUID } from "node:crypto";
import { describe, expect, it } from "vitest";
import { query } from "../support/services.ts";
import { ownCluster, sharedCluster } from "../support/suite.ts";
import { until } from "../support/wait.ts";
import { eventsOf, LOOPBACK_RECEIVERS, logOf, ownReceiver, settledLog, someUrls, wholeJob } from "./support.ts";

const { api } = await sharedCluster({ ...LOOPBACK_RECEIVERS, LONGLINE_WEBHOOK_RETRY_HOURS: "0.0003" });

const expired = (api, { path }) => until(`${path} to expire`, async () => (await api.get(path)).status === 404);

describe.concurrent("the delivery log", () => {
  it("lists a job's events in order, page by page, and shows each by its id", async (test) => {
    const receiver = await ownReceiver(test, 204);
    const urls = await someUrls(4);
    const job = await api.startBatch(urls, { webhook: receiver.url("/hook?token=1") });
    const log = await settledLog(api, job.id, 6);

    const pages = [];
    for (let next = `/v1/jobs/${job.id}/deliveries?status=delivered&limit=2`; next; ) {
      const { body } = await api.get(next);
      pages.push(body.data);
      next = body.pagination.next;
    }

    expect(pages).toEqual([log.slice(0, 2), log.slice(2, 4), log.slice(4)]);
    expect(eventsOf(log)).toEqual(wholeJob(4));
    expect(log.flatMap(({ pageUrl }) => pageUrl ?? []).sort()).toEqual(urls);
    expect(await logOf(api, job.id, "?status=failed")).toEqual([]);
    const { id } = receiver.attempts[0];
    expect((await api.get(`/v1/deliveries/${id}`)).body.data).toEqual({
      id,
      batchId: null,
      jobId: job.id,
      subscriptionId: null,
      event: "started",
      endpoint: receiver.url("/hook"),
      pageUrl: null,
      status: "delivered",
      attempts: 1,
      lastStatusCode: 204,
      lastError: null,
      lastAttemptAt: expect.stringMatching(/^\d{4}-.*Z$/),
      createdAt: expect.stringMatching(/^\d{4}-.*Z$/),
    });
  });

  it.each(["status=lost", "limit=0", "limit=1001", "cursor=-1"])("refuses %s by name", async (parameter) => {
    const job = await api.startBatch(await someUrls(1));
    const { status, body } = await api.get(`/v1/jobs/${job.id}/deliveries?${parameter}`);
    expect([status, body.error.message]).toEqual([400, expect.stringMatching(`^${parameter.split("=")[0]}: `)]);
  });

  it.each([
    ["GET", "/v1/jobs/ID/deliveries"],
    ["GET", "/v1/webhooks/ID/deliveries"],
    ["GET", "/v1/deliveries/ID"],
    ["POST", "/v1/deliveries/ID/replay"],
    ["POST", "/v1/jobs/ID/deliveries/replay"],
  ])("answers 404 to %s %s for an unknown or malformed id", async (method, path) => {
    for (const id of [randomUUID(), "nonsense", "%00"]) {
      const answer = await api.request(method, path.replace("ID", id));
      expect(answer).toMatchObject({ status: 404, body: { error: { code: "not_found" } } });
    }
  });
});

describe.concurrent("an event that is given up", () => {
  it("lets completed go out, and can be replayed alone under its id", async (test) => {
    const urls = await someUrls(3);
    const receiver = await ownReceiver(test, ({ pageUrl }) => (pageUrl === urls[1] ? 400 : 200));
    const job = await api.startBatch(urls, { webhook: receiver.url() });

    await receiver.waitFor("completed");
    const failed = await logOf(api, job.id, "?status=failed");
    expect(failed).toMatchObject([{ pageUrl: urls[1], lastStatusCode: 400, lastError: expect.stringMatching("400") }]);

    receiver.answer(200);
    expect((await api.request("POST", `/v1/deliveries/${failed[0].id}/replay`)).status).toBe(200);
    expect((await receiver.waitFor("page", 3)).at(-1)).toMatchObject({ id: failed[0].id, pageUrl: urls[1] });
    expect((await settledLog(api, job.id, 5)).map(({ status }) => status)).toEqual(Array(5).fill("delivered"));
  });

  it("is replayed in order with all of its job's failed ones", async (test) => {
    const receiver = await ownReceiver(test);
    await receiver.down();
    const job = await api.startBatch(await someUrls(3), { webhook: receiver.url() });
    const log = await settledLog(api, job.id, 5);
    expect(log).toMatchObject(Array(5).fill({ status: "failed", lastError: expect.stringMatching(/\w/) }));

    await receiver.up();
    const replay = async () => (await api.request("POST", `/v1/jobs/${job.id}/deliveries/replay`)).body.data;
    expect(await replay()).toEqual({ id: job.id, replayed: 5 });

    await receiver.waitFor("completed");
    expect(eventsOf(receiver.attempts)).toEqual(wholeJob(3));
    expect(receiver.attempts.map(({ id }) => id).sort()).toEqual(log.map(({ id }) => id).sort());
    expect(await replay()).toEqual({ id: job.id, replayed: 0 });
  });
});

describe.concurrent("a delivery", () => {
  it("that succeeded can be replayed too", async (test) => {
    const receiver = await ownReceiver(test);
    const job = await api.startBatch(await someUrls(1), { webhook: { url: receiver.url(), events: ["page"] } });
    const [{ id }] = await settledLog(api, job.id, 1);

    await api.request("POST", `/v1/deliveries/${id}/replay`);

    expect(await settledLog(api, job.id, 1)).toMatchObject([{ id, status: "delivered", attempts: 2 }]);
    expect(receiver.attempts).toMatchObject(Array(2).fill({ id, raw: receiver.attempts[0].raw }));
  });

  it("is stored with what it announces, holds no copy of it, and waits for a courier", async (test) => {
    const cluster = await ownCluster(test, LOOPBACK_RECEIVERS, { workers: ["fetcher"] });
    const receiver = await ownReceiver(test);
    const job = await cluster.api.startBatch(await someUrls(3), { webhook: receiver.url() });
    await job.result();

    expect(await logOf(cluster.api, job.id)).toMatchObject(wholeJob(3).map((event) => ({ event, status: "pending" })));
    expect(JSON.stringify(await query(cluster.databaseUrl, "select * from deliveries"))).not.toContain(
      "the page called",
    );

    await cluster.startWorker("courier");
    await receiver.waitFor("completed");
    expect(receiver.accepted("page")[0].raw).toContain("the page called");
  });

  it("is retried for a day by default, and can still be replayed after that", async (test) => {
    const { api, databaseUrl } = await ownCluster(test, LOOPBACK_RECEIVERS);
    const receiver = await ownReceiver(test, 503);
    const job = await api.startBatch(await someUrls(1), { webhook: { url: receiver.url(), events: ["page"] } });
    await until("a first attempt", async () => (await logOf(api, job.id))[0]?.attempts);
    await job.result();
    const age = (time) =>
      query(
        databaseUrl,
        `with aged as (update deliveries set first_attempt_at = first_attempt_at - interval '${time}')
        update jobs set created_at = created_at - interval '${time}', ended_at = ended_at - interval '${time}'`,
      );

    await age("23 hours 55 minutes");
    const [{ attempts }] = await logOf(api, job.id);
    await until("another attempt", async () => (await logOf(api, job.id))[0].attempts > attempts);
    expect(await logOf(api, job.id)).toMatchObject([{ status: "pending" }]);
    await age("10 minutes");
    expect(await settledLog(api, job.id, 1)).toMatchObject([{ status: "failed" }]);

    const other = await api.startBatch(await someUrls(1));
    await other.result();
    await query(databaseUrl, `update jobs set ended_at = now() - interval '2 days' where id = '${other.id}'`);
    await expired(api, other);
    receiver.answer(200);
    const { body } = await api.request("POST", `/v1/jobs/${job.id}/deliveries/replay`);
    expect(body).toMatchObject({ data: { replayed: 1 } });
    await receiver.waitFor("page");
  });

  it("keeps its job from expiring for as long as it is pending", async (test) => {
    const { api } = await ownCluster(test, { ...LOOPBACK_RECEIVERS, LONGLINE_RETENTION_HOURS: "0.0003" });
    const receiver = await ownReceiver(test, 503);
    const job = await api.startBatch(await someUrls(2), { webhook: receiver.url() });
    await job.waitFor(({ status }) => status === "completed");

    await expired(api, await api.startBatch(await someUrls(1)));
    expect(await job.documents()).toHaveLength(2);

    receiver.answer(200);
    await receiver.waitFor("completed");
    expect(receiver.accepted("page").map(({ raw }) => raw.includes("the page called"))).toEqual([true, true]);
    await expired(api, job);
  });
});
