import pg from "pg";
import { describe, expect, it } from "vitest";
import { createApi } from "../support/api.ts";
import { startReceiver } from "../support/receiver.ts";
import { query } from "../support/services.ts";
import { anyPage, gate, linked, numbered, page, refusingUrl, startSite, status } from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";
import { createTeam } from "../support/teams.ts";

const cluster = await sharedCluster({ LONGLINE_API_KEY: "admin-key", LONGLINE_WEBHOOK_ALLOW_NETWORKS: "127.0.0.0/8" });
const second = await cluster.addGateway();

/** A team, with a client for each gateway. */
async function teamWith(limits) {
  const { id, key } = await createTeam(cluster, limits);
  const [a, b] = [createApi(cluster.url, key), createApi(second.url, key)];
  const credits = async () => (await b.get("/v1/usage/credits")).body.data;
  const race = (count, send) => Promise.all(Array.from({ length: count }, (_, n) => send(n % 2 ? a : b, n)));
  return { id, a, b, credits, race };
}

/** A site whose pages do not answer until they are released. */
async function heldSite() {
  const { hold, release } = gate();
  const site = await startSite(hold(anyPage));
  return { release, url: site.url, urls: (count, prefix?) => numbered(count, prefix).map(site.url) };
}

const statusesOf = (answers) => answers.map((answer) => answer.status).sort();
const accepted = (api, answers) =>
  answers.filter((answer) => answer.status === 200).map(({ body }) => api.job(`/v2/batch/scrape/${body.id}`));

describe("a charge", () => {
  it("is one credit for each page that succeeds, however many attempts it took", async () => {
    const { a, b, credits } = await teamWith({ creditLimit: 10 });
    const flaky = ({ nth }) => (nth === 1 ? status(503) : page("Late"));
    const site = await startSite({ "/ok": page("Fine"), "/flaky": flaky, "/gone": status(404) });
    const job = await a.startBatch([...["/ok", "/flaky", "/gone"].map(site.url), await refusingUrl()]);
    await job.result();

    expect(await job.status()).toMatchObject({ completed: 3, creditsUsed: 2 });
    expect((await b.get(`/v1/jobs/${job.id}`)).body.data.creditsUsed).toBe(2);
    expect(await credits()).toMatchObject({ used: 2, reserved: 0, balance: 8, limit: 10, tier: "monthly" });
  });

  it("is one credit for a cache hit and for a map, and none for a map that fails", async () => {
    const { a, b, credits } = await teamWith({ creditLimit: 10 });
    const site = await startSite(linked({ "/": ["/a", "/b"], "/a": [], "/b": [] }));
    await a.scrape(site.url());
    expect((await b.scrape(site.url())).metadata.cacheState).toBe("hit");
    expect((await a.map(site.url())).links).toHaveLength(3);
    expect((await b.post("/v2/map", { url: await refusingUrl() })).body.success).toBe(false);
    expect(await credits()).toMatchObject({ used: 3, reserved: 0 });
  });
});

