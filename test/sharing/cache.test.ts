import { randomBytes } from "node:crypto";
import { describe, expect, it } from "vitest";
import { query } from "../support/services.ts";
import { anyPage, inTurn, linked, page, redirect, robots, slow, startSite, status } from "../support/site.ts";
import { ownCluster, sharedCluster } from "../support/suite.ts";
import { sleep, until } from "../support/wait.ts";

const cluster = await sharedCluster();
const { api } = cluster;
const { api: other } = await cluster.addGateway();

const stateOf = async (url, options = {}, through = api) => (await through.scrape(url, options)).metadata.cacheState;
const noise = (bytes) => `<h1>Noise</h1><p>${randomBytes(bytes).toString("base64").replace(/.{8}/g, "$& ")}</p>`;
const count = async ({ databaseUrl }, table) =>
  Number((await query(databaseUrl, `select count(*) from ${table}`))[0].count);

describe("a page that was scraped before", () => {
  it("comes from the cache through any gateway, as a result of the new request", async () => {
    const site = await startSite(anyPage);
    const first = await api.scrape(site.url("/a?b=1&a=2"));
    const url = site.url("/a?utm_source=mail&a=2&b=1&fbclid=x#top");
    const second = await other.scrape(url);

    expect(first.metadata.cacheState).toBe("miss");
    expect(second.markdown).toBe(first.markdown);
    expect(second.metadata).toMatchObject({ cacheState: "hit", sourceURL: url, title: first.metadata.title });
    expect(Date.parse(second.metadata.cachedAt)).toBeLessThanOrEqual(Date.now());
    expect(second.metadata.scrapeId).not.toBe(first.metadata.scrapeId);
    expect((await other.batch([url])).documents[0].metadata.cacheState).toBe("hit");
    expect(site.visits).toHaveLength(1);
  });

  it("is fetched again for another path case, parameter or option", async () => {
    const site = await startSite(anyPage);
    await api.scrape(site.url("/a?page=1"));
    for (const path of ["/A?page=1", "/a?page=2", "/a"]) expect(await stateOf(site.url(path))).toBe("miss");
    for (const options of [{ onlyMainContent: false }, { formats: ["html"] }, { location: { country: "DE" } }]) {
      expect(await stateOf(site.url("/a?page=1"), options)).toBe("miss");
    }
    expect(await stateOf(site.url("/a?page=1"), { timeout: 9_000 })).toBe("hit");
  });

  it("obeys maxAge, storeInCache, v1's default and Reader's cache", async () => {
    const site = await startSite({ "/": (visit) => page(`Version ${visit.nth}`) });
    const titleOf = async (options) => (await api.scrape(site.url(), options)).metadata.title;
    const read = async (options) => (await other.post("/v1/read", { url: site.url(), ...options })).body.data.metadata;

    expect(await titleOf({ storeInCache: false })).toBe("Version 1");
    expect([await titleOf(), await titleOf()]).toEqual(["Version 2", "Version 2"]);
    expect([await titleOf({ maxAge: 0 }), await titleOf()]).toEqual(["Version 3", "Version 3"]);
    await sleep(30);
    expect(await titleOf({ maxAge: 10 })).toBe("Version 4");
    expect((await api.post("/v1/scrape", { url: site.url() })).body.data.metadata.title).toBe("Version 5");
    expect(await read()).toMatchObject({ title: "Version 5", cached: true });
    expect(await read({ cache: false })).toMatchObject({ title: "Version 6", cached: false });
  });

  it("keeps where its redirect led", async () => {
    const site = await startSite({ "/old": redirect("/new"), "/new": page("New") });
    await api.scrape(site.url("/old"));
    expect((await other.scrape(site.url("/old"))).metadata).toMatchObject({ cacheState: "hit", url: site.url("/new") });
  });

  it("is served while its domain has asked for a pause", async () => {
    const site = await startSite({ "/": page("Home"), "/busy": status(429, { "retry-after": "600" }) });
    await api.scrape(site.url());
    await api.scrape(site.url("/busy"));
    expect(await stateOf(site.url())).toBe("hit");
  });
});

it.each([
  ["an error page", status(404), {}],
  ["a block", "<title>Just a moment...</title><p>Checking your browser before accessing the site.</p>", {}],
  ["a request with headers", page("Mine"), { headers: { Authorization: "Bearer mine" } }],
  ["a request that retains nothing", page("Mine"), { zeroDataRetention: true }],
])("never caches %s", async (_, first, options) => {
  const site = await startSite({ "/": inTurn(first, page("Public")) });
  await api.scrape(site.url(), options);
  expect((await other.scrape(site.url())).metadata).toMatchObject({ title: "Public", cacheState: "miss" });
});

it("does not answer a request with headers or a login from the cache", async () => {
  const site = await startSite(anyPage);
  await api.scrape(site.url());
  await api.scrape(site.url(), { headers: { Cookie: "a=1" } });
  await api.scrape(site.url().replace("//", "//me:secret@"));
  expect(site.visits).toHaveLength(3);
});

