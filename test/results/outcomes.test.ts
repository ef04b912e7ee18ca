import { hash } from "node:crypto";
import { describe, expect, it } from "vitest";
import { query } from "../support/services.ts";
import { anyPage, gate, inTurn, numbered, page, redirect, startSite, status } from "../support/site.ts";
import { ownCluster, sharedCluster } from "../support/suite.ts";
import { LOOPBACK_RECEIVERS, ownReceiver } from "../webhooks/support.ts";
import { counts, MIXED, mixedRoutes, outcomeNamedIn, retry, rowsOf, urlsOf } from "./support.ts";

const cluster = await sharedCluster({ ...LOOPBACK_RECEIVERS, LONGLINE_FETCH_ATTEMPTS: "1" });
const { api } = cluster;

async function mixedBatch(options = {}, on = api) {
  const routes = mixedRoutes();
  const site = await startSite(routes);
  const job = await on.startBatch(Object.keys(routes).map(site.url), options);
  return { routes, site, job, result: await job.result() };
}

describe.concurrent("a job's outcomes", () => {
  it("are on every URL, and are counted in both dialects and both final events", async (test) => {
    const receiver = await ownReceiver(test);
    const { job, result, routes, site } = await mixedBatch({ webhook: receiver.url() });

    for (const { metadata } of [...result.documents, ...result.errors]) {
      expect(metadata.outcome).toBe(outcomeNamedIn(metadata.sourceURL));
    }
    expect(await job.status()).toMatchObject({ total: 6, completed: 6, outcomes: MIXED });
    expect((await api.get(`/v1/jobs/${job.id}`)).body.data).toMatchObject({ total: 7, completed: 7, outcomes: MIXED });
    expect((await receiver.waitFor("completed"))[0].body.outcomes).toEqual(MIXED);
    expect(receiver.accepted("page").find(({ body }) => !body.success).body).toMatchObject({
      code: "SCRAPE_SITE_ERROR",
      data: [{ metadata: { outcome: "failed", code: "SCRAPE_SITE_ERROR" } }],
    });

    const readerReceiver = await ownReceiver(test);
    const webhook = { url: readerReceiver.url(), events: ["job.page", "job.completed"] };
    await api.post("/v1/read", { urls: Object.keys(routes).map(site.url), webhook });
    expect((await readerReceiver.waitFor("completed"))[0].body.outcomes).toEqual(MIXED);
    expect(readerReceiver.accepted("page").flatMap(({ body }) => body.code ?? [])).toEqual(["too_many_redirects"]);
  });

  it("never call an error page ok", async () => {
    const site = await startSite({ "/gone": status(404) });
    expect((await api.scrape(site.url("/gone"))).metadata).toMatchObject({
      outcome: "httpError",
      quality: "httpError",
    });
  });

  it("come with the bytes that were downloaded, and the cache's hits", async () => {
    const site = await startSite(anyPage);
    const urls = numbered(3).map(site.url);
    const [first, second] = [await api.startBatch(urls.slice(0, 2)), () => api.startBatch(urls)];
    await first.result();
    const again = await second();
    await again.result();
    const pageBytes = Buffer.byteLength(page("/p/0"));
    expect(await first.status()).toMatchObject({ bytes: 2 * pageBytes, cacheHits: 0, browserSeconds: 0 });
    expect(await again.status()).toMatchObject({ bytes: pageBytes, cacheHits: 2 });
  });

  it("are given to the results of an earlier release when the job is read", async () => {
    const { job } = await mixedBatch();
    await query(
      cluster.databaseUrl,
      `with stripped as (update results set outcome = null where job_id = '${job.id}')
        update jobs set outcomes = '{}' where id = '${job.id}'`,
    );
    expect((await job.status()).outcomes).toEqual(MIXED);
    expect(await rowsOf(api, job.id, "?outcome=blocked")).toHaveLength(2);
  });
});

describe.concurrent("a document", () => {
  it("has the hash of its Markdown whatever its formats, and a cache hit has the time of the fetch", async () => {
    const tags = ["outcome", "content_hash", "customId"].map((name) => `<meta name="${name}" content="forged">`);
    const site = await startSite({ "/": page("Café\0").replace("</head>", `${tags.join("")}</head>`) });
    const fresh = await api.scrape(site.url());
    const hit = await api.scrape(site.url());
    const links = await api.scrape(site.url(), { formats: ["links"] });

    expect(fresh.metadata.contentHash).toBe(hash("sha256", fresh.markdown));
    expect(JSON.stringify(fresh.metadata)).not.toContain("forged");
    expect(hit.metadata).toMatchObject({ contentHash: fresh.metadata.contentHash, fetchedAt: hit.metadata.cachedAt });
    expect(Date.parse(fresh.metadata.fetchedAt)).toBeGreaterThanOrEqual(site.visits[0].atMs);
    expect(links.markdown).toBeUndefined();
    expect(links.metadata.contentHash).toBe(fresh.metadata.contentHash);
  });
});