describe("a budget", () => {
  it("is not overspent by batches that race through two gateways", async () => {
    const { a, credits, race } = await teamWith({ creditLimit: 10 });
    const site = await heldSite();
    const answers = await race(8, (api, n) => api.post("/v2/batch/scrape", { urls: site.urls(3, `/${n}/`) }));
    expect(statusesOf(answers)).toEqual([200, 200, 200, 402, 402, 402, 402, 402]);
    expect(await credits()).toMatchObject({ used: 0, reserved: 9, balance: 1 });

    site.release();
    await Promise.all(accepted(a, answers).map((job) => job.result()));
    expect(await credits()).toMatchObject({ used: 9, reserved: 0, balance: 1 });
  });

  it("is spent exactly by racing scrapes, and then refuses everything in each dialect's words", async () => {
    const { a, credits, race } = await teamWith({ creditLimit: 5, creditPeriod: "day" });
    const site = await startSite(anyPage);
    const answers = await race(12, (api, n) => api.post("/v2/scrape", { url: site.url(`/${n}`) }));
    expect(statusesOf(answers)).toEqual([...Array(5).fill(200), ...Array(7).fill(402)]);
    const { resetAt, ...spent } = await credits();
    expect(spent).toEqual({ used: 5, reserved: 0, balance: 0, limit: 5, tier: "daily" });

    for (const route of ["/v2/crawl", "/v2/map"]) {
      const answer = await a.post(route, { url: site.url() });
      expect(answer).toMatchObject({ status: 402, body: { code: "INSUFFICIENT_CREDITS" } });
    }
    expect((await a.post("/v1/read", { urls: [site.url("/x"), site.url("/y")] })).body.error).toMatchObject({
      code: "insufficient_credits",
      details: { required: 2, available: 0, resetAt },
    });
    expect(site.pageVisits()).toHaveLength(5);
  });

  it("caps a crawl with a warning, and answers its repeat alike with nothing left", async () => {
    const { a, b, credits } = await teamWith({ creditLimit: 4 });
    const site = await startSite({ "/": page("Home", numbered(20)), "*": anyPage });
    const start = (api) => api.post("/v2/crawl", { url: site.url(), limit: 50 }, { "idempotency-key": "once" });
    const { body } = await start(a);
    expect(body.warning).toContain("lowered to 4 pages");
    expect(await a.job(`/v2/crawl/${body.id}`).result()).toMatchObject({ status: "completed", completed: 4 });

    expect((await start(b)).body).toMatchObject({ id: body.id, warning: body.warning });
    expect(await credits()).toMatchObject({ used: 4, reserved: 0, balance: 0 });
  });

  it("holds credits once for racing repeats, more for an append, and none after a cancel", async () => {
    const { a, b, credits, race } = await teamWith({ creditLimit: 5 });
    const site = await heldSite();
    const repeat = (api) => api.post("/v2/batch/scrape", { urls: site.urls(3) }, { "idempotency-key": "once" });
    const answers = await race(4, repeat);
    expect(statusesOf(answers)).toEqual([200, 200, 200, 200]);
    expect(await credits()).toMatchObject({ reserved: 3 });

    const appendToId = answers[0].body.id;
    expect((await b.post("/v2/batch/scrape", { urls: site.urls(6), appendToId })).status).toBe(402);
    expect((await b.post("/v2/batch/scrape", { urls: site.urls(5), appendToId })).status).toBe(200);
    expect(await credits()).toMatchObject({ reserved: 5, balance: 0 });

    await a.job(`/v2/batch/scrape/${appendToId}`).cancel();
    expect(await credits()).toMatchObject({ used: 0, reserved: 0, balance: 5 });
    site.release();
  });

  it("bounds a retried crawl that finds new links, and refuses a retry with nothing left", async () => {
    const { a, b, credits } = await teamWith({ creditLimit: 6 });
    const routes = { "/": page("Home", ["/down"]), "/down": status(503), "/never": status(503), "*": anyPage };
    const site = await startSite(routes);
    const crawl = await a.startCrawl(site.url(), { limit: 6 });
    const batch = await crawl.result().then(() => a.startBatch(["/x", "/y", "/never"].map(site.url)));
    await batch.result();
    expect(await credits()).toMatchObject({ used: 3, balance: 3 });

    routes["/down"] = { body: page("Back", numbered(10)), headers: { "content-type": "text/html" } };
    expect((await b.post(`/v1/jobs/${crawl.id}/retry`, undefined)).status).toBe(200);
    expect(await crawl.result()).toMatchObject({ status: "completed", completed: 4 });
    expect(await credits()).toMatchObject({ used: 6, reserved: 0 });
    expect((await b.post(`/v1/jobs/${batch.id}/retry`, undefined)).status).toBe(402);
    expect((await batch.status()).status).toBe("completed");
  });
});

