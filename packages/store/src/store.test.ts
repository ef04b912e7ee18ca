import { randomUUID } from "node:crypto";
import { DEFAULT_CRAWL_OPTIONS, DEFAULT_SCRAPE_OPTIONS, FIRST_TEAM_ID } from "@longline/core";
import { afterAll, describe, expect, it } from "vitest";
import { createServices, query } from "../../../test/support/services.ts";
import { until } from "../../../test/support/wait.ts";
import { hashKey, openStore, packDocument } from "./index.ts";

const BATCH = { isScrape: false };
const services = await createServices();
const open = (leaseMs) => openStore({ url: services.databaseUrl, poolSize: 4, leaseMs });
const store = await open(60_000);
const forgetful = await open(1);
afterAll(async () => {
  await Promise.all([store.close(), forgetful.close()]);
  await services.close();
});

function pageAt(address, rest = {}) {
  const url = new URL(address, "http://a.test");
  return {
    key: hashKey(url.href),
    url: url.href,
    domain: url.hostname,
    role: "page",
    depth: 0,
    state: "open",
    ...rest,
  };
}

function create(pages, crawl = null, kind = crawl ? "crawl" : "batch") {
  const spec = { url: null, scrape: DEFAULT_SCRAPE_OPTIONS, crawl, maxConcurrency: null };
  return store.jobs.createJob({ id: randomUUID(), teamId: FIRST_TEAM_ID, kind, dialect: "firecrawl-v2", spec, pages });
}

async function done(page, rest = {}) {
  const document = await packDocument({
    markdown: page.url,
    metadata: { scrapeId: randomUUID(), statusCode: 200, creditsUsed: 1 },
  });
  return { page, verdict: { kind: "document", document }, ...rest };
}

const upTo = (pages, [work]) => ({ ...work, lanes: work.lanes.map(({ domain }) => ({ domain, pages })) });
const pathsOf = (pages) => pages.map((page) => new URL(page.url).pathname);

describe("a lease", () => {
  it("gives each page to one of many racing workers", async () => {
    const { ready } = await create(Array.from({ length: 40 }, (_, index) => pageAt(`/${index}`)));
    const leases = await Promise.all(Array.from({ length: 10 }, () => store.pagesOf(BATCH).leasePages(upTo(5, ready))));
    expect(leases.flat()).toHaveLength(40);
    expect(new Set(pathsOf(leases.flat())).size).toBe(40);
  });

  it("that ran out passes to another worker, and the first can no longer store the page", async () => {
    const { id, ready } = await create([pageAt("/a"), pageAt("/b")]);
    const [stale] = await forgetful.pagesOf(BATCH).leasePages(upTo(1, ready));
    await until(
      "the lease to run out",
      async () => (await forgetful.pagesOf(BATCH).leasePages(upTo(2, ready))).length === 2,
    );
    const fresh = await until("a new lease", async () => (await store.pagesOf(BATCH).leasePages(upTo(1, ready)))[0]);
    expect(fresh.key).toBe(stale.key);

    expect((await store.pagesOf(BATCH).commitVisits(id, [await done(stale)])).stored).toEqual([]);
    expect((await store.pagesOf(BATCH).commitVisits(id, [await done(fresh)])).stored).toHaveLength(1);
    expect((await store.pagesOf(BATCH).commitVisits(id, [await done(fresh)])).stored).toEqual([]);
    expect(await store.jobs.readJob(id)).toMatchObject({ documents: 1, openPages: 1, status: "running" });
  });

  it("counts an isolated run as a crash only while it is the page's latest", async () => {
    const { ready } = await create([pageAt("/a")]);
    const lease = () => until("a lease", async () => (await forgetful.pagesOf(BATCH).leasePages(upTo(1, ready)))[0]);
    const [stale, fresh] = [await lease(), await lease()];
    await store.frontier.beginIsolatedRun(stale);
    await store.frontier.beginIsolatedRun(fresh);
    // One for the isolated run, and one for the lease that ran out.
    expect((await lease()).crashes).toBe(fresh.crashes + 2);
  });

  it("is not given, nor honoured, once the job is cancelled", async () => {
    const { id, ready } = await create([pageAt("/a"), pageAt("/b")]);
    const [page] = await store.pagesOf(BATCH).leasePages(upTo(1, ready));
    await store.jobs.stopJob(id);
    expect(await store.pagesOf(BATCH).leasePages(upTo(1, ready))).toEqual([]);
    await store.pagesOf(BATCH).commitVisits(id, [await done(page)]);
    expect(await store.jobs.readJob(id)).toMatchObject({ documents: 0, status: "cancelled" });
  });
});

