import { afterAll, describe, expect, it } from "vitest";
import { counted, NO_TIMEOUT, newTeam, startBatches, startSites, WITH_TEAMS } from "../support/crowd.ts";
import { anyPage, closeSites, hang, numbered, slow, startSite } from "../support/site.ts";
import { ownCluster } from "../support/suite.ts";
import { until } from "../support/wait.ts";
import { WAIT_MS } from "./support.ts";

afterAll(closeSites);

describe.concurrent("a second fetcher", () => {
  it("gets slots on a domain where the first has a flood of one-URL jobs", async (test) => {
    const cluster = await ownCluster(test, { ...WITH_TEAMS, LONGLINE_DOMAIN_CONCURRENCY: "2" });
    const [flooder, other, site] = await Promise.all([
      newTeam(cluster),
      newTeam(cluster),
      startSite(slow(700, anyPage)),
    ]);
    const flood = numbered(150).map((path) => [site.url(path)]);
    await startBatches(flooder, flood);
    await cluster.startWorker("fetcher");
    const before = site.visits.length;

    // The fetchers take wake-ups in turn, so each gets some of these.
    for (const path of numbered(4, "/other/")) await (await other.startBatch([site.url(path)])).result(WAIT_MS);

    expect(site.visits.length - before).toBeLessThan(60);
    expect(site.peakConcurrency()).toBe(2);
  });

  it("helps with one team's job while another team's flood waits for both", async (test) => {
    const cluster = await ownCluster(test, { ...WITH_TEAMS, LONGLINE_FETCHER_CONCURRENCY: "4" });
    await cluster.startWorker("fetcher");
    const [flooder, other] = await Promise.all([newTeam(cluster), newTeam(cluster)]);
    const flood = (await startSites(100, hang)).map((site) => [site.url()]);
    await startBatches(flooder, flood, NO_TIMEOUT);
    const { route, requests } = counted(hang);

    const urls = (await startSites(20, route)).map((site) => site.url());
    await other.startBatch(urls, NO_TIMEOUT);

    await until("both fetchers to have its requests", () => requests.open >= 8, WAIT_MS);
    expect(requests.peak).toBe(8);
  });
});
