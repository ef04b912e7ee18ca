import { describe, expect, it } from "vitest";
import { anyPage, gate, inTurn, page, redirect, startSite } from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";
import { LOOPBACK_RECEIVERS, ownReceiver } from "../webhooks/support.ts";
import { counts, retry, rowsOf } from "./support.ts";

const { api } = await sharedCluster(LOOPBACK_RECEIVERS);

const idsOf = (items) => items.map(({ metadata }) => metadata.customId).sort();
const append = (job, urls) => api.post("/v2/batch/scrape", { urls, appendToId: job.id });

describe.concurrent("an entry's id and metadata", () => {
  it.for([true, false])("come back on its document, error, event and row (cached: %s)", async (storeInCache, test) => {
    const receiver = await ownReceiver(test);
    const site = await startSite({ "/a": page('"scrapeId":"$&'), "/loop": redirect("/loop") });
    const good = { customId: 'a"\\$&\u2028', custom: { row: 7, tags: ["é", null], "": "" } };
    const bad = { customId: 12, custom: { row: 8 } };
    const urls = [
      { url: site.url("/a"), customId: good.customId, metadata: good.custom },
      { url: site.url("/loop"), customId: bad.customId, metadata: bad.custom },
    ];
    const job = await api.startBatch(urls, { webhook: receiver.url(), storeInCache });
    const { documents, errors } = await job.result();
    await receiver.waitFor("completed");

    expect(documents).toMatchObject([{ metadata: good }]);
    expect(errors).toMatchObject([{ ...bad, metadata: bad }]);
    const events = receiver.accepted("page").map(({ body }) => body.data[0]);
    const rows = await rowsOf(api, job.id);
    for (const label of [good, bad]) {
      expect(events).toContainEqual(expect.objectContaining({ metadata: expect.objectContaining(label) }));
      expect(rows).toContainEqual(expect.objectContaining({ ...label, metadata: expect.objectContaining(label) }));
    }
  });
});

describe.concurrent("one URL under several ids", () => {
  it("is fetched and charged once, and gives a result and an event for each", async (test) => {
    const [receiver, held] = [await ownReceiver(test), gate()];
    const site = await startSite(held.hold(anyPage));
    const url = site.url("/a");
    const urls = [url, { url, customId: "x" }, { url, customId: "y" }, { url, customId: "x" }];
    const job = await api.startBatch(urls, { webhook: { url: receiver.url(), batchSize: 10 } });
    expect((await job.status()).total).toBe(3);
    held.release();
    const { documents } = await job.result();
    await receiver.waitFor("completed");

    expect(idsOf(documents)).toEqual(["x", "y", undefined]);
    expect(new Set(documents.map(({ markdown }) => markdown))).toEqual(new Set([expect.stringContaining("# /a")]));
    expect(documents.map(({ metadata }) => metadata.creditsUsed).sort()).toEqual([0, 0, 1]);
    expect(await job.status()).toMatchObject({ total: 3, creditsUsed: 1, outcomes: counts({ ok: 3 }) });
    expect(receiver.accepted("page").flatMap(({ body }) => body.data)).toEqual(documents);
    expect(site.hits("/a")).toBe(1);
  });

  it("gives a result to an id that is appended after the page is done, and only once", async (test) => {
    const receiver = await ownReceiver(test);
    const site = await startSite({ "/a": page("A"), "/loop": redirect("/loop") });
    const [url, loop] = [site.url("/a"), site.url("/loop")];
    const job = await api.startBatch([url, loop], { webhook: receiver.url() });
    await job.result();

    const more = [{ url, customId: "late" }, { url: loop, customId: "late" }, url];
    await append(job, more);
    await append(job, more);
    const { status, documents, errors } = await job.result();
    expect([status, idsOf(documents), idsOf(errors)]).toEqual(["completed", ["late", undefined], ["late", undefined]]);
    expect(documents[1].markdown).toBe(documents[0].markdown);
    expect(site.hits("/a")).toBe(1);
    const ends = await receiver.waitFor("completed", 2);
    expect(ends.map(({ body }) => body.outcomes)).toEqual([counts({ ok: 1, failed: 1 }), counts({ ok: 2, failed: 2 })]);
    expect(receiver.accepted("page")).toHaveLength(4);
  });

  it("has every result replaced by one retry", async () => {
    const routes = { "/a": redirect("/a"), "/b": inTurn({ status: 404, body: page("Gone") }, page("B")) };
    const site = await startSite(routes);
    const urls = ["a1", "a2", "b1", "b2"].map((customId) => ({ url: site.url(`/${customId[0]}`), customId }));
    const job = await api.startBatch(urls);
    await job.result();
    routes["/a"] = page("A");

    expect((await retry(api, job.id, ["failed", "httpError"])).body.data.retrying).toBe(4);
    const { documents } = await job.result();
    expect(documents.map(({ metadata }) => [metadata.customId, metadata.title]).sort()).toEqual(
      urls.map(({ customId }) => [customId, customId[0].toUpperCase()]),
    );
    expect((await job.status()).outcomes).toEqual(counts({ ok: 4 }));
    expect(site.hits("/b")).toBe(2);
  });

  it("is untried under each of them after a cancel", async () => {
    const held = gate();
    const url = (await startSite(held.hold(anyPage))).url("/a");
    const job = await api.startBatch([{ url, customId: "x" }]);
    await append(job, [{ url, customId: "y" }]);
    await job.cancel();
    expect((await job.status()).outcomes).toEqual(counts({ untried: 2 }));
    expect(idsOf(await rowsOf(api, job.id, "?outcome=untried"))).toEqual(["x", "y"]);
    held.release();
    await retry(api, job.id, ["untried"]);
    expect(idsOf((await job.result()).documents)).toEqual(["x", "y"]);
  });
});