describe.concurrent("a retry", () => {
  it("fetches only the outcomes that it names, past the cache, and moves the counts", async () => {
    const { job, routes, site } = await mixedBatch();
    for (const path of Object.keys(routes)) routes[path] = page("Mended");

    expect((await retry(api, job.id, ["blocked", "lowQuality"])).body.data.retrying).toBe(3);
    await job.result();
    expect((await job.status()).outcomes).toEqual(counts({ ok: 4, httpError: 2, failed: 1 }));
    expect([site.hits("/lowQuality"), site.hits("/httpError/404"), site.hits("/ok")]).toEqual([2, 1, 1]);

    await retry(api, job.id, ["httpError", "failed"]);
    expect(await job.result()).toMatchObject({ total: 7, completed: 7, errors: [] });
    expect((await job.status()).outcomes).toEqual(counts({ ok: 7 }));
    expect((await retry(api, job.id, ["blocked"])).body.error.message).toContain("no URLs with the outcome blocked");
  });

  it("keeps a document when the page now gives none, and releases the body of one that it replaces", async (test) => {
    const own = await ownCluster(test);
    const site = await startSite({
      "/a": inTurn(status(404), redirect("/a")),
      "/b": inTurn("<html></html>", page("B")),
    });
    const job = await own.api.startBatch([site.url("/a"), site.url("/b")]);
    await job.result();
    await retry(own.api, job.id, ["httpError", "lowQuality"]);
    await job.result();

    expect((await job.status()).outcomes).toEqual(counts({ ok: 1, httpError: 1 }));
    expect(await query(own.databaseUrl, "select holders from bodies")).toEqual([{ holders: 2 }]);
  });

  it.each([[["ok"]], [[]], ["failed"]])("is refused for the outcomes %j", async (outcomes) => {
    const job = await api.startBatch([(await startSite(anyPage)).url()]);
    const { status, body } = await retry(api, job.id, outcomes);
    expect([status, body.error.details.issues[0].path]).toEqual([400, expect.stringContaining("outcomes")]);
  });

  it.each([
    ["?outcomes=blocked", {}],
    ["?outcome=blocked", {}],
    ["", { outcome: ["blocked"] }],
  ])("is refused, and fetches no other URLs, when its outcomes are misplaced: %s %j", async (query, sent) => {
    const job = await api.startBatch([(await startSite(mixedRoutes())).url("/failed")]);
    await job.result();
    const { status, body } = await api.post(`/v1/jobs/${job.id}/retry${query}`, sent);
    expect([status, body.error.message]).toEqual([400, expect.stringContaining('{"outcomes": ["blocked"]}')]);
  });
});

describe.concurrent("a cancel", () => {
  it("leaves untried URLs that are counted, listed and retried", async (test) => {
    const [receiver, held] = [await ownReceiver(test), gate()];
    const [quick, silent] = [await startSite(anyPage), await startSite(held.hold(anyPage))];
    const left = numbered(130).map(silent.url);
    const webhook = { url: receiver.url(), events: ["completed", "cancelled"] };
    const job = await api.startBatch([...numbered(3).map(quick.url), ...left], { webhook });
    await job.waitFor(({ completed }) => completed === 3);
    await job.cancel();

    const outcomes = counts({ ok: 3, untried: 130 });
    expect(await job.status()).toMatchObject({
      total: 3,
      completed: 3,
      outcomes,
      warning: expect.stringContaining("130"),
    });
    expect((await receiver.waitFor("cancelled"))[0].body.outcomes).toEqual(outcomes);
    expect(await rowsOf(api, job.id)).toHaveLength(3);
    const untried = await rowsOf(api, job.id, "?outcome=untried");
    expect(urlsOf(untried)).toEqual(left.toSorted());
    expect(untried[0]).toMatchObject({ outcome: "untried", errorCode: "cancelled", metadata: { outcome: "untried" } });
    expect(await rowsOf(api, job.id, "?outcome=ok,untried&skip=5")).toEqual(untried.slice(2));
    expect(await rowsOf(api, job.id, "?outcome=untried&search=/P/12")).toHaveLength(11);
    const paged = await api.job(`${job.path}?outcome=ok,untried&limit=50`).documents();
    expect(new Set(paged.map(({ metadata }) => metadata.sourceURL)).size).toBe(paged.length);
    expect(paged).toHaveLength(133);

    held.release();
    expect((await retry(api, job.id, ["failed"])).body.error.message).toContain('name "untried"');
    expect((await retry(api, job.id, ["untried"])).body.data.retrying).toBe(130);
    expect(await job.result()).toMatchObject({ status: "completed", total: 133, completed: 133 });
    expect((await receiver.waitFor("completed"))[0].body.outcomes).toEqual(counts({ ok: 133 }));
  });

  it("of a crawl can be taken back, and the crawl goes on to the links that it had yet to find", async () => {
    const held = gate();
    const site = await startSite({ "/": page("Home", ["/a"]), "/a": held.hold(page("A", ["/b"])), "/b": page("B") });
    const job = await api.startCrawl(site.url());
    await held.reached;
    await job.cancel();
    expect((await job.status()).outcomes).toEqual(counts({ ok: 1, untried: 1 }));
    held.release();
    await retry(api, job.id, ["untried"]);
    expect((await job.result()).paths).toEqual(["/", "/a", "/b"]);
  });

  it("during a retry counts each URL once, under the outcome that it had", async () => {
    const held = gate();
    const site = await startSite({ "/a": inTurn(status(404), held.hold(page("A"))) });
    const job = await api.startBatch([site.url("/a")]);
    await job.result();
    await retry(api, job.id, ["httpError"]);
    await held.reached;
    await job.cancel();
    expect((await job.status()).outcomes).toEqual(counts({ httpError: 1 }));
    held.release();
    await retry(api, job.id, ["untried", "httpError"]);
    await job.result();
    expect((await job.status()).outcomes).toEqual(counts({ ok: 1 }));
  });
});
