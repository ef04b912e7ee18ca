import { describe, expect, it } from "vitest";
import { createApi } from "../support/api.ts";
import { hang, linked, page, startSite } from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";
import { createTeam } from "../support/teams.ts";
import { downloaded, sharedBrowser } from "./browser.ts";

const cluster = await sharedCluster({ LONGLINE_API_KEY: "operator" });
const openTab = await sharedBrowser();

async function asNewTeam(test) {
  const { key } = await createTeam(cluster);
  return { api: createApi(cluster.url, key), ...(await openTab(test, cluster.url, { key })) };
}

describe("a series", () => {
  it("shows its run's unchanged pages and those that are gone, and is deleted", async (test) => {
    const { api, tab, see, follow, press, faults } = await asNewTeam(test);
    const onlyChanged = "<b>50%/week?#</b>";
    const routes = linked({ "/": ["/same", "/old"], "/same": [], "/old": [] });
    const site = await startSite(routes);
    const { documents } = await api.crawl(site.url(), { onlyChanged });
    routes["/"] = page("Shorter", ["/same"]);
    await api.crawl(site.url(), { onlyChanged, name: "Second" });

    await see("2 of 2 · 1 unchanged");
    await follow("Second");
    await follow(site.url("/same"));
    await see(documents.find(({ metadata }) => metadata.url === site.url("/same")).metadata.contentHash);
    await see("As it was in the series' last run");
    await follow("← Back to the job");
    expect((await downloaded(tab, "Download .jsonl")).trim().split("\n")).toHaveLength(2);
    await follow("1 page");
    await tab.getByRole("link", { name: site.url("/old") }).waitFor();

    await follow("← Back to the job");
    await follow(onlyChanged);
    await press(`Delete ${onlyChanged}`);
    await press("Delete series");
    await see("No series yet");
    expect([(await api.get("/v1/series")).body.data, faults]).toEqual([[], []]);
  });

  it("says why a crawl lists no page as gone", async (test) => {
    const { api, see, follow } = await asNewTeam(test);
    const job = await api.startCrawl((await startSite(hang)).url(), { onlyChanged: "weekly", name: "Cut" });
    await follow("Cut");
    await see("Known once the crawl has ended");
    await job.cancel();
    await see("it did not end whole: it was cancelled");
  });
});
