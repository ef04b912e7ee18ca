import { randomUUID } from "node:crypto";
import { DEFAULT_CRAWL_OPTIONS, DEFAULT_SCRAPE_OPTIONS, FIRST_TEAM_ID } from "@longline/core";
import { afterAll, describe, expect, it } from "vitest";
import { createServices } from "../../../test/support/services.ts";
import { until } from "../../../test/support/wait.ts";
import { hashKey, openStore, packDocument } from "./index.ts";

const services = await createServices();
const open = (leaseMs) => openStore({ url: services.databaseUrl, poolSize: 4, laneWindow: 2, leaseMs });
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

function create(pages, crawl = null) {
  const spec = { url: null, scrape: DEFAULT_SCRAPE_OPTIONS, crawl, maxConcurrency: null };
  const kind = crawl ? "crawl" : "batch";
  return store.createJob({ id: randomUUID(), teamId: FIRST_TEAM_ID, kind, dialect: "firecrawl-v2", spec, pages });
}

async function done(page, rest = {}) {
  const document = await packDocument({
    markdown: page.url,
    metadata: { scrapeId: randomUUID(), statusCode: 200, creditsUsed: 1 },
  });
  return { page, verdict: { kind: "document", document }, ...rest };
}

const pathsOf = (pages) => pages.map((page) => new URL(page.url).pathname);

describe("a lease", () => {
  it("gives each page to one of many racing workers", async () => {
    const { calls } = await create(Array.from({ length: 40 }, (_, index) => pageAt(`/${index}`)));
    const hands = await Promise.all(Array.from({ length: 10 }, () => store.leasePages(calls[0].lane, 5)));
    expect(hands.flat()).toHaveLength(40);
    expect(new Set(pathsOf(hands.flat())).size).toBe(40);
  });

  it("that ran out passes to another worker, and the first can no longer store the page", async () => {
    const { id, calls } = await create([pageAt("/a"), pageAt("/b")]);
    const [stale] = await forgetful.leasePages(calls[0].lane, 1);
    await until("the lease to run out", async () => (await forgetful.leasePages(calls[0].lane, 2)).length === 2);
    const fresh = await until("a new lease", async () => (await store.leasePages(calls[0].lane, 1))[0]);
    expect(fresh.key).toBe(stale.key);

    expect((await store.commitOutcomes(id, [await done(stale)])).stored).toEqual([]);
    expect((await store.commitOutcomes(id, [await done(fresh)])).stored).toHaveLength(1);
    expect((await store.commitOutcomes(id, [await done(fresh)])).stored).toEqual([]);
    expect(await store.readJob(id)).toMatchObject({ documents: 1, openPages: 1, status: "running" });
  });

  it("is not given, nor honoured, once the job is cancelled", async () => {
    const { id, calls } = await create([pageAt("/a"), pageAt("/b")]);
    const [page] = await store.leasePages(calls[0].lane, 1);
    await store.stopJob(id);
    expect(await store.leasePages(calls[0].lane, 1)).toEqual([]);
    await store.commitOutcomes(id, [await done(page)]);
    expect(await store.readJob(id)).toMatchObject({ documents: 0, status: "cancelled" });
  });
});

describe("a job's window", () => {
  const overThreeDomains = () => create(["a", "b", "c"].map((name) => pageAt(`http://${name}.test/`)));

  it("takes in the next lane when one drains", async () => {
    const { id, calls } = await overThreeDomains();
    expect(calls).toHaveLength(2);
    const [page] = await store.leasePages(calls[0].lane, 1);
    const next = (await store.commitOutcomes(id, [await done(page)])).calls;
    expect([...calls, ...next].map(({ lane }) => lane.domain).sort()).toEqual(["a.test", "b.test", "c.test"]);
  });

  it("gives a paused lane's place to another", async () => {
    const { calls } = await overThreeDomains();
    const next = await store.parkLane(calls[0].lane, 3_600_000);
    expect([...calls, ...next].map(({ lane }) => lane.domain).sort()).toEqual(["a.test", "b.test", "c.test"]);
  });
});

describe("a crawl's frontier", () => {
  it("holds a level back until every shorter way to its pages is known", async () => {
    const link = (path, depth) => pageAt(path, { depth, state: "held" });
    const { id, calls } = await create([pageAt("/", { role: "start" })], DEFAULT_CRAWL_OPTIONS);
    const lease = () => store.leasePages(calls[0].lane, 10);
    const finish = async (page, found) => store.commitOutcomes(id, [await done(page, { found, landedUrl: page.url })]);

    await finish((await lease())[0], [link("/quick", 1), link("/slow", 1)]);
    const [quick, slow] = await lease();
    await finish(quick, [link("/second", 2)]);
    await finish((await lease())[0], [link("/both", 3)]);
    expect(await lease()).toEqual([]);

    await finish(slow, [link("/both", 2)]);
    expect(await lease()).toMatchObject([{ url: "http://a.test/both", depth: 2 }]);
  });
});

describe("a store whose Postgres is away", () => {
  it("says so with a code", async () => {
    const opening = openStore({
      url: "postgres://nobody@/none?host=/nonexistent",
      poolSize: 1,
      laneWindow: 1,
      leaseMs: 1,
    });
    await expect(opening).rejects.toMatchObject({ code: "unavailable" });
  });
});
