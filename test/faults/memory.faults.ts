import { afterAll, expect, it } from "vitest";
import { NO_TIMEOUT, startSites } from "../support/crowd.ts";
import { hugePages } from "../support/heavy-pages.ts";
import { closeSites } from "../support/site.ts";
import { ownCluster } from "../support/suite.ts";
import { peakMebibytesOf } from "../support/usage.ts";

const PAGES = 120;

afterAll(closeSites);

it.runIf(process.platform === "linux")(
  "a fetcher with LONGLINE_PAGE_MEMORY_MEGABYTES of 128 stores 2 GB of pages, sent at once, in under 1 GiB",
  async (test) => {
    const cluster = await ownCluster(test, { LONGLINE_PAGE_MEMORY_MEGABYTES: "128" }, { workers: ["courier"] });
    const fetcher = await cluster.spawn("fetcher");
    const sites = await startSites(PAGES, hugePages());

    const urls = sites.map((site) => site.url());
    const job = await cluster.api.startBatch(urls, NO_TIMEOUT);

    await job.waitFor(({ status }) => status !== "scraping", 240_000);
    expect(await job.errors()).toMatchObject({ errors: [] });
    expect(await job.status("?limit=1")).toMatchObject({ status: "completed", completed: PAGES });
    expect(peakMebibytesOf(fetcher.pid)).toBeLessThan(1_024);
  },
);
