import { afterAll, describe, expect, it } from "vitest";
import { scrapeUntil } from "../metrics/samples.ts";
import { DEFAULT_RATE, startBatches, startSites } from "../support/crowd.ts";
import { anyPage, closeSites, numbered, startSite } from "../support/site.ts";
import { ownCluster } from "../support/suite.ts";
import { redisCommandsDuring } from "../support/usage.ts";
import { sleep, until } from "../support/wait.ts";

const UPKEEP_ROUND_MS = 3_000;

afterAll(closeSites);

describe.concurrent("Redis runs", () => {
  it("under 120 commands for each page fetched while 100 jobs wait for one domain", async (test) => {
    const { api, redisUrl } = await ownCluster(test, DEFAULT_RATE);
    const site = await startSite(anyPage);
    const lists = numbered(100, "/").map((job) => numbered(50, `${job}/`).map(site.url));
    await startBatches(api, lists);
    function morePages(count: number) {
      const wanted = site.visits.length + count;
      return until(`${wanted} requests`, () => site.visits.length >= wanted);
    }
    // The commands that accept the jobs are not counted.
    await morePages(20);

    const pages = 20;
    const { commands } = await redisCommandsDuring(redisUrl, () => morePages(pages));

    expect(commands / pages).toBeLessThan(120);
  });

  it("under 60 commands a job in an upkeep round while no fetcher runs, however many hosts they have", async (test) => {
    const { url, api, redisUrl } = await ownCluster(test, DEFAULT_RATE, { workers: ["courier"] });
    const urls = (await startSites(100, anyPage)).map((site) => site.url());
    const jobs = await startBatches(api, Array(20).fill(urls));
    // An autoscaler must still see the work.
    await scrapeUntil(url, (value) => value("runnable_turns", { engine: "http" }) >= jobs.length);

    const { perSecond } = await redisCommandsDuring(redisUrl, () => sleep(2 * UPKEEP_ROUND_MS));

    expect((perSecond * UPKEEP_ROUND_MS) / 1_000 / jobs.length).toBeLessThan(60);
  });
});
