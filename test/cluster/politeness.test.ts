import { describe, expect, it } from "vitest";
import { anyPage, gate, numbered, page, sitemap, slow, startSite } from "../support/site.ts";
import { LONG_TIMEOUT, ownCluster, sharedCluster } from "../support/suite.ts";
import { sleep, until } from "../support/wait.ts";

const { api } = await sharedCluster({ LONGLINE_DOMAIN_CONCURRENCY: "4" });

/**
 * Checks that no request came before the bucket could have held a token for it. Counting from `startMs`, and
 * not from one request to the next, keeps the bound exact on a busy machine: a delay only makes a request later.
 */
function expectAtMost({ perSecond, burst }, visits, startMs) {
  const clockRoundingMs = 5;
  const early = visits.filter(({ atMs }, index) => {
    const dueMs = ((index + 1 - burst) / perSecond) * 1_000;
    return atMs - startMs < dueMs - clockRoundingMs;
  });
  expect(early.map(({ path, atMs }) => `${path} at ${atMs - startMs} ms`)).toEqual([]);
}

describe.concurrent("a domain's rate", LONG_TIMEOUT, () => {
  it("is shared by two fetcher processes and two jobs, and does not hold up another domain", async (test) => {
    const cluster = await ownCluster(test, { LONGLINE_DOMAIN_RPS: "10" }, { workers: ["courier"] });
    await Promise.all([cluster.spawn("fetcher"), cluster.spawn("fetcher")]);
    const [site, other] = await Promise.all([startSite(anyPage), startSite(anyPage)]);
    const batchOf = (prefix) => cluster.api.startBatch(numbered(45, prefix).map((path) => site.url(path)));
    const paced = await startSite({ "/": page("Home", numbered(30)), "*": anyPage });

    const startMs = Date.now();
    const jobs = await Promise.all([batchOf("/a/"), batchOf("/b/")]);
    await cluster.api.startCrawl(paced.url(), { sitemap: "skip", delay: 1 });
    await until("the burst to be spent", () => site.visits.length > 12);
    expect((await cluster.api.scrape(other.url())).metadata.statusCode).toBe(200);
    expect(site.visits.length).toBeLessThan(90);

    for (const job of jobs) expect(await job.result()).toMatchObject({ status: "completed", completed: 45 });
    expect(site.visits).toHaveLength(90);
    expectAtMost({ perSecond: 10, burst: 10 }, site.visits, startMs);
    // The rate is also used: after the burst, over five requests for each of a crawl that makes one a second.
    const meanwhile = paced.pageVisits().filter(({ atMs }) => atMs < site.visits.at(-1).atMs);
    expect(meanwhile.length).toBeLessThan(80 / 5);
  });

  it("counts robots.txt and sitemaps", async (test) => {
    const cluster = await ownCluster(test, { LONGLINE_DOMAIN_RPS: "2" });
    const site = await startSite({
      "/sitemap.xml": sitemap(["/one.xml", "/two.xml"], "sitemapindex"),
      "/one.xml": sitemap(["/a"]),
      "/two.xml": sitemap(["/b"]),
      "*": anyPage,
    });

    const startMs = Date.now();
    expect((await cluster.api.crawl(site.url())).paths).toEqual(["/", "/a", "/b"]);

    expectAtMost({ perSecond: 2, burst: 2 }, site.visits, startMs);
  });

  it("lets a scrape of the same domain go ahead of a long batch", async (test) => {
    const cluster = await ownCluster(test, { LONGLINE_DOMAIN_RPS: "2" });
    const site = await startSite(anyPage);
    await cluster.api.startBatch(numbered(200).map((path) => site.url(path)));
    await until("the burst to be spent", () => site.visits.length > 2);
    const before = site.visits.length;

    await cluster.api.scrape(site.url("/urgent"));

    expect(site.pagePaths().indexOf("/urgent") - before).toBeLessThan(15);
  });

  it("slows to a crawl's delay", async () => {
    const site = await startSite({ "/": page("Home", numbered(4)), "*": anyPage });

    const startMs = Date.now();
    expect((await api.crawl(site.url(), { delay: 0.5 })).completed).toBe(5);

    expectAtMost({ perSecond: 2, burst: 1 }, site.pageVisits(), startMs);
  });
});

describe.concurrent("requests in flight", () => {
  /** Holds every page until `expected` are waiting, and a little longer in case one more is on its way. */
  async function peakOf(expected, startJobs) {
    const held = gate();
    const routes = Object.fromEntries(numbered(16).map((path) => [path, held.hold(slow(20, anyPage))]));
    const site = await startSite({ "/": page("Home", numbered(16)), ...routes });
    const jobs = await Promise.all(startJobs(site));
    const waiting = () => site.pagePaths().filter((path) => path !== "/").length;
    await until(`${expected} requests at once`, () => waiting() >= expected);
    await sleep(300);
    held.release();
    for (const job of jobs) expect(await job.result()).toMatchObject({ status: "completed", errors: [] });
    return site.peakConcurrency();
  }
  const urlsOn = (site) => numbered(16).map((path) => site.url(path));

  it("reach LONGLINE_DOMAIN_CONCURRENCY, over all jobs together", async () => {
    // With the cache, jobs that reach the same URL together share one request.
    expect(await peakOf(4, (site) => [1, 2, 3].map(() => api.startBatch(urlsOn(site), { maxAge: 0 })))).toBe(4);
  });

  it("reach a crawl's maxConcurrency", async () => {
    expect(await peakOf(2, (site) => [api.startCrawl(site.url(), { maxConcurrency: 2 })])).toBe(2);
  });

  it("stay at the domain's limit when maxConcurrency is higher", async () => {
    expect(await peakOf(4, (site) => [api.startBatch(urlsOn(site), { maxConcurrency: 100 })])).toBe(4);
  });

  it("stay within a batch's maxConcurrency over all its domains", async () => {
    let [active, peak] = [0, 0];
    const counted = async (visit) => {
      peak = Math.max(peak, ++active);
      await sleep(50);
      active--;
      return anyPage(visit);
    };
    const sites = await Promise.all(Array.from({ length: 5 }, () => startSite(counted)));

    const result = await api.batch(
      sites.flatMap((site) => [site.url("/a"), site.url("/b")]),
      { maxConcurrency: 2 },
    );

    expect(result.completed).toBe(10);
    expect(peak).toBeLessThanOrEqual(2);
  });
});
