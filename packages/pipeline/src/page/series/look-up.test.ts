import { DEFAULT_SCRAPE_OPTIONS } from "@longline/core";
import type { LeasedPage, StoredJob } from "@longline/store";
import { describe, expect, it, vi } from "vitest";
import type { Runtime } from "../../runtime/runtime.ts";
import { createSeriesLookUp } from "./look-up.ts";

const owner = { teamId: "team", jobId: "job", isScrape: false };

/** Visits 50 pages, each from a lane of its own. Gives the number of URLs in each look-up. */
async function lookUpsFor(onlyChanged: string | undefined): Promise<number[]> {
  const readSeriesPages = vi.fn(async (_job: StoredJob, _urlKeys: string[]) => ({ pages: [], entryKeys: new Map() }));
  const runtime = { settings: {}, store: { pagesOf: () => ({ readSeriesPages }) } };
  const series = createSeriesLookUp(runtime as unknown as Runtime<"pagesOf">);
  const job = { id: "job", spec: { scrape: DEFAULT_SCRAPE_OPTIONS, crawl: null, onlyChanged } } as StoredJob;
  const pages = Array.from({ length: 50 }, (_, n) => ({ key: `${n}`, url: `https://site${n}.test/` }) as LeasedPage);
  for (const page of pages) series.prefetch(owner, job, [page]);
  for (const page of pages) await series.open({ owner, job, page })?.knownAt(new URL(page.url));
  return readSeriesPages.mock.calls.map(([, urlKeys]) => urlKeys.length);
}

describe("pages that were leased together", () => {
  it("are looked up in their series together", async () => {
    expect(await lookUpsFor("weekly")).toEqual([50]);
  });

  it("cost no look-up in a job with no series", async () => {
    expect(await lookUpsFor(undefined)).toEqual([]);
  });
});
