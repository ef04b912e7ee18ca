import { Firecrawl } from "@mendable/firecrawl-js";
import { describe, expect, it } from "vitest";
import { query } from "../support/services.ts";
import { anyPage, gate, hang, numbered, page, refusingUrl, robots, startSite } from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";
import { NOTHING_SKIPPED } from "../web/explained.ts";
import { eventsOf, LOOPBACK_RECEIVERS, logOf, ownReceiver, settledLog, someUrls, wholeJob } from "./support.ts";

const apiKey = "test-key";
const { url: apiUrl, api, databaseUrl } = await sharedCluster({ ...LOOPBACK_RECEIVERS, LONGLINE_API_KEY: apiKey });
const client = new Firecrawl({ apiUrl, apiKey });

describe.concurrent("a webhook in Firecrawl's dialect", () => {
  it("gets started, 20 page events and one completed for a crawl of 20 pages", async (test) => {
    const site = await startSite({ "/": page("Home", numbered(19)), "*": anyPage });
    const receiver = await ownReceiver(test);
    const metadata = { run_id: 7, tags: ["größe", null], empty: "" };
    const webhook = { url: receiver.url("/hook?team=a"), headers: { "X-Token": "sesame" }, metadata };

    const { id } = await client.startCrawl(site.url(), { webhook });
    await settledLog(api, id, 22);

    expect(receiver.attempts.map(({ body }) => body.type)).toEqual(wholeJob(20).map((event) => `crawl.${event}`));
    expect(new Set(receiver.attempts.map((attempt) => attempt.id)).size).toBe(22);
    for (const { id: webhookId, body, event, path, headers } of receiver.attempts) {
      const data = event === "page" ? [expect.anything()] : [];
      const outcomes = event === "completed" ? expect.objectContaining({ ok: 20 }) : undefined;
      const skipped = outcomes && NOTHING_SKIPPED;
      expect(body).toEqual({ success: true, type: `crawl.${event}`, id, webhookId, data, metadata, outcomes, skipped });
      expect(headers).toMatchObject({ "x-token": "sesame", "content-type": expect.stringMatching("application/json") });
      expect(path).toBe("/hook?team=a");
    }
    const sent = receiver.accepted("page").flatMap(({ body }) => body.data);
    expect(sent).toEqual(expect.arrayContaining(await api.job(`/v2/crawl/${id}`).documents()));
  });

  it.for([
    ["a v2 batch", "batch_scrape", (url, webhook) => client.startBatchScrape([url], { webhook })],
    ["a v1 batch", "batch_scrape", (url, webhook) => client.v1.asyncBatchScrapeUrls([url], {}, undefined, webhook)],
    ["a v1 crawl", "crawl", (url, webhook) => client.v1.asyncCrawlUrl(url, { webhook })],
  ])("can be a bare URL on %s", async ([_kind, prefix, submit], test) => {
    const receiver = await ownReceiver(test);
    const { id } = await submit((await someUrls(1))[0], receiver.url());
    await receiver.waitFor("completed");
    expect(receiver.attempts.map(({ body }) => body)).toMatchObject(
      wholeJob(1).map((event) => ({ id, type: `${prefix}.${event}`, metadata: {} })),
    );
  });

  it("gets only the events that it lists, by short or long name", async (test) => {
    const receiver = await ownReceiver(test);
    const webhook = { url: receiver.url(), events: ["batch_scrape.started", "completed"] };
    await api.startBatch(await someUrls(3), { webhook });
    await receiver.waitFor("completed");
    expect(eventsOf(receiver.attempts)).toEqual(["started", "completed"]);
  });

  it("announces only what the receiver can already read", async (test) => {
    const unreadable = [];
    const receiver = await ownReceiver(test, async ({ event, jobId, pageUrl }) => {
      const { body } = await api.get(`/v2/batch/scrape/${jobId}`);
      const isThere = {
        started: body.success,
        page: body.data?.some(({ metadata }) => metadata.sourceURL === pageUrl),
        completed: body.status === "completed",
      };
      if (!isThere[event]) unreadable.push({ event, pageUrl });
      return 200;
    });
    await api.startBatch(await someUrls(10), { webhook: receiver.url() });
    await receiver.waitFor("completed");
    expect(eventsOf(receiver.accepted())).toEqual(wholeJob(10));
    expect(unreadable).toEqual([]);
  });

  it("gets a page event with success: false and the URL of a page that failed", async (test) => {
    const receiver = await ownReceiver(test);
    const dead = await refusingUrl("/gone");
    await api.startBatch([...(await someUrls(1)), dead], { webhook: receiver.url() });
    const [completed] = await receiver.waitFor("completed");
    expect(eventsOf(receiver.attempts)).toEqual(wholeJob(2));
    expect(receiver.attempts.filter(({ body }) => !body.success)).toMatchObject([
      { event: "page", pageUrl: dead, body: { success: false, error: expect.stringMatching(/\w/) } },
    ]);
    expect(completed.body.success).toBe(true);
  });

  it("hears nothing of links that robots.txt forbids", async (test) => {
    const rules = robots("User-agent: *", "Disallow: /private");
    const site = await startSite({ "/robots.txt": rules, "/": page("Home", ["/private", "/open"]), "*": anyPage });
    const receiver = await ownReceiver(test);
    await api.startCrawl(site.url(), { webhook: receiver.url() });
    await receiver.waitFor("completed");
    expect(eventsOf(receiver.attempts)).toEqual(wholeJob(2));
  });

  it("ends with failed, and the reason, when its job fails", async (test) => {
    const site = await startSite({ "/": hang });
    const receiver = await ownReceiver(test);
    const job = await api.startCrawl(site.url(), { webhook: receiver.url() });

    // No request can make a crawl fail as a whole, so this one is given a deadline that has passed.
    await query(databaseUrl, `update jobs set deadline_at = now() - interval '1 minute' where id = '${job.id}'`);

    const [{ body }] = await receiver.waitFor("failed");
    expect(body).toMatchObject({ success: false, type: "crawl.failed", error: expect.stringContaining("timeout") });
    expect(eventsOf(receiver.attempts)).toEqual(["started", "failed"]);
  });

  it.for([
    ["nothing more", undefined, ["started"]],
    ["cancelled if it lists that", ["started", "page", "failed", "cancelled"], ["started", "cancelled"]],
  ])("gets no failure for URLs that a cancel left untried, and %s", async ([_title, events, expected], test) => {
    const held = gate();
    const site = await startSite({ "/robots.txt": robots(), "*": held.hold(anyPage) });
    const receiver = await ownReceiver(test);
    const job = await api.startBatch(numbered(200).map(site.url), { webhook: { url: receiver.url(), events } });
    await held.reached;
    await receiver.waitFor("started");

    await job.cancel();
    held.release();

    expect(eventsOf(await settledLog(api, job.id, expected.length))).toEqual(expected);
    expect(eventsOf(receiver.attempts)).toEqual(expected);
  });

  it("stays with its batch when more URLs are appended, and a second one is named in warning", async (test) => {
    const [first, second] = [await ownReceiver(test), await ownReceiver(test)];
    const [one, two] = await someUrls(2);
    const job = await api.startBatch([one], { webhook: first.url() });
    await settledLog(api, job.id, 3);

    const { body } = await api.post("/v2/batch/scrape", { urls: [two], appendToId: job.id, webhook: second.url() });

    expect(body.warning).toContain("webhook was ignored");
    await first.waitFor("completed", 2);
    expect(eventsOf(first.attempts)).toEqual([...wholeJob(1), "page", "completed"]);
    expect(second.attempts).toEqual([]);
  });

  it("sends no event twice when the submission is repeated under an idempotency key", async (test) => {
    const receiver = await ownReceiver(test);
    const request = { urls: await someUrls(2), webhook: receiver.url() };
    const submit = () => api.post("/v2/batch/scrape", request, { "x-idempotency-key": "once" });
    const [{ body }] = await Promise.all([submit(), submit()]);
    await receiver.waitFor("completed");
    expect(eventsOf(await logOf(api, body.id))).toEqual(wholeJob(2));
    expect(eventsOf(receiver.attempts)).toEqual(wholeJob(2));
  });
});