describe("a job's lanes", () => {
  const ALL = { after: "", through: null };
  const overThreeDomains = () =>
    create([
      ...["a", "b"].map((name) => pageAt(`http://${name}.test/`)),
      ...Array.from({ length: 9 }, (_, index) => pageAt(`http://c.test/${index}`)),
    ]);
  const domainsOf = (lanes) => lanes.map(({ domain }) => domain);

  it("are its domains with ready pages, a range at a time", async () => {
    const [work] = (await overThreeDomains()).ready;
    expect(await store.frontier.findLanes(work, ALL, 10)).toEqual([
      { domain: "a.test", pages: 1 },
      { domain: "b.test", pages: 1 },
      { domain: "c.test", pages: Infinity },
    ]);
    expect(domainsOf(await store.frontier.findLanes(work, ALL, 2))).toEqual(["a.test", "b.test"]);
    expect(domainsOf(await store.frontier.findLanes(work, { after: "a.test", through: "b.test" }, 10))).toEqual([
      "b.test",
    ]);
    expect(await store.frontier.findLanes({ ...work, engine: "browser" }, ALL, 10)).toEqual([]);
  });

  it("leave out pages that are leased or backing off, and all of a job that has ended", async () => {
    const { id, ready } = await overThreeDomains();
    const [first] = await store.pagesOf(BATCH).leasePages(upTo(1, ready));
    await store
      .pagesOf(BATCH)
      .commitVisits(id, [{ page: first, verdict: { kind: "again", delayMs: 60_000, failed: true } }]);
    expect(domainsOf(await store.frontier.findLanes(ready[0], ALL, 10))).toEqual(["c.test"]);
    await store.jobs.stopJob(id);
    expect(await store.frontier.findLanes(ready[0], ALL, 10)).toEqual([]);
  });

  it("are found by upkeep unless a worker serves the job", async () => {
    const { id, ready } = await overThreeDomains();
    const found = async (served) =>
      (await store.recovery.findReadyWork("http", served)).filter(({ jobId }) => jobId === id);
    expect(await found([])).toEqual([{ ...ready[0], lanes: await store.frontier.findLanes(ready[0], ALL, 10) }]);
    expect(await found([id])).toEqual([]);
    await store.pagesOf(BATCH).leasePages(upTo(9, ready));
    expect(await found([])).toEqual([]);
  });
});

describe("a crawl's frontier", () => {
  it("holds a level back until every shorter way to its pages is known", async () => {
    const link = (path, depth) => pageAt(path, { depth, state: "held" });
    const { id, ready } = await create([pageAt("/", { role: "start" })], DEFAULT_CRAWL_OPTIONS);
    const lease = () => store.pagesOf(BATCH).leasePages(upTo(10, ready));
    const finish = async (page, found) =>
      store.pagesOf(BATCH).commitVisits(id, [await done(page, { found, landedUrl: page.url })]);

    await finish((await lease())[0], [link("/quick", 1), link("/slow", 1)]);
    const [quick, slow] = await lease();
    await finish(quick, [link("/second", 2)]);
    await finish((await lease())[0], [link("/both", 3)]);
    expect(await lease()).toEqual([]);

    await finish(slow, [link("/both", 2)]);
    expect(await lease()).toMatchObject([{ url: "http://a.test/both", depth: 2 }]);
  });
});

describe("a crawl with a stuck page", () => {
  it("opens the levels that waited for it", async () => {
    const link = (path, depth) => pageAt(path, { depth, state: "held" });
    const { id, ready } = await create([pageAt("/", { role: "start" })], DEFAULT_CRAWL_OPTIONS);
    const lease = () => store.pagesOf(BATCH).leasePages(upTo(10, ready));
    const finish = async (page, found) =>
      store.pagesOf(BATCH).commitVisits(id, [await done(page, { found, landedUrl: page.url })]);
    await finish((await lease())[0], [link("/quick", 1), link("/silent", 1)]);
    const [quick, silent] = await lease();
    await finish(quick, [link("/second", 2)]);
    await finish((await lease())[0], [link("/third", 3)]);

    expect(await store.frontier.markStuck(id, [silent.key])).toMatchObject([
      { lanes: [{ domain: "a.test", pages: 1 }] },
    ]);
    expect(pathsOf(await lease())).toEqual(["/third"]);
  });
});

describe("the URLs that a crawl left out", () => {
  it("are deleted if their job has gone without them", async () => {
    const { id } = await create([pageAt("/", { role: "start" })], DEFAULT_CRAWL_OPTIONS);
    const owners = [id, randomUUID(), randomUUID()].map((owner) => `('${owner}'::uuid)`).join();
    await query(
      services.databaseUrl,
      `insert into skipped_urls (job_id, key, reason)
       select id, gen_random_uuid(), 'scope' from (values ${owners}) as owners (id), generate_series(1, 2)`,
    );

    await store.cleanup.deleteStrayRows();

    expect(await query(services.databaseUrl, "select job_id from skipped_urls where reason = 'scope'")).toEqual([
      { job_id: id },
      { job_id: id },
    ]);
  });
});

