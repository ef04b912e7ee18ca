import { describe, expect, it } from "vitest";
import { robots, sitemap, status } from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";
import { article, CHALLENGE, crawled, drop, graph } from "./support.ts";

const { api } = await sharedCluster({ LONGLINE_FETCH_ATTEMPTS: "1" });

describe.concurrent("the pages that are gone", () => {
  it.each([
    ["status 500", status(500)],
    ["blocked", CHALLENGE],
    ["connection_failed", drop],
    ["thin", "<p></p>"],
  ])("are unknown after a hub fails (%s), until it has failed in two runs", async (reason, trouble) => {
    const { site, run } = await crawled(api);
    Object.assign(site.pages, { "/hub": trouble, "/a": undefined });
    const second = await run();
    expect(second.gone).toEqual([]);
    expect(second.status.goneWarning).toContain(`could not read ${site.url("/hub")} (${reason})`);
    expect(await run()).toMatchObject({ gone: ["/a"], outcomes: { "/leaf": "unchanged" } });
  });

  it.each([
    ["is missing", { "/": undefined }, /status 404/],
    ["is a notice of maintenance", { "/": article("We will be back") }, /lost all its links/],
    [
      "leads to a page that robots.txt now forbids",
      { "/robots.txt": robots("User-agent: *", "Disallow: /hub") },
      /robots/,
    ],
  ])("are unknown when the start page %s", async (_, change, why) => {
    const { site, run } = await crawled(api);
    Object.assign(site.pages, change);
    expect(await run()).toMatchObject({ gone: [], status: { goneWarning: expect.stringMatching(why) } });
  });

  it("are unknown while a sitemap that had pages fails, but not for one that never worked", async () => {
    const pages = { ...graph({ "/": [], "/a": [], "/b": [] }), "/sitemap.xml": sitemap(["/a", "/b"]) };
    const robotsTxt = ({ headers }) => robots(`Sitemap: http://${headers.host}/never.xml`);
    const { site, run } = await crawled(
      api,
      { ...pages, "/robots.txt": robotsTxt, "/never.xml": status(403) },
      { sitemap: "include" },
    );
    site.pages["/sitemap.xml"] = status(500);
    for (const { status } of [await run(), await run()]) expect(status.goneWarning).toContain("sitemap.xml");
    site.pages["/sitemap.xml"] = sitemap(["/a"]);
    expect((await run()).gone).toEqual(["/b"]);
  });
});
