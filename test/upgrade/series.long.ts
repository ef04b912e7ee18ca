import { afterAll, describe, expect, it } from "vitest";
import { article, changingSite, graph, newSeries, runOf } from "../series/support.ts";
import { closeSites, gate } from "../support/site.ts";
import { startMixedCluster } from "./mixed-cluster.ts";

afterAll(closeSites);

describe("a crawl with onlyChanged during an upgrade", () => {
  it("lists no page as gone if a fetcher of the release has stored some of its pages", async (test) => {
    const cluster = await startMixedCluster(test, { LONGLINE_LEASE_SECONDS: "4" });
    const { api } = await cluster.startApi("new");
    const site = await changingSite(graph({ "/": ["/a"], "/a": [] }));
    const series = newSeries(api);
    const first = await cluster.startFetcher("new");
    await series.crawl(site.url());
    await first.kill("SIGTERM");

    const held = gate();
    site.pages["/a"] = held.hold(article("/a"));
    const old = await cluster.startFetcher("old");
    const job = await series.startCrawl(site.url());
    await held.reached;
    await old.kill("SIGKILL");
    held.release();
    await cluster.startFetcher("new");

    const { outcomes, status } = await runOf(api, job);
    expect(outcomes).toEqual({ "/": "ok", "/a": "unchanged" });
    expect([status.gone, status.goneWarning]).toEqual([undefined, expect.stringContaining("earlier release")]);
    expect((await series.crawl(site.url())).status).toMatchObject({ outcomes: { unchanged: 2 }, gone: 0 });
  });
});