describe("pages that wait for a browser", () => {
  it("go back to plain HTTP, unless a renderer has leased them", async () => {
    const { id, ready } = await create([pageAt("/leased"), pageAt("/waiting")]);
    const pages = store.pagesOf(BATCH);
    const verdict = { kind: "again", delayMs: 0, failed: false, engine: "browser" };
    const sent = await pages.commitVisits(
      id,
      (await pages.leasePages(upTo(2, ready))).map((page) => ({ page, verdict })),
    );
    await pages.leasePages(upTo(1, sent.ready));

    const back = await store.recovery.takeBackFromBrowser(id);
    expect(back).toMatchObject([{ engine: "http", lanes: [{ domain: "a.test", pages: 1 }] }]);
    expect(pathsOf(await pages.leasePages(upTo(2, back)))).toEqual(["/waiting"]);
    expect(await store.recovery.takeBackFromBrowser(id)).toEqual([]);
  });
});

describe("a map", () => {
  async function mapThatFinds(found, limit) {
    const { id, ready } = await create([pageAt("/", { role: "start" })], { ...DEFAULT_CRAWL_OPTIONS, limit }, "map");
    const [page] = await store.pagesOf(BATCH).leasePages(upTo(1, ready));
    const verdict = { kind: "visited", link: { url: page.url } };
    await store.pagesOf(BATCH).commitVisits(id, [{ page, verdict, found, landedUrl: page.url }]);
    return id;
  }
  const statesOf = async (id) =>
    (await query(services.databaseUrl, `select state from pages where job_id = '${id}' order by ordinal`)).map(
      ({ state }) => state,
    );
  const link = (path, depth) => pageAt(path, { depth, state: "held" });

  it("that stops following links lists those it has not visited", async () => {
    const id = await mapThatFinds([link("/open", 1), link("/held", 5)], 10);
    expect(await statesOf(id)).toEqual(["done", "open", "held"]);
    await store.jobs.stopFollowingLinks(id);
    expect(await statesOf(id)).toEqual(["done", "listed", "listed"]);
    expect(pathsOf(await store.jobs.mapLinks(id))).toEqual(["/", "/open", "/held"]);
    expect(await store.jobs.readJob(id)).toMatchObject({ status: "completed" });
  });

  it("that has no room for a link skips its unread sitemaps", async () => {
    const id = await mapThatFinds([pageAt("/sitemap.xml", { role: "sitemap" }), link("/a", 1), link("/b", 1)], 2);
    expect(await statesOf(id)).toEqual(["done", "skipped", "open"]);
    expect(await store.jobs.readJob(id)).toMatchObject({ status: "completed" });
  });

  it("that is just full reads on, to learn whether it is whole", async () => {
    const id = await mapThatFinds([pageAt("/sitemap.xml", { role: "sitemap" }), link("/a", 1)], 2);
    expect(await statesOf(id)).toEqual(["done", "open", "open"]);
    expect(await store.jobs.readJob(id)).toMatchObject({ status: "running" });
  });
});

describe("a subscription that is activated", () => {
  it("gets the end of a job that is already running", async () => {
    const fields = {
      name: "a",
      url: "http://a.test/hook",
      events: ["cancelled"],
      secret: "",
      headers: {},
      active: false,
    };
    const subscription = await store.webhooks.createSubscription(FIRST_TEAM_ID, fields);
    const { id } = await create([pageAt("/a")]);
    await store.webhooks.updateSubscription(FIRST_TEAM_ID, subscription.id, { active: true });
    await store.jobs.stopJob(id);
    const log = await store.webhooks.readDeliveries(FIRST_TEAM_ID, { jobId: id, limit: 10 });
    await store.webhooks.deleteSubscription(FIRST_TEAM_ID, subscription.id);
    expect(log).toMatchObject([{ event: "cancelled", subscriptionId: subscription.id }]);
  });
});

describe("an expired job that is too large to delete in one step", () => {
  it("is not found after the first step, and is gone after the next", async () => {
    const { id } = await create(Array.from({ length: 2_001 }, (_, index) => pageAt(`/${index}`)));
    await store.jobs.stopJob(id);
    await query(services.databaseUrl, `update jobs set ended_at = now() - interval '2 hours' where id = '${id}'`);
    const rows = () => query(services.databaseUrl, `select purging from jobs where id = '${id}'`);

    await store.cleanup.deleteExpiredJobs(3_600_000);
    expect(await store.jobs.readJob(id)).toBeUndefined();
    expect(await rows()).toEqual([{ purging: true }]);
    await store.cleanup.deleteExpiredJobs(3_600_000);
    expect(await rows()).toEqual([]);
  });
});

describe("a store whose Postgres is away", () => {
  it("says so with a code", async () => {
    const opening = openStore({
      url: "postgres://nobody@/none?host=/nonexistent",
      poolSize: 1,
      leaseMs: 1,
    });
    await expect(opening).rejects.toMatchObject({ code: "unavailable" });
  });
});
