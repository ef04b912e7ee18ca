import { afterAll, describe, expect, it } from "vitest";
import { anyPage, closeSites, gate, hang, inTurn, numbered, page, slow, startSite } from "../support/site.ts";
import { withRedis } from "../support/stores.ts";
import { LONG_TIMEOUT, ownCluster } from "../support/suite.ts";
import { until } from "../support/wait.ts";

afterAll(closeSites);

const SHORT_LEASES = { LONGLINE_LEASE_SECONDS: "2" };
const NO_FETCHER = { workers: ["courier"] };

/** The result of a crawl that stored the start page and each of `paths` exactly once. */
const wholeSite = (paths) => ({
  status: "completed",
  total: paths.length + 1,
  completed: paths.length + 1,
  paths: ["/", ...paths].sort(),
});

describe.concurrent("a fetcher that gets SIGTERM in the middle of a crawl", LONG_TIMEOUT, () => {
  it("takes no new work, hands back a page that hangs, and exits cleanly", async (test) => {
    const cluster = await ownCluster(test, { LONGLINE_SHUTDOWN_SECONDS: "5" }, NO_FETCHER);
    const fetcher = await cluster.spawn("fetcher");
    const paths = numbered(60);
    let delayMs = 500;
    const site = await startSite({
      "/": page("Home", ["/stuck", ...paths]),
      "/stuck": inTurn(hang, page("Stuck")),
      "*": (visit, response) => slow(delayMs, anyPage)(visit, response),
    });
    const job = await cluster.api.startCrawl(site.url(), { sitemap: "skip" });
    await until("pages to be in flight", () => site.hits("/stuck") && site.hits("/p/0"));
    const before = site.pagePaths().length;

    expect(await fetcher.kill("SIGTERM")).toEqual({ code: 0, signal: null });
    expect(site.pagePaths().length - before).toBeLessThan(10);

    delayMs = 0;
    await cluster.startWorker("fetcher");
    expect(await job.result()).toMatchObject({ ...wholeSite(["/stuck", ...paths]), errors: [] });
    expect(paths.filter((path) => site.hits(path) !== 1)).toEqual([]);
  });
});

describe.concurrent("a Redis that is flushed", () => {
  const flush = (cluster) => withRedis(cluster.redisUrl, (redis) => redis.flushdb());

  it("twice in the middle of a crawl loses no page and repeats no document", async (test) => {
    const cluster = await ownCluster(test, SHORT_LEASES);
    const paths = numbered(60);
    const gates = { "/p/15": gate(), "/p/40": gate() };
    const site = await startSite({
      "/": page("Home", paths),
      "/p/15": gates["/p/15"].hold(anyPage),
      "/p/40": gates["/p/40"].hold(anyPage),
      "*": slow(30, anyPage),
    });
    const job = await cluster.api.startCrawl(site.url());

    for (const held of Object.values(gates)) {
      await held.reached;
      await flush(cluster);
      held.release();
    }

    expect(await job.result()).toMatchObject({ ...wholeSite(paths), errors: [] });
    expect((await cluster.api.scrape(site.url("/afterwards"))).metadata.statusCode).toBe(200);
  });

  it("before any fetcher has seen a job does not lose the job", async (test) => {
    const cluster = await ownCluster(test, SHORT_LEASES, NO_FETCHER);
    const site = await startSite(anyPage);
    const job = await cluster.api.startBatch(numbered(5).map((path) => site.url(path)));

    await flush(cluster);
    await cluster.startWorker("fetcher");

    expect(await job.result()).toMatchObject({ status: "completed", paths: numbered(5) });
  });
});

describe.concurrent("a page that takes longer than a lease", () => {
  it("stays with its fetcher", async (test) => {
    const cluster = await ownCluster(test, { LONGLINE_LEASE_SECONDS: "4" });
    await cluster.startWorker("fetcher");
    const site = await startSite({ "/": slow(9_000, page("Slow")) });

    expect(await cluster.api.batch([site.url()])).toMatchObject({ paths: ["/"], errors: [] });
    expect(site.hits("/")).toBe(1);
  });
});
