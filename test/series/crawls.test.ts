import { describe, expect, it } from "vitest";
import { pathOf } from "../support/api.ts";
import { numbered, redirect, status } from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";
import { LOOPBACK_RECEIVERS, ownReceiver } from "../webhooks/support.ts";
import { article, crawled, goneOf, graph, runOf, TREE } from "./support.ts";

const { api } = await sharedCluster({ ...LOOPBACK_RECEIVERS, LONGLINE_FETCH_ATTEMPTS: "1" });

describe.concurrent("a crawl with onlyChanged", () => {
  it("follows the links of pages that answer 304, and new links of a page whose content is the same", async () => {
    const { site, run, first } = await crawled(api);
    expect(first.status).toMatchObject({ completed: 4, gone: 0 });
    Object.assign(site.pages, { "/leaf": article("Edited"), "/a": article("/a", ["/new"]), "/new": article("New") });
    const { outcomes, status } = await run();
    expect(outcomes).toEqual({ "/": "unchanged", "/hub": "unchanged", "/a": "unchanged", "/leaf": "ok", "/new": "ok" });
    expect(site.takeNotModified()).toEqual(["/", "/hub"]);
    expect(status).toMatchObject({ total: 2, completed: 2, creditsUsed: 2, gone: 0 });
    expect((await run()).status).toMatchObject({ total: 0, completed: 0, outcomes: { unchanged: 5 }, gone: 0 });
    expect(site.takeNotModified()).toHaveLength(5);
  });

  it("goes on from an unchanged page with the present run's scope", async () => {
    const { run, first } = await crawled(api, graph(TREE), { excludePaths: ["^/a$"], maxDiscoveryDepth: 1 });
    expect(Object.keys(first.outcomes).sort()).toEqual(["/", "/hub"]);
    const { outcomes } = await run({ excludePaths: [], maxDiscoveryDepth: 5 });
    expect(outcomes).toEqual({ "/": "unchanged", "/hub": "unchanged", "/a": "ok", "/leaf": "ok" });
    expect(await run()).toMatchObject({ gone: [], status: { outcomes: { ok: 0, unchanged: 2 }, gone: 0 } });
  });

  it("counts unchanged pages towards its limit, and then lists none as gone", async () => {
    const paths = numbered(8);
    const links = { "/": paths, ...Object.fromEntries(paths.map((path) => [path, []])) };
    const { site, run } = await crawled(api, graph(links));
    delete site.pages["/p/0"];
    const cut = await run({ limit: 4 });
    expect(cut.status).toMatchObject({ status: "completed", outcomes: { unchanged: 3, httpError: 1 } });
    expect(cut.status.goneWarning).toMatch(/lists no page as gone.*limit of 4/);
    expect([cut.status.gone, cut.gone]).toEqual([undefined, []]);
    expect((await api.get(`/v1/jobs/${cut.id}/gone`)).body.warning).toBe(cut.status.goneWarning);
    expect((await run()).gone).toEqual(["/p/0"]);
  });

  it("knows a page by any spelling, and through any redirect", async () => {
    const { site, run } = await crawled(api, {
      ...graph({ "/": ["/a", "/b"], "/a": [], "/b": [] }),
      "/old": redirect("/b"),
    });
    Object.assign(site.pages, { "/": article("/", ["/a/", "/old"]), "/a/": article("/a") });
    expect(await run()).toMatchObject({ status: { outcomes: { ok: 0, unchanged: 3 } }, gone: [] });
    expect(site.takeNotModified()).toEqual(["/b"]);
  });

  it("shares what was delivered with the series' batches", async () => {
    const { site, series, run } = await crawled(api);
    expect((await series.batch([site.url("/a")])).outcomes).toEqual({ "/a": "unchanged" });
    site.pages["/hub"] = article("Edited", ["/leaf"]);
    await series.batch([site.url("/hub")]);
    site.pages["/hub"] = article("/hub", ["/leaf"]);
    expect((await run()).outcomes).toMatchObject({ "/hub": "ok", "/leaf": "unchanged" });
  });
});

describe.concurrent("the pages that are gone", () => {
  it("are those that answer 404 or 410, have moved or are not reached, and they can come back", async (test) => {
    const links = {
      "/": ["/hub", "/a", "/b", "/c", "/broken"],
      "/hub": ["/leaf"],
      "/a": [],
      "/b": [],
      "/c": [],
      "/leaf": [],
    };
    const { site, series, run } = await crawled(api, graph(links));
    Object.assign(site.pages, { "/hub": article("/hub"), "/a": undefined, "/b": status(410), "/c": redirect("/d") });
    site.pages["/d"] = article("/c");
    const receiver = await ownReceiver(test);
    const second = await run({ webhook: receiver.url() });
    expect(second).toMatchObject({ gone: ["/a", "/b", "/c", "/leaf"], status: { gone: 4 }, outcomes: { "/c": "ok" } });
    expect((await receiver.waitFor("completed"))[0].body.gone).toBe(4);
    const { pagination } = (await api.get(`/v1/jobs/${second.id}/gone?limit=3`)).body;
    expect((await api.get(pagination.next)).body).toMatchObject({
      data: [{}],
      pagination: { total: 4, hasMore: false },
    });

    site.pages["/hub"] = article("/hub", ["/leaf"]);
    expect(await run()).toMatchObject({ gone: [], outcomes: { "/leaf": "ok" } });
    const path = `/v1/series/${series.name}/gone`;
    const head = (await api.get(`${path}?limit=2&since=2020-01-01`)).body;
    const rest = (await api.get(head.next)).body;
    expect([...head.data, ...rest.data].map(({ url }) => pathOf(url)).sort()).toEqual(["/a", "/b", "/c"]);
    expect(rest).not.toHaveProperty("next");
    expect((await api.get(`${path}?since=2999-01-01T00:00:00Z`)).body.data).toEqual([]);
  });

  it("are listed once a retry has mended the crawl, without those that it brings back", async () => {
    const { site, run } = await crawled(api);
    Object.assign(site.pages, { "/hub": status(500), "/a": undefined });
    const { job, status: first } = await run();
    expect([first.gone, first.goneWarning]).toEqual([undefined, expect.stringContaining("/hub (status 500)")]);
    const retry = async (outcomes) => {
      await api.post(`/v1/jobs/${job.id}/retry`, { outcomes });
      return [(await runOf(api, job)).status.gone, await goneOf(api, job.id)];
    };
    site.pages["/hub"] = article("/hub");
    expect(await retry(["httpError"])).toEqual([2, ["/a", "/leaf"]]);
    site.pages["/a"] = article("/a");
    expect(await retry(["httpError"])).toEqual([1, ["/leaf"]]);
  });

  it("are never those of another scope or of a batch, nor one that they still reach", async () => {
    const shared = { "/": ["/docs/", "/docs/x"], "/docs/": ["/docs/x"], "/docs/x": [], "/listed": [] };
    const { site, series, run } = await crawled(api, graph(shared));
    const docs = async () => (await series.crawl(site.url("/docs/"))).gone;
    await series.batch([site.url("/listed")]);
    expect(await docs()).toEqual([]);
    site.pages["/docs/"] = article("/docs/");
    expect([(await run()).gone, await docs()]).toEqual([[], []]);
    site.pages["/"] = article("/", ["/docs/"]);
    expect((await run()).gone).toEqual(["/docs/x"]);
  });
});
