import { describe, expect, it } from "vitest";
import type { ApiDocument } from "../support/api.ts";
import { DEFAULT_RATE } from "../support/crowd.ts";
import { page, slow, startSite } from "../support/site.ts";
import { LONG_TIMEOUT, sharedCluster } from "../support/suite.ts";

const SCRAPES = 300;
// At the domain's 5 requests a second, the last scrape's token would come after 60 s.
const TIMEOUT_MS = 45_000;

const { api } = await sharedCluster(DEFAULT_RATE);

/** Counts the answers by their status, title and cache state. */
async function scrapeAllAtOnce(url: string): Promise<Record<string, number>> {
  const scrape = () => api.post<{ data?: ApiDocument }>("/v2/scrape", { url, timeout: TIMEOUT_MS });
  const counts: Record<string, number> = {};
  for (const { status, body } of await Promise.all(Array.from({ length: SCRAPES }, scrape))) {
    const kind = [status, body.data?.metadata.title, body.data?.metadata.cacheState].join(" ").trim();
    counts[kind] = (counts[kind] ?? 0) + 1;
  }
  return counts;
}

describe("300 scrapes of one page at once, at the default rate", LONG_TIMEOUT, () => {
  it("are all hits when the page is cached", async () => {
    const site = await startSite({ "/": page("Popular") });
    await api.scrape(site.url());

    expect(await scrapeAllAtOnce(site.url())).toEqual({ "200 Popular hit": SCRAPES });
    expect(site.hits("/")).toBe(1);
  });

  it("share one fetch when it is not", async () => {
    // Slow, so that most of the scrapes arrive before the page has.
    const site = await startSite({ "/": slow(2_000, page("Popular")) });

    expect(await scrapeAllAtOnce(site.url())).toEqual({ "200 Popular miss": 1, "200 Popular hit": SCRAPES - 1 });
    expect(site.hits("/")).toBe(1);
  });
});
