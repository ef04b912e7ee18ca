import { describe, expect, it } from "vitest";
import { pathOf } from "../support/api.ts";
import { counted, NO_TIMEOUT } from "../support/crowd.ts";
import { gate, linked, page, slow, startSite, status } from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";
import { WAIT_MS } from "./support.ts";

const { api } = await sharedCluster({ LONGLINE_RETRY_BASE_MS: "600000" });

const CHAIN = { "/": ["/stuck", "/1"], "/1": ["/2"], "/2": ["/3"], "/3": ["/4"], "/4": ["/5"], "/5": [] };
const CHAIN_PATHS = Object.keys(CHAIN);

async function crawlToTheBottom(url: string) {
  const job = await api.startCrawl(url, { sitemap: "skip", scrapeOptions: NO_TIMEOUT });
  await job.waitFor(({ completed }) => completed >= CHAIN_PATHS.length, WAIT_MS);
  return { job, paths: (await job.documents()).map(({ metadata }) => pathOf(metadata.url)).sort() };
}

describe.concurrent("a crawl", () => {
  it("goes on to deeper levels while a page near the top is silent, and follows its links when it answers", async () => {
    const answer = gate();
    const { route, requests } = counted(answer.hold(page("Stuck", ["/late"])));
    const site = await startSite({ ...linked({ ...CHAIN, "/late": [] }), "/stuck": route });

    const { job, paths } = await crawlToTheBottom(site.url());

    expect(paths).toEqual(CHAIN_PATHS);
    expect(requests).toMatchObject({ open: 1, closed: 0 });
    answer.release();
    expect(await job.result()).toMatchObject({ paths: [...CHAIN_PATHS, "/late", "/stuck"], errors: [] });
  });

  it("goes on to deeper levels while a page near the top waits out a long back-off", async () => {
    const site = await startSite({ ...linked(CHAIN), "/stuck": status(500) });

    const { job, paths } = await crawlToTheBottom(site.url());

    expect(paths).toEqual(CHAIN_PATHS);
    expect([site.hits("/stuck"), (await job.status()).status]).toEqual([1, "scraping"]);
    await job.cancel();
  });

  it("keeps exact depths on a site that is slow throughout", async () => {
    // Longer than a silent page is waited for on a quick site.
    const usualMs = 3_500;
    // With two at a time, the third of these loads beside /longer, and finds /meeting just after /longer does.
    const firstLevel = [
      slow(usualMs, page("First", ["/longer"])),
      slow(usualMs, page("Second")),
      slow(usualMs + 1_000, page("Third", ["/meeting"])),
    ];
    let asked = 0;
    const site = await startSite({
      "/": slow(usualMs, page("Home", ["/top?a", "/top?b", "/top?c"])),
      "/top": (visit, response) => firstLevel[asked++](visit, response),
      "/longer": slow(usualMs, page("Longer", ["/meeting"])),
      // The depths are decided by now, so these need not take time.
      ...linked({ "/meeting": ["/third-hop"], "/third-hop": ["/fourth-hop"], "/fourth-hop": [] }),
    });

    const { paths } = await api.crawl(site.url(), { sitemap: "skip", maxDiscoveryDepth: 3, maxConcurrency: 2 });

    expect(paths).toEqual(["/", "/longer", "/meeting", "/third-hop", "/top?a", "/top?b", "/top?c"]);
  });
});
