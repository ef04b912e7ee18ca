import { describe, expect, it } from "vitest";
import { anyPage, file, inTurn, page, redirect, robots, startSite, status } from "../support/site.ts";
import { ownCluster, sharedCluster } from "../support/suite.ts";

const { api } = await sharedCluster();

const NO_PRIVATE = robots("User-agent: *", "Disallow: /private");
const EVERY_PAGE = ["/", "/open", "/private"];

const siteWith = (robotsTxt, routes = {}) =>
  startSite({ "/robots.txt": robotsTxt, "/": page("Home", ["/private", "/open"]), "*": anyPage, ...routes });

describe.concurrent("a crawl of a site that disallows a path", () => {
  it("never asks for it, and lists it in robotsBlocked", async () => {
    const site = await siteWith(NO_PRIVATE);

    expect(await api.crawl(site.url())).toMatchObject({
      status: "completed",
      total: 2,
      paths: ["/", "/open"],
      errors: [],
      robotsBlocked: [site.url("/private")],
    });
    expect(site.hits("/private")).toBe(0);
    expect(site.hits("/robots.txt")).toBe(1);
  });

  it("spends none of its limit on it", async () => {
    const site = await siteWith(NO_PRIVATE);

    expect((await api.crawl(site.url(), { limit: 2 })).paths).toEqual(["/", "/open"]);
  });

  it("does not follow a redirect into it", async () => {
    const site = await siteWith(NO_PRIVATE, { "/": page("Home", ["/side-door"]), "/side-door": redirect("/private") });

    const result = await api.crawl(site.url());

    expect(result).toMatchObject({ paths: ["/"], errors: [] });
    expect(result.robotsBlocked).toHaveLength(1);
    expect(site.hits("/private")).toBe(0);
  });

  it("ends with nothing when that is the start URL", async () => {
    const site = await siteWith(NO_PRIVATE);

    const result = await api.crawl(site.url("/private"));

    expect(result).toMatchObject({ status: "completed", paths: [], robotsBlocked: [site.url("/private")] });
    expect(site.pagePaths()).toEqual([]);
  });

  it("fetches it with ignoreRobotsTxt", async () => {
    const site = await siteWith(NO_PRIVATE);

    expect(await api.crawl(site.url(), { ignoreRobotsTxt: true })).toMatchObject({
      paths: EVERY_PAGE,
      robotsBlocked: [],
    });
  });

  it("obeys the group for its own name, or for robotsUserAgent", async () => {
    const site = await siteWith(
      robots(
        "User-agent: *",
        "Disallow: /",
        "User-agent: longline",
        "Disallow: /private",
        "User-agent: Docsbot",
        "Disallow: /open",
      ),
    );

    expect((await api.crawl(site.url())).paths).toEqual(["/", "/open"]);
    expect((await api.crawl(site.url(), { robotsUserAgent: "docsbot" })).paths).toEqual(["/", "/private"]);
  });
});

describe.concurrent("a robots.txt", () => {
  it("that starts with a BOM keeps its first group", async () => {
    const site = await siteWith(file("text/plain", "\uFEFFUser-agent: *\nDisallow: /private\n"));

    expect((await api.crawl(site.url())).paths).toEqual(["/", "/open"]);
  });

  it.each([
    ["a 404", status(404)],
    ["an HTML page", page("Welcome")],
  ])("that is %s allows everything", async (_kind, answer) => {
    const site = await siteWith(answer);

    expect(await api.crawl(site.url())).toMatchObject({ paths: EVERY_PAGE, errors: [], robotsBlocked: [] });
  });

  it("that stays a 503 allows nothing, is asked for again, and is named as the reason", async () => {
    const site = await siteWith(status(503));

    const result = await api.crawl(site.url());

    expect(result).toMatchObject({ status: "completed", paths: [] });
    expect(result.errors).toMatchObject([{ url: site.url(), error: expect.stringMatching(/robots\.txt.*503/s) }]);
    expect(site.pagePaths()).toEqual([]);
    expect(site.hits("/robots.txt")).toBeGreaterThan(1);
  });

  it("that recovers from a 503 is obeyed, and the crawl goes on", async () => {
    const site = await siteWith(inTurn(status(503), NO_PRIVATE));

    expect(await api.crawl(site.url())).toMatchObject({ paths: ["/", "/open"], errors: [] });
  });

  it("with a Crawl-delay spaces the pages out", async () => {
    const site = await siteWith(robots("User-agent: *", "Crawl-delay: 1"));

    expect((await api.crawl(site.url(), { sitemap: "skip" })).paths).toEqual(EVERY_PAGE);

    // Timed from robots.txt, since a request that arrives late shortens the gap to the next one.
    const [{ atMs: readAtMs }] = site.visits;
    for (const [index, { atMs }] of site.pageVisits().entries()) {
      expect(atMs - readAtMs).toBeGreaterThanOrEqual(index * 1_000 - 5);
    }
  });
});

describe.concurrent("scrape and batch", () => {
  it("do not read robots.txt", async () => {
    const site = await siteWith(NO_PRIVATE);

    expect((await api.scrape(site.url("/private"))).metadata.statusCode).toBe(200);
    expect((await api.batch([site.url("/private")])).paths).toEqual(["/private"]);
    expect(site.hits("/robots.txt")).toBe(0);
  });

  it("obey it under LONGLINE_ROBOTS_EVERYWHERE", async (test) => {
    const strict = await ownCluster(test, { LONGLINE_ROBOTS_EVERYWHERE: "true" });
    const site = await siteWith(NO_PRIVATE);

    const scrape = await strict.api.post("/v2/scrape", { url: site.url("/private") });
    const batch = await strict.api.batch([site.url("/private"), site.url("/open")]);

    expect(scrape).toMatchObject({
      status: 403,
      body: { success: false, error: expect.stringContaining("robots.txt") },
    });
    expect(batch).toMatchObject({ paths: ["/open"], robotsBlocked: [site.url("/private")] });
    expect(site.hits("/private")).toBe(0);
  });
});
