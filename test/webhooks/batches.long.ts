import { describe, expect, it } from "vitest";
import { LONG_TIMEOUT, ownCluster } from "../support/suite.ts";
import { sleep, until } from "../support/wait.ts";
import { LOOPBACK_RECEIVERS, ownReceiver, settledLog, someUrls } from "./support.ts";

const SETTINGS = { ...LOOPBACK_RECEIVERS, LONGLINE_WEBHOOK_TIMEOUT_SECONDS: "60", LONGLINE_WEBHOOK_CONCURRENCY: "4" };

const urlsIn = ({ body }) => body.data.map(({ metadata }) => metadata.sourceURL);
const pagesTo = (receiver) => receiver.attempts.filter(({ event }) => event === "page");

describe("events of many pages", LONG_TIMEOUT, () => {
  it("come again with the same id and body when their courier is killed while it sends them", async (test) => {
    const cluster = await ownCluster(test, { ...SETTINGS, LONGLINE_LEASE_SECONDS: "3" }, { workers: ["fetcher"] });
    const urls = await someUrls(90);
    const receiver = await ownReceiver(test, () => (pagesTo(receiver).length > 2 ? "hang" : 200));
    const job = await cluster.api.startBatch(urls, { webhook: { url: receiver.url(), batchSize: 10 } });
    await job.result();

    const courier = await cluster.spawn("courier");
    await until("every connection to hang", () => pagesTo(receiver).length === 6);
    await courier.kill("SIGKILL");
    const cut = pagesTo(receiver).slice(2);
    receiver.answer(200);
    await cluster.startWorker("courier");
    await settledLog(cluster.api, job.id, 92);

    expect(receiver.accepted("page").flatMap(urlsIn).sort()).toEqual(urls.toSorted());
    for (const { id, raw } of cut) expect(receiver.accepted("page").find((event) => event.id === id)?.raw).toBe(raw);
    expect(receiver.attempts.at(-1)?.event).toBe("completed");
  });

  it("stop at a 410, and every page that was not accepted is logged as failed", async (test) => {
    const cluster = await ownCluster(test, SETTINGS, { workers: ["fetcher"] });
    const receiver = await ownReceiver(test, () => (pagesTo(receiver).length > 2 ? 410 : 200));
    const job = await cluster.api.startBatch(await someUrls(90), { webhook: { url: receiver.url(), batchSize: 3 } });
    await job.result();
    await cluster.startWorker("courier");
    const log = await settledLog(cluster.api, job.id, 92);

    const delivered = log.filter(({ event, status }) => event === "page" && status === "delivered");
    expect(delivered.map(({ pageUrl }) => pageUrl).sort()).toEqual(receiver.accepted("page").flatMap(urlsIn).sort());
    expect(log.filter(({ status }) => status === "failed")).toHaveLength(85);
    // Only those that were in flight with the first refusal.
    expect(pagesTo(receiver).length).toBeLessThanOrEqual(2 + 4);
  });

  it("share the receiver with a job that sends its pages one by one", async (test) => {
    const cluster = await ownCluster(test, SETTINGS, { workers: ["fetcher"] });
    const receiver = await ownReceiver(test, () => sleep(20, 200));
    const large = await cluster.api.startBatch(await someUrls(400), { webhook: { url: receiver.url(), batchSize: 2 } });
    const small = await cluster.api.startBatch(await someUrls(5), { webhook: receiver.url() });
    await Promise.all([large.result(), small.result()]);
    await cluster.startWorker("courier");

    const ends = await receiver.waitFor("completed", 2);
    expect(ends.map(({ jobId }) => jobId)).toEqual([small.id, large.id]);
    expect(receiver.accepted("page")).toHaveLength(205);
  });
});
