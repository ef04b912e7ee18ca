import { describe, expect, it } from "vitest";
import { gate, hang, inTurn, numbered, page, startSite } from "../support/site.ts";
import { LONG_TIMEOUT, sharedCluster } from "../support/suite.ts";
import { until } from "../support/wait.ts";

const SLOTS = 2;
const IN_BROWSER = { waitFor: 1 };
const cluster = await sharedCluster({ LONGLINE_RENDERER_CONCURRENCY: String(SLOTS) }, { workers: ["fetcher"] });
const { api } = cluster;
const renderer = await cluster.spawn("renderer");

describe("a renderer", LONG_TIMEOUT, () => {
  it("retries a page in a new browser when its browser is killed", async () => {
    const held = gate();
    const site = await startSite({ "/": inTurn(held.hold("Never sent"), page("Second try")) });
    const job = await api.startBatch([site.url()], IN_BROWSER);
    await held.reached;
    const [, pid] = await renderer.waitForOutput(/"browserPid":(\d+)/);
    process.kill(Number(pid), "SIGKILL");

    expect((await job.result()).documents).toMatchObject([
      { metadata: { title: "Second try", renderedWith: "playwright" } },
    ]);
    await renderer.waitForOutput(new RegExp(`"browserPid":(?!${pid}\\b)\\d+`));
  });

  it("has every slot free after 50 pages have timed out or been cancelled", async () => {
    const stuck = await startSite({ "/robots.txt": "", "*": hang });
    const urls = (prefix) => numbered(25, prefix).map((path) => stuck.url(path));
    const job = await api.startBatch(urls("/cancelled/"), IN_BROWSER);
    await until("the tabs to fill", () => stuck.pagePaths().length >= SLOTS);
    await job.cancel();
    const answers = await Promise.all(
      urls("/late/").map((url) => api.post("/v2/scrape", { url, ...IN_BROWSER, timeout: 1_500 })),
    );
    expect(answers.map(({ status }) => status)).toEqual(Array(25).fill(408));

    const held = gate();
    const site = await startSite({ "/robots.txt": "", "*": held.hold(page("Fine")) });
    const scrapes = Promise.all(numbered(SLOTS).map((path) => api.scrape(site.url(path), IN_BROWSER)));
    await until("a page in every slot", () => site.pagePaths().length === SLOTS);
    held.release();
    expect(await scrapes).toMatchObject(Array(SLOTS).fill({ metadata: { title: "Fine" } }));
  });
});
