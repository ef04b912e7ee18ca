import { randomBytes } from "node:crypto";
import { describe, expect, it } from "vitest";
import {
  anyPage,
  hang,
  linked,
  page,
  redirect,
  refusingUrl,
  robots,
  sitemap,
  slow,
  startSite,
} from "../support/site.ts";
import { ownCluster, sharedCluster } from "../support/suite.ts";
import { until } from "../support/wait.ts";

const { api } = await sharedCluster();
const many = (count, make) => Promise.all(Array.from({ length: count }, make));

describe.concurrent("a redirect", () => {
  it("takes a slot on the domain that it leads to", async () => {
    const target = await startSite({ "*": slow(150, page("Target")) });
    const sources = await many(12, (_, index) => startSite({ "/": redirect(target.url(`/${index}`)) }));
    expect(await api.batch(sources.map((site) => site.url()))).toMatchObject({ completed: 12, errors: [] });
    expect(target.peakConcurrency()).toBeLessThanOrEqual(4);
    expect(target.visits).toHaveLength(12);
  });

  it("keeps its cookies across a Crawl-delay, which uses none of the timeout", async () => {
    const site = await startSite({
      "/robots.txt": robots("User-agent: *", "Crawl-delay: 3"),
      "/": ({ headers }) =>
        headers.cookie ? page("Home") : { status: 302, headers: { location: "/", "set-cookie": "seen=1" } },
    });
    const result = await api.crawl(site.url(), { sitemap: "skip", scrapeOptions: { timeout: 2_900 } });
    expect(result).toMatchObject({ completed: 1, errors: [] });
  });

  it("of robots.txt keeps the crawl's delay", async () => {
    const site = await startSite({
      "/robots.txt": redirect("/rules"),
      "/rules": robots("User-agent: *", "Disallow: /"),
    });
    const startMs = Date.now();
    expect((await api.crawl(site.url(), { delay: 1.5 })).robotsBlocked).toEqual([site.url()]);
    expect(site.visits[1].atMs - startMs).toBeGreaterThanOrEqual(1_495);
  });
});

describe.concurrent("a crawl that ignores robots.txt and must wait between requests", () => {
  it("still finds the sitemap named there", async () => {
    const site = await startSite({
      ...linked({ "/": [], "/orphan": [] }),
      "/robots.txt": robots("Sitemap: /named-sitemap"),
      "/named-sitemap": sitemap(["/orphan"]),
    });
    expect((await api.crawl(site.url(), { ignoreRobotsTxt: true, delay: 1.1 })).paths).toEqual(["/", "/orphan"]);
  });
});

describe.concurrent("a host too long to exist", () => {
  const tooLong = `http://x${randomBytes(2_000).toString("hex")}.invalid/`;

  it("costs a batch or a crawl nothing else, as a URL, a link or a redirect", async () => {
    const site = await startSite({ "/": page("Home", [tooLong]), "/away": redirect(tooLong) });
    const batch = await api.batch([site.url(), tooLong, site.url("/away")]);
    expect(batch).toMatchObject({ paths: ["/"], errors: [{ error: expect.stringContaining("too long") }] });
    expect(await api.crawl(site.url(), { allowExternalLinks: true })).toMatchObject({ paths: ["/"], errors: [] });
  });
});

describe.concurrent("nobody waits", () => {
  it("behind domains that are only backing off", async (test) => {
    const cluster = await ownCluster(test, { LONGLINE_LANE_WINDOW: "2", LONGLINE_RETRY_BASE_MS: "600000" });
    const healthy = await startSite(anyPage);
    const job = await cluster.api.startBatch([...(await many(4, () => refusingUrl())), healthy.url()]);
    expect(await job.waitFor((status) => status.completed === 1)).toMatchObject({ status: "scraping", total: 5 });
  });

  it("behind scrapes whose callers have hung up", async (test) => {
    const cluster = await ownCluster(test, { LONGLINE_DOMAIN_RPS: "1" });
    const site = await startSite({ "/stuck": hang, "/": page("Home") });
    const callers = new AbortController();
    // Scrapes of one URL would wait for each other's fetch, and not for tokens.
    const scrapes = many(100, (_, index) => {
      const body = JSON.stringify({ url: site.url(`/stuck?n=${index}`), timeout: 300_000 });
      return fetch(`${cluster.url}/v2/scrape`, { method: "POST", body, signal: callers.signal }).catch(() => {});
    });
    await until("the scrapes to be queued", async () => {
      const waits = /^longline_bucket_waits_total (\d+)/m.exec((await cluster.api.get("/metrics")).text);
      return Number(waits?.[1]) >= 95;
    });
    callers.abort();
    await scrapes;
    // The queued scrapes would use the next 95 s of tokens, which is longer than this test waits.
    expect((await cluster.api.batch([site.url()])).completed).toBe(1);
  });
});