describe("the cap on running jobs", () => {
  it("holds against a race, counts reopened jobs, and leaves scrapes and appends alone", async () => {
    const { a, b, race } = await teamWith({ maxRunningJobs: 2 });
    const [site, open] = [await heldSite(), await startSite(anyPage)];
    const ended = await a.startBatch([await refusingUrl()]);
    await ended.result();

    const answers = await race(6, (api, n) => api.post("/v2/batch/scrape", { urls: [site.url(`/${n}`)] }));
    expect(statusesOf(answers)).toEqual([200, 200, 429, 429, 429, 429]);
    const refusal = { status: 429, body: { error: { code: "concurrency_limited", details: { active: 2, max: 2 } } } };
    expect(await a.post("/v1/read", { url: open.url(), maxPages: 2 })).toMatchObject(refusal);
    expect(await b.post(`/v1/jobs/${ended.id}/retry`, undefined)).toMatchObject(refusal);
    const append = async ({ id }) => (await b.post("/v2/batch/scrape", { urls: [open.url()], appendToId: id })).status;
    expect(await append(ended)).toBe(429);

    const [running] = accepted(a, answers);
    expect(await append(running)).toBe(200);
    expect((await a.scrape(open.url())).metadata.statusCode).toBe(200);
    await running.cancel();
    expect(await append(ended)).toBe(200);
    site.release();
  });
});

describe("credit.low", () => {
  it.for([false, true])("goes once to those who want it (zeroDataRetention: %s)", async (zeroDataRetention, test) => {
    const { a, race } = await teamWith({ creditLimit: 21 });
    const [site, receiver] = [await startSite(anyPage), await startReceiver()];
    test.onTestFinished(receiver.close);
    const subscribe = async (event) =>
      (await a.post("/v1/webhooks", { url: receiver.url(`/${event}`), name: event, events: [event] })).body.data.id;
    const [wanting, other] = [await subscribe("credit.low"), await subscribe("job.failed")];
    const logOf = async (id) => (await a.get(`/v1/webhooks/${id}/deliveries`)).body.data;
    const scrape = (api, n) => api.scrape(site.url(`/${n}`), { zeroDataRetention });

    await a.batch(numbered(18).map(site.url));
    expect(await logOf(wanting)).toEqual([]);
    await race(2, scrape);
    const [event] = await receiver.waitFor("low");
    expect(event.headers["x-reader-event"]).toBe("credit.low");
    expect(event.body).toMatchObject({ event: "credit.low", limit: 21, balance: 21 - event.body.used });
    expect([19, 20]).toContain(event.body.used);

    await scrape(a, 2);
    expect(await logOf(wanting)).toHaveLength(1);
    expect(await logOf(other)).toEqual([]);
  });

  it("goes again after the limit is raised, and not after it is set to the same", async (test) => {
    const { id, a } = await teamWith({ creditLimit: 1 });
    const [site, receiver] = [await startSite(anyPage), await startReceiver()];
    test.onTestFinished(receiver.close);
    await a.post("/v1/webhooks", { url: receiver.url(), name: "low", events: ["credit.low"] });
    await a.scrape(site.url("/1"));
    await receiver.waitFor("low");
    const setLimit = (creditLimit) => cluster.api.request("PATCH", `/admin/teams/${id}`, { creditLimit });

    await setLimit(1);
    const [team] = await query(cluster.databaseUrl, `select credit_low_at from teams where id = '${id}'`);
    expect(team.credit_low_at).not.toBeNull();
    await setLimit(2);
    await a.scrape(site.url("/2"));
    await receiver.waitFor("low", 2);
    expect(receiver.attempts.map(({ body }) => body.limit)).toEqual([1, 2]);
  });
});

it("starts a new period with the whole budget and a new warning, and keeps the old one's history", async (test) => {
  const { id, a, b, credits } = await teamWith({ creditLimit: 2, creditPeriod: "day" });
  const [site, receiver] = [await startSite(anyPage), await startReceiver()];
  const database = new pg.Client(cluster.databaseUrl);
  await database.connect();
  test.onTestFinished(async () => void (await Promise.all([receiver.close(), database.end()])));
  await a.post("/v1/webhooks", { url: receiver.url(), name: "low", events: ["credit.low"] });
  await a.batch(numbered(2).map(site.url));
  await receiver.waitFor("low");

  await database.query("update credit_usage set day = day - 1 where team_id = $1", [id]);
  await database.query("update teams set credit_low_at = credit_low_at - interval '24 hours' where id = $1", [id]);
  expect(await credits()).toMatchObject({ used: 0, balance: 2 });
  await b.batch(numbered(2).map(site.url));
  await receiver.waitFor("low", 2);

  const { periods } = (await a.get("/v2/team/credit-usage/historical")).body;
  expect(periods).toMatchObject([{ creditsUsed: 2, endDate: periods[1].startDate }, { creditsUsed: 2 }]);
});
