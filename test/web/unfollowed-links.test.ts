import { describe, expect, it } from "vitest";
import { changingSite, newSeries } from "../series/support.ts";
import { anyPage, redirect, startSite } from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";
import { anchors, crawlOf, mapOf, sheet, story } from "./trap-sites.ts";

const { api } = await sharedCluster();

describe.concurrent("links that act", () => {
  const ABOUT = ["/blog/how-to-add-to-cart", "/cart", "/docs/api/logout", "/sql-delete.html"];
  const ACTING = ["/account/logout", "/shop?add-to-cart=7", "/s/9", "/notes/4"];
  const home = sheet(
    "Quay",
    `${anchors([...ABOUT, "/account/logout", "/shop?add-to-cart=7", "/leave"])}
    <a href="/s/9"><i class="door"></i> <span>Log out</span></a> <a href="/notes/4" data-method="delete">x</a>`,
  );
  const open = () => startSite({ "/": home, "/leave": redirect("/account/logout"), "*": anyPage });

  it("are never requested by a crawl or a map, while pages about them are", async () => {
    const site = await open();

    expect(await crawlOf(api, site.url())).toMatchObject({ paths: ["/", ...ABOUT], skipped: { trap: 5 } });
    expect(await mapOf(api, site.url())).toEqual(["/", ...ABOUT]);
    expect(ACTING.map(site.hits)).toEqual([0, 0, 0, 0]);
  });

  it("are followed on request, and as the start URL", async () => {
    const site = await open();

    expect((await crawlOf(api, site.url(), { avoidActionLinks: false })).paths).toEqual(expect.arrayContaining(ACTING));
    expect((await crawlOf(api, site.url("/account/logout"))).paths).toEqual(["/account/logout"]);
  });
});

describe.concurrent("noindex and nofollow", () => {
  const meta = (name: string, content: string) => `<meta name="${name}" content="${content}">`;
  const pages = () => ({
    "/": story("quay", ["/hidden", "/closed", "/header", "/own", "/others"]).replace(
      "</main>",
      '<a rel="ugc nofollow" href="/paid">ad</a></main>',
    ),
    "/hidden": story("hidden", ["/behind"], meta("ROBOTS", "NOINDEX")),
    "/closed": story("closed", ["/beyond"], meta("robots", "index, nofollow")),
    "/header": { body: story("header", ["/beyond"]), headers: { "x-robots-tag": "none" } },
    "/own": story("own", [], meta("longline", "noindex")),
    "/others": {
      body: story("others", [], meta("googlebot", "noindex")),
      headers: { "x-robots-tag": "bingbot: noindex" },
    },
    ...{ "/behind": story("behind"), "/beyond": story("beyond"), "/paid": story("paid") },
  });
  const OBEYED = ["/", "/behind", "/closed", "/others"];

  it("are obeyed only on request, from the cache too", async () => {
    const site = await startSite(pages());
    const scrapeOptions = { maxAge: 60_000 };

    expect((await crawlOf(api, site.url(), { scrapeOptions })).paths).toHaveLength(9);
    expect(await crawlOf(api, site.url(), { scrapeOptions, obeyRobotsTags: true })).toMatchObject({
      paths: OBEYED,
      skipped: { robots: 5 },
    });
    expect(site.hits("/header")).toBe(1);
    expect(await mapOf(api, site.url(), { obeyRobotsTags: true })).toEqual(OBEYED);
  });

  it("are obeyed in Reader's dialect", async () => {
    const site = await startSite(pages());

    const { id } = (await api.post("/v1/read", { url: site.url(), maxPages: 20, obeyRobotsTags: true })).body.data;

    expect((await api.job(`/v2/crawl/${id}`).result()).paths).toEqual(OBEYED);
  });

  it("hold on each run of a series, where a page that turns noindex is gone", async () => {
    const site = await changingSite(pages());
    const series = newSeries(api);
    const run = () => series.crawl(site.url(), { obeyRobotsTags: true });
    await run();
    site.pages["/behind"] = story("behind", [], meta("robots", "noindex"));

    const { outcomes, gone } = await run();

    expect([outcomes, gone]).toEqual([
      { "/": "unchanged", "/closed": "unchanged", "/others": "unchanged" },
      ["/behind"],
    ]);
  });
});