describe.concurrent("a job's name and metadata", () => {
  const given = { name: "weekly & co, 100%", metadata: { run: 3, owner: null } };

  it("are on its status and events, and it is listed by name", async (test) => {
    const [site, receiver] = [await startSite(anyPage), await ownReceiver(test)];
    const batch = await api.startBatch([site.url()], {
      ...given,
      webhook: { url: receiver.url(), metadata: { a: 1 } },
    });
    const crawl = await api.start("/v1/crawl", { url: site.url(), ...given });
    const read = await api.post("/v1/read", { urls: [site.url()], ...given });
    await api.startBatch([site.url()], { name: "weekly" });

    expect(await batch.status()).toMatchObject(given);
    expect(read.body.data.name).toBe(given.name);
    expect(read.body.data).not.toHaveProperty("metadata");
    const first = (await api.get(`/v1/jobs?limit=2&name=${encodeURIComponent(given.name)}`)).body;
    const listed = [...first.data, ...(await api.get(first.pagination.next)).body.data];
    expect(listed).toMatchObject([read.body.data.id, crawl.id, batch.id].map((id) => ({ id, ...given })));
    const [{ body }] = await receiver.waitFor("completed");
    expect(body).toMatchObject({ name: given.name, jobMetadata: given.metadata, metadata: { a: 1 } });
    expect(
      (await api.post("/v2/batch/scrape", { urls: [site.url()], appendToId: batch.id, name: "b" })).body.warning,
    ).toContain("name was ignored");
  });

  it.each([
    [{ name: "x".repeat(201) }, "name: must have at most 200"],
    [{ metadata: [1] }, "metadata: must be an object"],
    [{ metadata: { a: "é".repeat(9_000) } }, "metadata: must have at most 16384 bytes"],
    [{ metadata: { "a\0": 1 } }, "metadata: must not hold a NUL"],
  ])("are refused with the cause (%#)", async (options, cause) => {
    const { status, body } = await api.post("/v2/batch/scrape", {
      urls: [(await startSite(anyPage)).url()],
      ...options,
    });
    expect([status, body.error]).toEqual([400, expect.stringContaining(cause)]);
  });
});
