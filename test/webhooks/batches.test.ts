import { describe, expect, it } from "vitest";
import { query } from "../support/services.ts";
import { anyPage, numbered, page, redirect, startSite, status } from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";
import { until } from "../support/wait.ts";
import { eventsOf, LOOPBACK_RECEIVERS, logOf, ownReceiver, settledLog, someUrls } from "./support.ts";

// `started` is held back until every page is stored, which must not count as a timeout on a busy machine.
const cluster = await sharedCluster({ ...LOOPBACK_RECEIVERS, LONGLINE_WEBHOOK_TIMEOUT_SECONDS: "60" });
const { api } = cluster;

const urlsIn = ({ body }) => body.data.map(({ metadata }) => metadata.sourceURL);

/** Starts a batch whose `started` is not answered until every page is stored, so that all wait to be sent together. */
async function withBacklog(test, urls, batchSize, answerPage = () => 200, meanwhile = async (_job) => {}) {
  const stored = Promise.withResolvers();
  const receiver = await ownReceiver(test, (attempt) => {
    if (attempt.event === "started") return stored.promise;
    return attempt.event === "page" ? answerPage(attempt) : 200;
  });
  const job = await api.startBatch(urls, { webhook: { url: receiver.url(), batchSize } });
  await job.result();
  await meanwhile(job);
  stored.resolve(200);
  return { job, receiver };
}

