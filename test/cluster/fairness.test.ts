import { describe, expect, it } from "vitest";
import { anyPage, numbered, page, slow, startSite, status } from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";

const { api } = await sharedCluster({ LONGLINE_LANE_WINDOW: "3", LONGLINE_FETCHER_CONCURRENCY: "4" });

const sites = (count, routes) => Promise.all(Array.from({ length: count }, () => startSite(routes)));
const twoPagesOf = (site) => [site.url("/a"), site.url("/b")];

describe.concurrent("a batch over more domains than LONGLINE_LANE_WINDOW", () => {
  it("fetches every URL once", async () => {
    const all = await sites(20, anyPage);

    expect(await api.batch(all.flatMap(twoPagesOf))).toMatchObject({ status: "completed", completed: 40, errors: [] });
    for (const site of all) expect(site.pagePaths().sort()).toEqual(["/a", "/b"]);
  });

  it("goes on with the others while paused domains could fill the window", async () => {
    const paused = await sites(6, () => status(429, { "retry-after": "600" }));
    const healthy = await sites(10, anyPage);

    const job = await api.startBatch([...paused, ...healthy].flatMap(twoPagesOf));

    expect(await job.waitFor(({ completed }) => completed >= 20)).toMatchObject({ status: "scraping", total: 32 });
    for (const site of healthy) expect(site.visits).toHaveLength(2);
    await job.cancel();
  });

  it("comes back to paused domains when their pause is over", async () => {
    const refuseOnce = (visit) => (visit.nth === 1 ? status(429, { "retry-after": "1" }) : anyPage(visit));
    const all = [...(await sites(5, refuseOnce)), ...(await sites(5, anyPage))];

    const { documents } = await api.batch(all.map((site) => site.url()));

    expect(documents.map(({ metadata }) => metadata.statusCode)).toEqual(all.map(() => 200));
  });
});

describe("a 10,000-page crawl that keeps every worker slot busy", () => {
  it("does not make a scrape or a small batch of another site wait for it", async () => {
    const large = await startSite({ "/": page("Home", numbered(9_999)), "*": slow(100, anyPage) });
    const small = await startSite(anyPage);
    const crawl = await api.startCrawl(large.url());
    const before = await crawl.waitFor(({ completed, total }) => completed > 4 && total === 10_000);

    expect((await api.scrape(small.url())).metadata.statusCode).toBe(200);
    expect(await api.batch(twoPagesOf(small))).toMatchObject({ paths: ["/a", "/b"] });

    expect((await crawl.status("?limit=1")).completed - before.completed).toBeLessThan(1_000);
    await crawl.cancel();
  });
});
