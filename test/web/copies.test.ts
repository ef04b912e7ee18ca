import { randomBytes } from "node:crypto";
import { Firecrawl } from "@mendable/firecrawl-js";
import { describe, expect, it } from "vitest";
import { watch } from "../monitors/support.ts";
import { newSeries } from "../series/support.ts";
import { hang, startSite } from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";
import { anchors, canonical, crawlOf, emptyYears, mapOf, siteBy, story } from "./trap-sites.ts";

const cluster = await sharedCluster({ LONGLINE_MAP_LINK_SECONDS: "60" });
const { api } = cluster;
const session = () => randomBytes(16).toString("hex");

function siteWithSessions(spell: (path: string) => string) {
  return siteBy(({ pathname }) => {
    const name = /boats|nets/.exec(pathname)?.[0] ?? "quay";
    return story(name).replace(
      "</body>",
      `<nav><a href="${spell("/boats")}">a</a><a href="${spell("/nets")}">b</a></nav></body>`,
    );
  });
}

describe.concurrent("session ids and tracking parameters", () => {
  it.each([
    ["a path parameter", (path: string) => `${path};jsessionid=${session()}`],
    ["a query", (path: string) => `${path}?PHPSESSID=${session()}`],
    ["a path segment", (path: string) => `/(S(${session()}))${path}`],
  ])("make no new page in %s", async (_, spell) => {
    const site = await siteWithSessions(spell);

    expect((await crawlOf(api, site.url(spell("/")))).titles).toEqual(["boats", "nets", "quay"]);
    expect(await mapOf(api, site.url())).toEqual(["/", "/boats", "/nets"]);
  });

  it("are taken off a link and counted, unless the crawl keeps duplicates", async () => {
    const links = ["/join?utm_source=top", "/join?fbclid=1", "/read?sid=12", "/read?sid=13"];
    const site = await siteBy(({ pathname, search }) =>
      pathname === "/" ? story("quay", links) : story(pathname + search),
    );

    const folded = await crawlOf(api, site.url());

    expect(folded).toMatchObject({ paths: ["/", "/join", "/read?sid=12", "/read?sid=13"], skipped: { duplicate: 2 } });
    expect((await crawlOf(api, site.url(), { foldDuplicates: false })).paths).toEqual(["/", ...links].sort());
    expect((await api.batch(links.map((link) => site.url(link)))).documents).toHaveLength(4);
  });

  it("do not make a series' pages new or gone", async () => {
    const site = await siteWithSessions((path) => `${path};jsessionid=${session()}`);
    const series = newSeries(api);
    await series.crawl(site.url());

    const { outcomes, gone } = await series.crawl(site.url());

    expect([Object.values(outcomes), gone]).toEqual([["unchanged", "unchanged", "unchanged"], []]);
  });
});

it("gives a monitor the same pages at each check, despite sessions and a trap", async () => {
  const site = await siteBy((url) => {
    const menu = `<nav>${anchors([`/boats;jsessionid=${session()}`, "/tides?year=2026"])}</nav></body>`;
    return emptyYears(url) ?? story(url.pathname.split(";")[0]).replace("</body>", menu);
  });
  const client = new Firecrawl({ apiKey: "none", apiUrl: cluster.url });
  const monitor = await watch(client, [{ type: "crawl", url: site.url(), crawlOptions: { sitemap: "skip" } }]);

  const [first, second] = [await monitor.check(), await monitor.check()];

  expect(first.pages.length).toBeGreaterThan(3);
  expect(second.pages.map(({ status }) => status)).toEqual(first.pages.map(() => "same"));
});