describe.concurrent("a webhook with a batchSize", () => {
  it("gets that many pages in an event, each page once, between started and completed", async (test) => {
    const urls = await someUrls(25);
    const { job, receiver } = await withBacklog(test, urls, 10);
    const log = await settledLog(api, job.id, 27);

    const pages = receiver.accepted("page");
    expect(eventsOf(receiver.attempts)).toEqual(["started", "page", "page", "page", "completed"]);
    expect(pages.map(({ body }) => body.data.length).sort()).toEqual([10, 10, 5]);
    expect(pages.flatMap(urlsIn).sort()).toEqual(urls.toSorted());
    for (const event of pages) {
      expect(event.body).toMatchObject({ success: true, type: "batch_scrape.page", webhookId: event.id });
      const entries = log.filter(({ batchId }) => batchId === event.id);
      expect(entries.map(({ pageUrl }) => pageUrl).sort()).toEqual(urlsIn(event).sort());
      expect(entries).toMatchObject(entries.map(() => ({ status: "delivered", attempts: 1 })));
    }
  });

  it("gets a failed page among the documents, with its error", async (test) => {
    const looping = await startSite({ "/": redirect("/") });
    const urls = [...(await someUrls(2)), looping.url()];
    const { receiver } = await withBacklog(test, urls, 10);
    const [{ body }] = await receiver.waitFor("page");
    expect(body.data.filter(({ markdown }) => markdown)).toHaveLength(2);
    expect(body.data.filter(({ metadata }) => metadata.error)).toEqual([
      {
        metadata: {
          sourceURL: urls[2],
          url: urls[2],
          outcome: "failed",
          code: "SCRAPE_SITE_ERROR",
          error: expect.stringMatching(/\w/),
        },
      },
    ]);
  });

  it("gets the same id and body on each attempt and on a replay of any page, though more pages have come", async (test) => {
    let answer = 500;
    const { job, receiver } = await withBacklog(test, await someUrls(3), 10, () => answer);
    const first = await until("an attempt", () => receiver.attempts.find(({ event }) => event === "page"));
    await api.post("/v2/batch/scrape", { urls: await someUrls(2), appendToId: job.id });
    await job.result();
    answer = 200;
    const log = await settledLog(api, job.id, 8);

    const other = log.find(({ id, batchId }) => batchId === first.id && id !== first.id);
    const before = receiver.attempts.length;
    expect((await api.post(`/v1/deliveries/${other.id}/replay`, {})).status).toBeLessThan(300);
    await until("the replay", () => receiver.attempts.length > before);

    const repeats = receiver.attempts.filter(({ id }) => id === first.id);
    expect(repeats.length).toBeGreaterThanOrEqual(3);
    expect(repeats.at(-1)).toBe(receiver.attempts[before]);
    expect(new Set(repeats.map(({ raw }) => raw)).size).toBe(1);
    expect(receiver.accepted("page").flatMap(urlsIn)).toHaveLength(5);
  });

  it.for([1, 10])("of %i gets the same bodies again after retries have replaced the pages", async (batchSize, test) => {
    let answer = status(403);
    const site = await startSite({ "/robots.txt": status(404), "*": () => answer });
    const entries = ["a", "b"].map((customId) => ({ url: site.url(), customId }));
    const { job, receiver } = await withBacklog(test, [...entries, site.url("/other")], batchSize);
    await settledLog(api, job.id, 5);
    for (const [index, next] of [status(404), { body: page("Mended") }].entries()) {
      answer = next;
      await api.post(`/v1/jobs/${job.id}/retry`, { outcomes: ["blocked", "httpError"] });
      await settledLog(api, job.id, 9 + 4 * index);
    }
    const sent = receiver.accepted("page");
    const statuses = sent.flatMap(({ body }) => body.data.map(({ metadata }) => metadata.statusCode));
    expect(statuses).toEqual([403, 403, 403, 404, 404, 404, 200, 200, 200]);

    const before = receiver.attempts.length;
    for (const { id } of sent) await api.post(`/v1/deliveries/${id}/replay`, {});
    await until("the replays", () => receiver.attempts.length === before + sent.length);
    const bodiesOf = (events) => Object.fromEntries(events.map(({ id, raw }) => [id, raw]));
    expect(bodiesOf(receiver.attempts.slice(before))).toEqual(bodiesOf(sent));
  });

  it("gets at most 4 MiB in an event of failed pages with large metadata", async (test) => {
    const url = (await startSite({ "/": redirect("/") })).url();
    const metadata = { note: "x".repeat(16_000) };
    const entries = Array.from({ length: 400 }, (_, customId) => ({ url, customId, metadata }));
    const { receiver } = await withBacklog(test, entries, 1_000);
    await receiver.waitFor("completed");
    const events = receiver.accepted("page");
    expect([events.length, events.flatMap(urlsIn).length]).toEqual([2, 400]);
    expect(Math.max(...events.map(({ raw }) => raw.length))).toBeLessThan(4.1 * 2 ** 20);
  });

  it("gets at most 4 MiB of documents in an event, and a larger document alone", async (test) => {
    const text = (megabytes) => ({
      headers: { "content-type": "text/plain" },
      body: "word ".repeat(megabytes * 209_715),
    });
    const site = await startSite({ "/huge": text(4.4), "*": text(1.6) });
    const urls = [...numbered(4).map(site.url), site.url("/huge")];
    const { receiver } = await withBacklog(test, urls, 100);
    await receiver.waitFor("completed");

    const events = receiver.accepted("page").map(urlsIn);
    expect(events.flat().sort()).toEqual(urls.toSorted());
    expect(Math.max(...events.map((some) => some.length))).toBe(2);
    expect(events).toContainEqual([site.url("/huge")]);
  });

  it("gets the rest of a batch whose first page a courier of the previous release has sent alone", async (test) => {
    const urls = await someUrls(4);
    const { job, receiver } = await withBacklog(test, urls, 10, undefined, async ({ id }) => {
      const first = (await logOf(api, id)).find(({ event }) => event === "page");
      const status = `case when id = '${first.id}' then 'delivered' else status end`;
      const pages = `job_id = '${id}' and event = 'page'`;
      await query(
        cluster.databaseUrl,
        `update deliveries set batch_id = '${first.id}', status = ${status} where ${pages}`,
      );
    });
    await settledLog(api, job.id, 6);
    expect(receiver.accepted("page").flatMap(urlsIn)).toHaveLength(3);
  });

  it("works for a crawl", async (test) => {
    const site = await startSite({ "/": page("Home", numbered(6)), "/robots.txt": { status: 404 }, "*": anyPage });
    const receiver = await ownReceiver(test);
    await api.crawl(site.url(), { sitemap: "skip", webhook: { url: receiver.url(), batchSize: 4 } });
    await receiver.waitFor("completed");
    const events = receiver.accepted("page").map(urlsIn);
    expect(events.flat()).toHaveLength(7);
    expect(Math.max(...events.map((some) => some.length))).toBeLessThanOrEqual(4);
  });

  it.for([0, 1_001, 2.5, "ten"])("is refused when that is %j", async (batchSize, test) => {
    const webhook = { url: (await ownReceiver(test)).url(), batchSize };
    const { status, body } = await api.post("/v2/batch/scrape", { urls: await someUrls(1), webhook });
    expect([status, body.error]).toEqual([400, expect.stringContaining("webhook.batchSize")]);
  });
});