describe.each([
  ["etag", "if-none-match", '"v1"'],
  ["last-modified", "if-modified-since", "Wed, 01 Jul 2026 10:00:00 GMT"],
])("a stale entry with %s", (name, condition, value) => {
  it("is revalidated, and replaced when the page has changed", async () => {
    const first = { headers: { [name]: value }, body: page("Old") };
    const site = await startSite({ "/": inTurn(first, { status: 304 }, page("New")) });
    const staleScrape = () => sleep(20).then(() => other.scrape(site.url(), { maxAge: 1 }));
    await api.scrape(site.url());

    const askedAt = Date.now();
    const { metadata } = await staleScrape();
    expect(metadata).toMatchObject({ title: "Old", statusCode: 200, cacheState: "hit" });
    expect(Date.parse(metadata.cachedAt)).toBeGreaterThanOrEqual(askedAt);
    expect(site.visits[1].headers[condition]).toBe(value);
    expect((await staleScrape()).metadata).toMatchObject({ title: "New", cacheState: "miss" });
  });

  it("is not taken for the page that it now redirects to", async () => {
    const site = await startSite({
      "/": inTurn({ headers: { [name]: value }, body: page("Old") }, redirect("/other")),
      "/other": ({ headers }) => (headers[condition] ? { status: 304 } : page("Other")),
    });
    await api.scrape(site.url());
    await sleep(20);
    expect((await api.scrape(site.url(), { maxAge: 1 })).metadata.title).toBe("Other");
  });
});

it("makes one fetch for simultaneous requests through two gateways and two fetchers", async () => {
  await cluster.startWorker("fetcher");
  const site = await startSite({ "/": slow(300, page("Home")) });
  const scrapes = Array.from({ length: 10 }, (_, index) => stateOf(site.url(), {}, index % 2 ? api : other));
  const [states, batch] = await Promise.all([Promise.all(scrapes), api.batch([site.url(), site.url("/?utm_id=1")])]);
  const all = [...states, ...batch.documents.map(({ metadata }) => metadata.cacheState)];
  expect(all.sort()).toEqual([...Array(11).fill("hit"), "miss"]);
  expect(site.visits).toHaveLength(1);
});

it("repeats a crawl from the cache, under the new crawl's filters and robots.txt", async () => {
  const routes = linked({
    "/": ["/a", "/b", "/c", "/old"],
    "/a": ["/a/1"],
    "/a/1": [],
    "/b": [],
    "/c": [],
    "/b/new": [],
  });
  routes["/old"] = redirect("/b/new");
  const site = await startSite(routes);
  expect((await api.crawl(site.url())).paths).toEqual(["/", "/a", "/a/1", "/b", "/b/new", "/c"]);
  const before = site.pageVisits().length;

  routes["/robots.txt"] = robots("User-agent: *", "Disallow: /c");
  expect((await other.crawl(site.url(), { excludePaths: ["^/b"] })).paths).toEqual(["/", "/a", "/a/1"]);
  expect(site.pagePaths().slice(before)).toEqual(["/old"]);
});

it("lets a crawl go on from a page that only a scrape has cached", async () => {
  const site = await startSite(linked({ "/": ["/a"], "/a": [] }));
  await api.scrape(site.url());
  expect((await api.crawl(site.url())).paths).toEqual(["/", "/a"]);
});

describe("storage", () => {
  it("holds one body for all its results and entries, until the last of them goes", async (test) => {
    const own = await ownCluster(test);
    const body = noise(20_000);
    const site = await startSite(() => body);
    const job = await own.api.startBatch([site.url("/a"), site.url("/b")]);
    await job.result();
    await own.api.scrape(site.url("/a"));
    await own.api.scrape(site.url("/a"), { maxAge: 0 });
    expect(await query(own.databaseUrl, "select holders from bodies")).toEqual([{ holders: 6 }]);
    expect(await query(own.databaseUrl, "select from results where length(document) > 1000")).toEqual([]);

    expect((await own.api.get(`/admin/cache/check?url=${site.url("/a")}`)).body.data).toMatchObject({
      cached: true,
      entries: [{ hits: 1 }],
    });
    expect((await own.api.request("DELETE", `/admin/cache?url=${site.url("/a")}`)).body.data).toEqual({ removed: 1 });
    expect((await own.api.get("/admin/cache/stats")).body.data).toMatchObject({ entries: 1, hits: 0 });
    expect((await own.api.request("DELETE", `/admin/cache?teamId=${crypto.randomUUID()}`)).status).toBe(404);
    expect((await own.api.request("DELETE", "/admin/cache")).body.data).toEqual({ removed: 1 });
    expect((await job.documents()).map(({ markdown }) => markdown.length > 20_000)).toEqual([true, true]);

    await query(own.databaseUrl, "update jobs set ended_at = now() - interval '1 year'");
    await until("the body to go", async () => (await count(own, "bodies")) === 0);
  });

  it("evicts what is too old, and then the least recently used", async (test) => {
    const own = await ownCluster(test, { LONGLINE_CACHE_MEGABYTES: "0.1" }, { workers: ["fetcher"] });
    const site = await startSite(({ path }) => (path === "/ancient" ? page("Ancient") : noise(35_000)));
    await own.api.scrape(site.url("/ancient"));
    await query(
      own.databaseUrl,
      "update cache_entries set fetched_at = now() - interval '8 days', used_at = now() + interval '1 day'",
    );
    for (const path of ["/a", "/b", "/c", "/a"]) await own.api.scrape(site.url(path));

    await own.startWorker("courier");
    await until("eviction", async () => (await count(own, "cache_entries")) === 2);
    const isCached = async (path) => (await own.api.get(`/admin/cache/check?url=${site.url(path)}`)).body.data.cached;
    expect(await Promise.all(["/a", "/b", "/c"].map(isCached))).toEqual([true, false, true]);
  });
});
