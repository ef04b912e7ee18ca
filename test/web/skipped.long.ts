import { describe, expect, it } from "vitest";
import { sharedBrowser } from "../console/browser.ts";
import { gate, numbered, page, startSite } from "../support/site.ts";
import { withRedis } from "../support/stores.ts";
import { LONG_TIMEOUT, ownCluster } from "../support/suite.ts";
import { endOf, NOTHING_SKIPPED } from "./explained.ts";

const openTab = await sharedBrowser();

// No request goes there: these are only links.
const OUTSIDE = "http://outside.invalid";

describe("what a crawl left out", LONG_TIMEOUT, () => {
  it("is counted exactly, though its worker dies and Redis is emptied", async (test) => {
    const cluster = await ownCluster(test, { LONGLINE_LEASE_SECONDS: "2" }, { workers: ["courier"] });
    const first = await cluster.spawn("fetcher");
    const held = gate();
    const paths = numbered(40);
    const pageAt = (path: string) => page(path, [`${OUTSIDE}/shared`, OUTSIDE + path, "/logo.png"]);
    const site = await startSite({
      ...Object.fromEntries(paths.map((path) => [path, pageAt(path)])),
      "/": page("Home", paths),
      "/p/20": held.hold(pageAt("/p/20")),
    });
    const job = await cluster.api.startCrawl(site.url());
    await held.reached;

    await first.kill("SIGKILL");
    await withRedis(cluster.redisUrl, (redis) => redis.flushdb());
    held.release();
    await cluster.addWorker("fetcher");

    expect(await endOf(job)).toMatchObject({ completed: 41, skipped: { ...NOTHING_SKIPPED, scope: 41, fileType: 1 } });
  });

  it("is shown in the console, with its warning and its examples as text", async (test) => {
    const cluster = await ownCluster(test);
    const site = await startSite({ "/docs/intro": page("Intro", ["/docs/a", "/docs/intro/<b>x</b>.zip"]) });
    await cluster.api.crawl(site.url("/docs/intro"), { name: "Narrow" });
    const { tab, see, follow, faults } = await openTab(test, cluster.url);

    await see("May lack pages");
    await follow("Narrow");
    await see("set crawlEntireDomain");
    await see("Out of scope");
    await follow("Examples");
    await see(site.url("/docs/a"));
    await see("It is not under /docs/intro.");
    await see("Files with no text: 1");

    const widthOf = async (name: string) =>
      (await tab.getByRole("columnheader", { name }).first().boundingBox())?.width ?? 0;
    expect(await widthOf("Linked from")).toBeGreaterThan((await widthOf("URL")) / 2);
    expect(faults).toEqual([]);
  });
});
