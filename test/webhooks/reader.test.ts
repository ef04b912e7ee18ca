import { describe, expect, it } from "vitest";
import { anyPage, startSite, status } from "../support/site.ts";
import { ownCluster, sharedCluster } from "../support/suite.ts";
import { until } from "../support/wait.ts";
import { eventsOf, LOOPBACK_RECEIVERS, logOf, ownReceiver, settledLog, someUrls, wholeJob } from "./support.ts";

const { api } = await sharedCluster(LOOPBACK_RECEIVERS);

const ALL_EVENTS = ["job.started", "job.page", "job.completed", "job.failed"];
const read = async (api, request) => (await api.post("/v1/read", request)).body.data;
const subscribe = (api, url, fields = {}) =>
  api.post("/v1/webhooks", { url, name: "Index", events: ["job.completed"], ...fields });

describe.concurrent("a webhook on a read", () => {
  it("gets only the job's end unless it lists events, with no Reader signature unless it has a secret", async (test) => {
    const receiver = await ownReceiver(test);
    const { id: jobId } = await read(api, { urls: await someUrls(2), webhook: { url: receiver.url() } });

    const [{ id, headers, body }] = await receiver.waitFor("completed");

    expect(receiver.attempts).toHaveLength(1);
    expect(body).toMatchObject({ event: "job.completed", jobId, status: "completed", mode: "batch" });
    expect(body).toMatchObject({ completed: 2, total: 2 });
    expect(headers).toMatchObject({ "x-reader-event": "job.completed", "x-reader-delivery": id });
    expect(headers).not.toHaveProperty("x-reader-signature");
  });

  it("gets each page, and after a retry the retried page and completed again", async (test) => {
    let isBroken = true;
    const site = await startSite({ "/flaky": (visit) => (isBroken ? status(503) : anyPage(visit)), "*": anyPage });
    const receiver = await ownReceiver(test);
    const urls = [site.url("/fine"), site.url("/flaky")];
    const { id } = await read(api, { urls, webhook: { url: receiver.url(), events: ALL_EVENTS } });
    await settledLog(api, id, 4);

    isBroken = false;
    await api.request("POST", `/v1/jobs/${id}/retry`);

    await receiver.waitFor("completed", 2);
    expect(eventsOf(receiver.attempts)).toEqual([...wholeJob(2), "page", "completed"]);
    expect(receiver.attempts[4].body.page).toMatchObject({ url: urls[1], markdown: expect.stringContaining("/flaky") });
  });
});

// A subscription hears of all its team's jobs, so each test has a cluster of its own.
describe.concurrent("a subscription", () => {
  it("is created, listed, changed and deleted, and shows its secret once", async (test) => {
    const { api } = await ownCluster(test, LOOPBACK_RECEIVERS, { workers: [] });
    const url = (await ownReceiver(test)).url();
    const created = await subscribe(api, url, { events: ["job.page", "credit.low"], headers: { "X-Token": "a" } });

    const { secret, ...shown } = created.body.data;
    expect([created.status, secret]).toEqual([201, expect.stringMatching(/^whsec_[\w+/]{43}=$/)]);
    expect(shown).toEqual({
      id: expect.any(String),
      url,
      name: "Index",
      events: ["job.page", "credit.low"],
      active: true,
      createdAt: expect.any(String),
      updatedAt: expect.any(String),
      deliveryStats: { totalAttempts: 0, failedDeliveries: 0, lastDeliveryAt: null, lastDeliveryStatus: null },
    });
    const path = `/v1/webhooks/${shown.id}`;
    expect((await api.get("/v1/webhooks")).body.data).toEqual([shown]);
    expect((await api.get(path)).body.data).toEqual(shown);
    expect((await api.request("PATCH", path, {})).body.data).toEqual({ ...shown, updatedAt: expect.any(String) });

    const changed = await api.request("PATCH", path, { name: "Archive", active: false });
    expect(changed.body.data).toEqual({ ...shown, name: "Archive", active: false, updatedAt: expect.any(String) });

    expect((await api.request("DELETE", path)).status).toBe(200);
    for (const gone of [path, "/v1/webhooks/nonsense"]) {
      expect((await api.get(gone)).status).toBe(404);
      expect((await api.request("PATCH", gone, { active: true })).status).toBe(404);
      expect((await api.request("DELETE", gone)).status).toBe(404);
    }
    const many = await Promise.all(Array.from({ length: 12 }, () => subscribe(api, url)));
    expect(many.map(({ status }) => status).sort()).toEqual([...Array(10).fill(201), 409, 409]);
  });

  it("hears of jobs in every dialect while it is active, beside their own webhooks", async (test) => {
    const { api } = await ownCluster(test, LOOPBACK_RECEIVERS);
    const [standing, inline] = [await ownReceiver(test), await ownReceiver(test)];
    const { id } = (await subscribe(api, standing.url(), { events: ALL_EVENTS })).body.data;

    await api.scrape((await someUrls(1))[0]);
    await settledLog(api, (await api.startBatch(await someUrls(2), { webhook: inline.url() })).id, 8);
    await settledLog(api, (await read(api, { urls: await someUrls(1) })).id, 3);

    const expected = [...wholeJob(2), ...wholeJob(1)];
    expect(standing.attempts.map(({ body }) => body.event)).toEqual(expected.map((event) => `job.${event}`));
    expect(eventsOf(inline.attempts)).toEqual(wholeJob(2));
    const { body: log } = await api.get(`/v1/webhooks/${id}/deliveries`);
    expect(log.data).toMatchObject(expected.map((event) => ({ event, subscriptionId: id, status: "delivered" })));
    const { body: paused } = await api.request("PATCH", `/v1/webhooks/${id}`, { active: false });
    expect(paused.data.deliveryStats).toMatchObject({ totalAttempts: 7, failedDeliveries: 0, lastDeliveryStatus: 200 });

    const unheard = await api.startBatch(await someUrls(1));
    await unheard.result();
    expect(await logOf(api, unheard.id)).toEqual([]);
  });

  it("takes its pending events to a corrected URL, and gives them up when it is deactivated", async (test) => {
    const { api } = await ownCluster(test, LOOPBACK_RECEIVERS);
    const [wrong, right] = [await ownReceiver(test, 404), await ownReceiver(test)];
    const path = `/v1/webhooks/${(await subscribe(api, wrong.url())).body.data.id}`;
    await api.startBatch(await someUrls(1));
    const refused = await until("an attempt", () => wrong.attempts[0]);

    await api.request("PATCH", path, { url: right.url(), headers: { "X-Token": "new" } });
    expect(await right.waitFor("completed")).toMatchObject([{ id: refused.id, headers: { "x-token": "new" } }]);

    await right.down();
    const job = await api.startBatch(await someUrls(1));
    await job.result();
    await api.request("PATCH", path, { active: false });
    expect(await settledLog(api, job.id, 1)).toMatchObject([{ status: "failed" }]);
  });
});
