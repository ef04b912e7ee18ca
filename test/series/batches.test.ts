import { describe, expect, it } from "vitest";
import { gate, redirect, status } from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";
import { until } from "../support/wait.ts";
import { LOOPBACK_RECEIVERS, ownReceiver } from "../webhooks/support.ts";
import { article, CHALLENGE, changingSite, drop, graph, newSeries, runOf } from "./support.ts";

const { api } = await sharedCluster({ ...LOOPBACK_RECEIVERS, LONGLINE_FETCH_ATTEMPTS: "1" });

/** One page in a series of its own. `run` gives its outcome. */
async function onePage(route) {
  const site = await changingSite({ "/": route });
  const series = newSeries(api);
  const run = async (options = {}) => (await series.batch([site.url()], options)).outcomes["/"];
  const headers = () => site.pageVisits().at(-1).headers;
  return { site, series, run, headers };
}

describe.concurrent("a batch with onlyChanged", () => {
  it("gives no document, event or charge for an unchanged page, and counts it", async (test) => {
    const site = await changingSite({ ...graph({ "/etag": [], "/edited": [] }), "/plain": { body: article("Plain") } });
    const urls = Object.keys(site.pages).map(site.url);
    const series = newSeries(api);
    const first = await series.batch(urls);
    expect(first.status).toMatchObject({ onlyChanged: series.name, creditsUsed: 3, outcomes: { ok: 3 } });

    site.pages["/edited"] = article("Edited");
    const receiver = await ownReceiver(test);
    const second = await series.batch(urls, { webhook: receiver.url() });
    expect(second.outcomes).toEqual({ "/etag": "unchanged", "/plain": "unchanged", "/edited": "ok" });
    expect(site.takeNotModified()).toEqual(["/etag"]);
    expect(second.status).toMatchObject({ total: 1, completed: 1, creditsUsed: 1, cacheHits: 0 });
    expect(second.status).not.toHaveProperty("gone");
    expect((await second.job.documents()).map(({ markdown }) => markdown)).toEqual([expect.stringContaining("Edited")]);
    const hashAt = ({ results }, path) => results.find(({ url }) => url === site.url(path)).metadata.contentHash;
    for (const path of ["/etag", "/plain"]) expect(hashAt(second, path)).toBe(hashAt(first, path));

    const [end] = await receiver.waitFor("completed");
    expect(end.body.outcomes).toMatchObject({ ok: 1, unchanged: 2 });
    expect(receiver.accepted("page").map(({ pageUrl }) => pageUrl)).toEqual([site.url("/edited")]);
  });

  it("asks with the series' validators, whatever the cache holds", async () => {
    const { site, run, headers } = await onePage(article("One"));
    await run({ storeInCache: false, maxAge: 0 });
    expect([await run(), site.takeNotModified()]).toEqual(["unchanged", ["/"]]);

    // The cache gets the new version's ETag, which the series has not delivered.
    site.pages["/"] = article("Two");
    await api.scrape(site.url());
    expect([await run(), site.takeNotModified()]).toEqual(["ok", []]);
    site.pages["/"] = article("Three");
    expect(await run()).toBe("ok");
    expect(headers()).toHaveProperty("if-none-match");
  });

  it("sends If-Modified-Since, and takes new validators for the same content", async () => {
    let version = { etag: 'W/"1"', "last-modified": "Mon, 01 Jan 2024 00:00:00 GMT" };
    const { run, headers } = await onePage(({ nth }) => ({
      headers: version,
      body: article("Same", [], `<title>Same</title><meta name="csrf-token" content="${nth}">`),
    }));
    await run();
    version = { etag: 'W/"2"', "last-modified": "Tue, 02 Jan 2024 00:00:00 GMT" };
    expect(await run()).toBe("unchanged");
    expect(headers()).toMatchObject({ "if-none-match": 'W/"1"', "if-modified-since": "Mon, 01 Jan 2024 00:00:00 GMT" });
    await run();
    expect(headers()).toMatchObject({ "if-none-match": 'W/"2"', "if-modified-since": version["last-modified"] });
  });

  it("does not trust a date from the second of the answer, nor a 304 that it did not ask for", async () => {
    const date = "Mon, 01 Jan 2024 00:00:00 GMT";
    const { site, run, headers } = await onePage({ headers: { date, "last-modified": date }, body: article("One") });
    await run();
    site.pages["/"] = { status: 304 };
    expect(await run()).toBe("lowQuality");
    expect(headers()).not.toHaveProperty("if-modified-since");
  });

  it("sends validators only to where the redirects ended", async () => {
    const { site, run } = await onePage(redirect("/a"));
    const answer = (text) => (visit) =>
      visit.headers["if-none-match"] ? { status: 304 } : { headers: { etag: '"1"' }, body: article(text) };
    Object.assign(site.pages, { "/a": answer("A"), "/b": answer("B") });
    expect([await run(), await run()]).toEqual(["ok", "unchanged"]);
    site.pages["/"] = redirect("/b");
    expect(await run()).toBe("ok");
    const asked = site.pageVisits().filter(({ headers }) => headers["if-none-match"]);
    expect(asked.map(({ path }) => path)).toEqual(["/a"]);
  });

  it("gives the page again when an option that shapes it changes, and not for another", async () => {
    const { site, run } = await onePage(article("One"));
    const shaping = [{}, { formats: ["markdown", "links"] }, { excludeTags: ["aside"] }];
    for (const options of shaping) expect(await run(options)).toBe("ok");
    expect(await run({ excludeTags: ["aside"], timeout: 20_000, headers: { cookie: "a=1" } })).toBe("unchanged");
    // Other headers may get another version with the same validators.
    expect(site.takeNotModified()).toEqual([]);
  });

  it("sees a change in the title, or in any format that was asked for", async () => {
    const { site, run } = await onePage(article("One", ["/a"]));
    const options = { formats: ["markdown", "rawHtml"] };
    await run(options);
    site.pages["/"] = article("One", ["/b"]);
    expect(await run(options)).toBe("ok");
    await run();
    site.pages["/"] = article("One", ["/b"], "<title>Renamed</title>");
    expect(await run()).toBe("ok");
  });

  it("reports trouble in every run, and then gives the page again although it is as it was", async () => {
    const troubles = {
      "/404": status(404),
      "/500": status(500),
      "/wall": CHALLENGE,
      "/blank": "<p></p>",
      "/cut": drop,
    };
    const healthy = graph(Object.fromEntries(Object.keys(troubles).map((path) => [path, []])));
    const site = await changingSite({ ...healthy });
    const series = newSeries(api);
    const run = async () => (await series.batch(Object.keys(troubles).map(site.url))).outcomes;
    await run();
    Object.assign(site.pages, troubles);
    const expected = { "/404": "httpError", "/500": "httpError", "/wall": "blocked", "/blank": "lowQuality" };
    for (const outcomes of [await run(), await run()]) expect(outcomes).toEqual({ ...expected, "/cut": "failed" });
    Object.assign(site.pages, healthy);
    expect(new Set(Object.values(await run()))).toEqual(new Set(["ok"]));
  });

  it("moves with what a retry stores", async () => {
    const { site, series, run } = await onePage(status(500));
    const { job } = await series.batch([site.url()]);
    site.pages["/"] = article("Mended");
    await api.post(`/v1/jobs/${job.id}/retry`, {});
    expect((await runOf(api, job)).outcomes).toEqual({ "/": "ok" });
    expect(await run()).toBe("unchanged");
  });

  it("loses no change to a cancel", async () => {
    const { site, series, run } = await onePage(article("One"));
    await run();
    const held = gate();
    site.pages["/"] = held.hold(article("Two"));
    const job = await series.startBatch([site.url()]);
    await held.reached;
    await job.cancel();
    held.release();
    expect(await run()).toBe("ok");
  });

  it.each(["Two", "Three"])("gives version %s again after two runs at once gave different ones", async (last) => {
    const { site, series, run } = await onePage(article("One"));
    await run();
    const held = gate();
    site.pages["/"] = held.hold(article("Two"));
    const slow = await series.startBatch([site.url()]);
    await held.reached;
    site.pages["/"] = article("Three");
    expect(await run()).toBe("ok");
    held.release();
    expect((await runOf(api, slow)).outcomes).toEqual({ "/": "ok" });
    site.pages["/"] = article(last);
    expect([await run(), await run()]).toEqual(["ok", "unchanged"]);
  });
});

