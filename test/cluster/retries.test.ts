import { describe, expect, it } from "vitest";
import { anyPage, gate, hang, inTurn, numbered, page, startSite, status } from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";
import { until } from "../support/wait.ts";

const { api } = await sharedCluster({
  LONGLINE_FETCH_ATTEMPTS: "3",
  LONGLINE_FETCHER_CONCURRENCY: "2",
  LONGLINE_DOMAIN_CONCURRENCY: "1",
});

const dropConnection = (_visit, response) => void response.destroy();

describe.concurrent("a passing failure", () => {
  it.each([
    ["a 500", status(500)],
    ["a 408", status(408)],
    ["a dropped connection", dropConnection],
  ])("such as %s is tried again, in a batch and in a scrape", async (_kind, failure) => {
    const site = await startSite(inTurn(failure, page("Recovered")));
    const recovered = { metadata: { statusCode: 200, title: "Recovered" } };

    expect(await api.batch([site.url("/batch")])).toMatchObject({ documents: [recovered], errors: [] });
    expect(await api.scrape(site.url("/scrape"))).toMatchObject(recovered);
    expect(site.pagePaths()).toEqual(["/batch", "/batch", "/scrape", "/scrape"]);
  });

  it("such as a page that hangs is tried again after its timeout", async () => {
    const site = await startSite(inTurn(hang, page("Recovered")));

    const result = await api.batch([site.url()], { timeout: 2_000 });

    expect(result).toMatchObject({ documents: [{ metadata: { title: "Recovered" } }], errors: [] });
  });
});

describe.concurrent("a lasting failure", () => {
  it.each([403, 404, 410])("with status %i is a document, fetched once", async (statusCode) => {
    const site = await startSite({ "/": status(statusCode) });

    expect(await api.batch([site.url()])).toMatchObject({ documents: [{ metadata: { statusCode } }], errors: [] });
    expect(site.hits("/")).toBe(1);
  });

  it("with status 500 is a document once LONGLINE_FETCH_ATTEMPTS are spent", async () => {
    const site = await startSite({ "/": status(500) });

    expect(await api.batch([site.url()])).toMatchObject({ documents: [{ metadata: { statusCode: 500 } }], errors: [] });
    expect(site.hits("/")).toBe(3);
  });

  it("with no answer is an error once LONGLINE_FETCH_ATTEMPTS are spent", async () => {
    const site = await startSite({ "/": dropConnection });

    expect(await api.batch([site.url()])).toMatchObject({ documents: [], errors: [{ url: site.url() }] });
    expect(site.hits("/")).toBe(3);
  });
});

describe.concurrent("Retry-After", () => {
  it.each([429, 503])("on a %i pauses the domain for every job, and then they finish", async (code) => {
    const refusal = gate();
    const site = await startSite({
      "/first": inTurn(refusal.hold(status(code, { "retry-after": "2" })), page("First")),
      "*": anyPage,
    });
    const refused = await api.startBatch([site.url("/first")]);
    await refusal.reached;
    const bystander = await api.startBatch(numbered(3).map((path) => site.url(path)));

    const refusedAtMs = Date.now();
    refusal.release();

    expect(await refused.result()).toMatchObject({ documents: [{ metadata: { statusCode: 200 } }] });
    expect(await bystander.result()).toMatchObject({ paths: numbered(3) });
    expect(site.visits[1].atMs - refusedAtMs).toBeGreaterThanOrEqual(1_995);
  });

  it("holds no worker: other domains run while more domains wait than there are slots", async () => {
    const refuse = () => status(429, { "retry-after": "600" });
    const paused = await Promise.all(Array.from({ length: 6 }, () => startSite(refuse)));
    const waiting = await api.startBatch(paused.flatMap((site) => numbered(5).map((path) => site.url(path))));
    await until("every site to refuse", () => paused.every((site) => site.visits.length > 0));
    const healthy = await startSite(anyPage);

    expect(await api.batch(numbered(10).map((path) => healthy.url(path)))).toMatchObject({ paths: numbered(10) });
    expect((await api.scrape(healthy.url())).metadata.statusCode).toBe(200);

    expect(await waiting.status()).toMatchObject({ status: "scraping", completed: 0, total: 30 });
    expect(paused.map((site) => site.visits.length)).toEqual([1, 1, 1, 1, 1, 1]);
  });
});
