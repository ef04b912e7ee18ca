import { describe, expect, it } from "vitest";
import { NO_TIMEOUT, startBatches, startSites } from "../support/crowd.ts";
import { anyPage, gate, hang, page, startSite, status } from "../support/site.ts";
import { LONG_TIMEOUT, sharedCluster } from "../support/suite.ts";
import { sleep, until } from "../support/wait.ts";

const IN_BROWSER = { waitFor: 1 };
const TIMEOUT_MS = 6_000;

// A second attempt would hide that the first had timed out.
const settings = { LONGLINE_RENDERER_CONCURRENCY: "1", LONGLINE_FETCH_ATTEMPTS: "1" };
const { api } = await sharedCluster(settings, { workers: ["fetcher", "renderer", "courier"] });

describe("a browser page's timeout", LONG_TIMEOUT, () => {
  it("does not run while the page waits for a tab", async () => {
    const answer = gate();
    const [holder, sites] = await Promise.all([startSite({ "/": answer.hold(page("Held")) }), startSites(3, anyPage)]);
    const holding = api.scrape(holder.url(), { ...IN_BROWSER, ...NO_TIMEOUT });
    await answer.reached;

    const lists = sites.map((site) => [site.url()]);
    const jobs = await startBatches(api, lists, { ...IN_BROWSER, timeout: TIMEOUT_MS });
    await sleep(TIMEOUT_MS + 1_000);
    expect(sites.flatMap((site) => site.visits)).toEqual([]);
    answer.release();

    await holding;
    for (const job of jobs) {
      expect(await job.result()).toMatchObject({
        errors: [],
        documents: [{ metadata: { renderedWith: "playwright" } }],
      });
    }
  });

  it("runs while the page loads", async () => {
    const site = await startSite(hang);

    const { errors } = await api.batch([site.url()], { ...IN_BROWSER, timeout: 1_000 });

    expect(errors).toMatchObject([{ url: site.url(), code: "SCRAPE_TIMEOUT" }]);
  });
});

it("a page that has waited for a tab keeps a pause that began meanwhile", LONG_TIMEOUT, async () => {
  const answer = gate();
  const holder = await startSite({ "/": answer.hold(page("Held")) });
  const site = await startSite({ "/busy": status(429, { "retry-after": "600" }), "*": anyPage });
  const holding = api.scrape(holder.url(), { ...IN_BROWSER, ...NO_TIMEOUT });
  await answer.reached;
  const job = await api.startBatch([site.url("/waiting")], IN_BROWSER);
  const waitingPages = async () => /^longline_browser_waiting_pages (\d+)/m.exec((await api.get("/metrics")).text)?.[1];
  await until("the page to wait for a tab", async () => (await waitingPages()) === "1");

  await api.post("/v2/scrape", { url: site.url("/busy") });
  await sleep(1_000);
  answer.release();
  await holding;

  // A page that had its tab has left it by the time that the next one is done.
  await api.scrape((await startSite(anyPage)).url(), IN_BROWSER);
  expect(site.pagePaths()).toEqual(["/busy"]);
  await job.cancel();
});