describe.concurrent("ids in a series", () => {
  it("each get the page once, from one fetch", async () => {
    const { site, series } = await onePage(article("One"));
    const run = (...ids) => series.batch(ids.map((customId) => ({ url: site.url(), customId })));
    await run("a");
    const mixed = await run("a", "b", "c");
    expect(mixed.outcomes).toEqual({ "/#a": "unchanged", "/#b": "ok", "/#c": "ok" });
    expect(mixed.status).toMatchObject({ total: 2, completed: 2, outcomes: { ok: 2, unchanged: 1 } });
    const documents = await mixed.job.documents();
    expect(documents.map(({ markdown }) => markdown.includes("# One"))).toEqual([true, true]);
    expect((await run("b", "c")).outcomes).toEqual({ "/#b": "unchanged", "/#c": "unchanged" });
    expect([site.hits("/"), site.takeNotModified()]).toEqual([3, ["/"]]);

    site.pages["/"] = article("Two");
    await run("a");
    expect((await run("a", "b")).outcomes).toEqual({ "/#a": "unchanged", "/#b": "ok" });
  });

  it("get their document when they are added after the page was found unchanged, or while it loads", async () => {
    const { site, series } = await onePage(article("One"));
    const entry = (customId) => ({ url: site.url(), customId });
    await series.batch([entry("a"), entry("known")]);
    const held = gate();
    site.pages["/"] = held.hold(article("One"));
    const job = await series.startBatch([entry("a")]);
    const append = (...ids) => api.post("/v2/batch/scrape", { urls: ids.map(entry), appendToId: job.id });
    await held.reached;
    await append("during");
    held.release();
    await until("both ids", async () => (await job.status()).status === "completed");
    await append("a", "during", "after", "known");
    const { outcomes, results } = await runOf(api, job);
    expect(outcomes).toEqual({ "/#a": "unchanged", "/#during": "ok", "/#after": "ok", "/#known": "unchanged" });
    expect(results).toHaveLength(4);
  });

  it("asks once for all the ids that come late together, or while that request still waits", async () => {
    const site = await changingSite(graph({ "/": [], "/held": [] }));
    const entries = (...ids) => ids.map((customId) => ({ url: site.url(), customId }));
    const job = await newSeries(api).startBatch(entries("a"));
    const append = (urls) => api.post("/v2/batch/scrape", { urls, appendToId: job.id });
    await runOf(api, job);
    await append(entries("b", "c", "d"));
    await runOf(api, job);
    expect(site.hits("/")).toBe(2);

    const held = gate();
    site.pages["/held"] = held.hold(article("Held"));
    await append([site.url("/held")]);
    await held.reached;
    await api.post(`/v1/jobs/${job.id}/pause`);
    await append(entries("c", "e"));
    await append([...entries("a", "e", "f"), site.url()]);
    await api.post(`/v1/jobs/${job.id}/resume`);
    held.release();
    const { status, outcomes } = await runOf(api, job);
    expect(Object.keys(outcomes).sort()).toEqual(["/", "/#a", "/#b", "/#c", "/#d", "/#e", "/#f", "/held"]);
    expect(status).toMatchObject({ total: 8, creditsUsed: 4 });
    expect(site.hits("/")).toBe(3);
  });
});