describe.concurrent("rel=canonical", () => {
  const hidden = (href: string) => `<nav><a href="${href}">more</a></nav></body>`;
  const COPIES = {
    "/": story("quay", ["/sale/rope", "/new/rope"]),
    "/sale/rope": story("rope", ["#knots"], canonical("/rope")).replace("</body>", hidden("/behind")),
    "/new/rope": {
      body: story("rope", ["#knots"]),
      headers: { link: '</x.css>; rel=preload, </rope>; rel="canonical"' },
    },
    "/rope": story("rope", ["#knots"]),
    "/behind": story("behind"),
  };

  it("keeps the canonical URL, follows the copies' links, and charges nothing for them", async () => {
    const site = await startSite(COPIES);
    const expected = { paths: ["/", "/behind", "/rope"], skipped: { duplicate: 2 }, creditsUsed: 3 };

    expect(await crawlOf(api, site.url(), { limit: 3 })).toMatchObject(expected);
    expect(await crawlOf(api, site.url(), { scrapeOptions: { formats: ["links"] } })).toMatchObject(expected);
    expect(await mapOf(api, site.url())).toEqual(expected.paths);
  });

  it("leaves a page in a map whose time runs out before its canonical page answers", async () => {
    const pages = { "/": story("quay", ["/a"]), "/a": story("a", [], canonical("/slow")), "/slow": hang };
    async function mapWhileWaiting(timeout: number): Promise<string[]> {
      const site = await startSite(pages);
      const { body } = await api.post("/v2/map", { url: site.url(), sitemap: "skip", timeout });
      // On a busy machine the time may run out before the copy has begun to wait.
      if (site.hits("/slow") === 0) return mapWhileWaiting(timeout * 2);
      return body.links.map((link: { url: string }) => new URL(link.url).pathname);
    }

    expect(await mapWhileWaiting(2_000)).toContain("/a");
  });

  it("folds a print view and a page that shares its own address, but no print view of a dead page", async () => {
    const links = ["/rope?print=1", "/oars?print=1", "/sale/net", "/net"];
    const site = await siteBy(({ pathname, search }, { headers }) => {
      if (pathname === "/") return story("quay", links);
      if (search) return story(`${pathname} on paper`, [], canonical(pathname));
      if (!pathname.endsWith("/net")) return pathname === "/rope" && story("rope");
      const own = encodeURIComponent(`http://${headers.host}${pathname}`);
      return story("net", [], canonical("/net")).replace("</main>", `<a href="mailto:?body=${own}">Send</a></main>`);
    });

    expect((await crawlOf(api, site.url())).paths).toEqual(["/", "/net", "/oars?print=1", "/rope"]);
  });

  it("holds for pages from the cache", async () => {
    const site = await startSite(COPIES);
    const scrapeOptions = { maxAge: 60_000 };
    await crawlOf(api, site.url(), { foldDuplicates: false, scrapeOptions });

    expect((await crawlOf(api, site.url(), { scrapeOptions })).paths).toEqual(["/", "/behind", "/rope"]);
    expect(site.hits("/new/rope")).toBe(1);
  });

  it("loses no page whose tag is wrong", async () => {
    const tags = {
      home: "/",
      two: "/one",
      dead: "/missing",
      far: "http://127.0.0.1:9/x",
      a: "/b",
      b: "/a",
      late: "/unlinked",
    };
    const pages = Object.entries(tags).map(([name, href]) => [`/${name}`, story(name, [], canonical(href))]);
    const links = ["/one", ...pages.map(([path]) => path)];
    const site = await startSite({
      ...Object.fromEntries(pages),
      "/": story("quay", links),
      "/one": story("one"),
      "/unlinked": story("u"),
    });
    const paths = ["/", "/unlinked", ...links].sort();

    expect(await crawlOf(api, site.url())).toMatchObject({ paths, errors: [] });
    expect(await mapOf(api, site.url())).toEqual(paths);
  });

  it("keeps one of the copies whose tags loop or are dead, and the start page", async () => {
    const site = await startSite({
      "/start": story("quay", ["/a", "/b", "/c", "/d"], canonical("/home")),
      "/home": story("quay", ["/a", "/b", "/c", "/d"]),
      "/a": story("loop", [], canonical("/b")),
      "/b": story("loop", [], canonical("/a")),
      "/c": story("dead", [], canonical("/missing")),
      "/d": story("dead", [], canonical("/missing")),
    });

    expect((await crawlOf(api, site.url("/start"), { crawlEntireDomain: true })).titles).toEqual([
      "dead",
      "loop",
      "quay",
    ]);
  });

  it("lists no copy as gone from a series that had it, but still a page that is gone", async () => {
    const links = ["/rope", "/sale/rope", "/rope?utm_source=a", "/oars?utm_source=b", "/logout"];
    const pages = {
      ...COPIES,
      "/": story("quay", [...links, "/old"]),
      "/old": story("old"),
      "/oars": story("oars"),
      "/logout": story("bye"),
    };
    const site = await startSite(pages);
    const series = newSeries(api);
    await series.crawl(site.url(), { foldDuplicates: false, avoidActionLinks: false });
    pages["/"] = story("quay", links);

    const { outcomes, gone } = await series.crawl(site.url());

    expect(gone).toEqual(["/old"]);
    expect(Object.keys(outcomes).filter((path) => outcomes[path] !== "unchanged")).toEqual(["/"]);
  });
});
