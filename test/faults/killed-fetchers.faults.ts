import { afterAll, describe, expect, it, type TestContext } from "vitest";
import { counted, NO_TIMEOUT, startSites } from "../support/crowd.ts";
import { anyPage, closeSites, gate, slow, startSite } from "../support/site.ts";
import { ownCluster } from "../support/suite.ts";
import { until } from "../support/wait.ts";

const PAGES = 50;

afterAll(closeSites);

// Short enough to save time, and long enough that a live fetcher on a busy machine keeps its leases.
const clusterWithoutFetcher = (test: TestContext) =>
  ownCluster(test, { LONGLINE_LEASE_SECONDS: "4" }, { workers: ["courier"] });

describe.concurrent("a fetcher that is killed", () => {
  it("twice with 50 pages in flight leaves them to be fetched side by side again", async (test) => {
    const cluster = await clusterWithoutFetcher(test);
    const answers = gate();
    const { route, requests } = counted(answers.hold(anyPage));
    const urls = (await startSites(PAGES, route)).map((site) => site.url());
    const job = await cluster.api.startBatch(urls, NO_TIMEOUT);
    const untilOpen = (count: number) =>
      until(
        () => `${count} open requests; there are ${requests.open}, after ${requests.closed} that ended`,
        () => requests.open === count,
      );

    for (let deaths = 0; deaths < 2; deaths++) {
      const fetcher = await cluster.spawn("fetcher");
      await untilOpen(PAGES);
      await fetcher.kill("SIGKILL");
      await untilOpen(0);
    }
    await cluster.spawn("fetcher");

    await untilOpen(PAGES);
    answers.release();
    expect(await job.result()).toMatchObject({ status: "completed", completed: PAGES, errors: [] });
  });

  it("by one page every time gives that page up after five deaths, and stores the 50 beside it", async (test) => {
    const cluster = await clusterWithoutFetcher(test);
    let fetcher = cluster.spawn("fetcher");
    const fatal = await startSite(async () => {
      await (await fetcher).kill("SIGKILL");
      fetcher = cluster.spawn("fetcher");
    });
    // Slow enough to be in flight whenever they are fetched beside the fatal page.
    const neighbours = (await startSites(PAGES, slow(500, anyPage))).map((site) => site.url());

    const job = await cluster.api.startBatch([fatal.url(), ...neighbours]);

    const { status, documents, errors } = await job.result(240_000);
    expect({ status, errors }).toMatchObject({
      status: "completed",
      errors: [{ url: fatal.url(), error: expect.stringContaining("A worker stopped") }],
    });
    expect(documents.map(({ metadata }) => metadata.url).sort()).toEqual(neighbours.sort());
    expect(fatal.hits("/")).toBe(5);
  });
});
