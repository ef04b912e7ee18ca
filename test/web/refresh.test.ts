import { describe, expect, it } from "vitest";
import { REPORT_PDF } from "../formats/files.ts";
import { article, changingSite, newSeries } from "../series/support.ts";
import { file, numbered, page, redirect, refusingUrl, robots, sitemap, startSite, status } from "../support/site.ts";
import { ownCluster, sharedCluster } from "../support/suite.ts";

const { api } = await sharedCluster();

const meta = (to: string, seconds = 0) => `<meta http-equiv="refresh" content="${seconds}; url=${to}">`;
const stub = (to: string, seconds = 0) => `<!doctype html>${meta(to, seconds)}<p>One moment.`;
const header = (to: string, more = {}) => ({ headers: { refresh: `0;url=${to}`, ...more }, body: "" });
const TIDES = article("Tides");

/** `/0` leads to `/1` and so on, by each kind of redirect in turn. */
const chain = (length: number, kinds = [redirect, stub, header]) =>
  startSite(({ path }) => {
    const at = Number(path.slice(1));
    return at < length ? kinds[at % kinds.length](`/${at + 1}`) : TIDES;
  });

describe.concurrent("a chain of redirects", () => {
  it.for([
    ["statuses", [redirect]],
    ["statuses, refreshes and Refresh headers", undefined],
  ])("by %s is followed twenty times, and no further", async ([, kinds]) => {
    const [twenty, longer] = [await chain(20, kinds), await chain(21, kinds)];

    expect(await api.scrape(twenty.url("/0"))).toMatchObject({
      markdown: expect.stringContaining("# Tides"),
      metadata: { sourceURL: twenty.url("/0"), url: twenty.url("/20"), statusCode: 200 },
    });
    expect((await api.batch([longer.url("/0")])).errors[0].error).toContain("redirected too many times");
    expect(longer.visits).toHaveLength(21);
  });

  it("may be as long on the way to robots.txt and to a sitemap", async () => {
    const hops = (from: string, prefix: string) =>
      [from, ...numbered(19, prefix)].map((path, index) => [path, redirect(prefix + index)]);
    const site = await startSite({
      ...Object.fromEntries([...hops("/robots.txt", "/r/"), ...hops("/sitemap.xml", "/s/")]),
      ...{ "/r/19": robots("User-agent: *", "Disallow: /private"), "/s/19": sitemap(["/open", "/private"]) },
      ...{ "/": TIDES, "/open": page("Open"), "/private": page("Private") },
    });

    expect((await api.crawl(site.url())).paths).toEqual(["/", "/open"]);
  });

  it("ends with an error when refreshes go round in a loop", async () => {
    const site = await startSite({ "/a": stub("/b", 3), "/b": stub("/a") });

    expect((await api.post("/v2/scrape", { url: site.url("/a") })).body.error).toContain("may be in a loop");
  });

  it("carries the cookies that are set on the way, and keeps them for the crawl", async () => {
    const members = (body: string) => (visit) => (visit.headers.cookie === "a=1; b=2" ? body : status(403));
    const site = await startSite({
      "/": { status: 302, headers: { location: "/door", "set-cookie": "a=1" } },
      "/door": header("/in", { "set-cookie": "b=2" }),
      "/in": members(article("Inside", ["/more"])),
      "/more": members(article("More")),
    });

    const { documents } = await api.crawl(site.url());

    expect(documents.map(({ metadata }) => metadata.statusCode)).toEqual([200, 200]);
  });
});

describe.concurrent("the target of a refresh", () => {
  it("sets a crawl's scope when the start page leads there, and a map's", async () => {
    const site = await startSite({
      "/stable/": stub("../3.1/", 5),
      "/3.1/": article("Manual", ["knots", "old", "/2.0/"]),
      "/3.1/old": stub("knots"),
      "/3.1/knots": article("Knots"),
      "/2.0/": TIDES,
    });

    expect((await api.crawl(site.url("/stable/"))).paths).toEqual(["/3.1/", "/3.1/knots"]);
    const { links } = await api.map(site.url("/stable/"));
    expect(links.map(({ url }) => url).sort()).toEqual([site.url("/3.1/"), site.url("/3.1/knots")]);
  });

  it("is not asked for if it is out of scope, or robots.txt forbids it", async () => {
    const other = await startSite({ "/": TIDES });
    const site = await startSite({
      "/robots.txt": robots("User-agent: *", "Disallow: /private"),
      "/": article("Home", ["/away", "/side-door"]),
      "/away": stub(other.url()),
      "/side-door": header("/private"),
    });

    expect(await api.crawl(site.url())).toMatchObject({ paths: ["/"], robotsBlocked: [expect.any(String)] });
    expect([other.visits.length, site.hits("/private")]).toEqual([0, 0]);
  });

  it("gets none of the caller's secrets on another site", async () => {
    const other = await startSite({ "/": TIDES });
    const site = await startSite({ "/": stub(other.url()) });

    const { warning } = await api.scrape(site.url(), { headers: { Authorization: "Bearer made-up" } });

    expect([other.visits[0].headers.authorization, warning]).toEqual([undefined, expect.stringContaining("not sent")]);
  });

  it("is what the cache holds, and what a series compares", async () => {
    const site = await changingSite({ "/": stub("/now"), "/now": TIDES });
    const series = newSeries(api);

    await api.scrape(site.url());
    expect((await api.scrape(site.url())).metadata).toMatchObject({ cacheState: "hit", url: site.url("/now") });
    await series.batch([site.url()]);
    expect((await series.batch([site.url()])).outcomes).toEqual({ "/": "unchanged" });
    site.pages["/now"] = article("Winds");
    expect((await series.batch([site.url()])).outcomes).toEqual({ "/": "ok" });
    expect((await api.scrape(site.url(), { maxAge: 1 })).markdown).toContain("Winds");
  });

  it("may be a PDF", async () => {
    const site = await startSite({ "/": stub("/paper.pdf"), "/paper.pdf": file("application/pdf", REPORT_PDF) });

    expect((await api.scrape(site.url())).metadata.renderedWith).toBe("pdf");
  });

  it("passes the guard and the policy, and takes a token and a slot", async (test) => {
    const blocked = await startSite({ "/": TIDES });
    const site = await chain(3, [stub]);
    const door = await startSite({ "/": stub(blocked.url()) });
    const { api: strict } = await ownCluster(test, {
      LONGLINE_ALLOW_NETWORKS: `${site.host}/32,${door.host}/32`,
      LONGLINE_DOMAIN_RPS: "1",
      LONGLINE_DOMAIN_CONCURRENCY: "1",
    });

    const startedAtMs = Date.now();
    const { paths, errors } = await strict.batch([site.url("/1"), site.url("/2"), door.url()]);

    expect([paths, errors.map(({ code }) => code), blocked.visits]).toEqual([["/3", "/3"], ["URL_BLOCKED"], []]);
    expect([site.visits.length, site.peakConcurrency()]).toEqual([5, 1]);
    expect(site.visits[4].atMs - startedAtMs).toBeGreaterThanOrEqual(3_990);
  });
});

describe.concurrent("a page with a refresh keeps its content", () => {
  it.for([
    ["an attachment", { headers: { "content-type": "text/plain", "content-disposition": "attachment" }, body: "1,2" }],
    ["a program", file("application/octet-stream", Buffer.from("7f454c46", "hex"))],
    ["no page", { status: 204 }],
  ])("when the target is %s", async ([, answer]) => {
    const site = await startSite({
      "/": `${meta("/get?id=1", 2)}<h1>Thank you</h1><p>It starts soon.`,
      "/get": answer,
    });

    expect(await api.scrape(site.url())).toMatchObject({
      markdown: expect.stringContaining("Thank you"),
      metadata: { url: site.url() },
    });
  });

  it("when it is an article whose target fails, and says so", async () => {
    const url = await refusingUrl();
    const site = await startSite({ "/": article("Tides", [], meta(url)) });

    expect(await api.scrape(site.url())).toMatchObject({
      markdown: expect.stringContaining("# Tides"),
      warning: expect.stringContaining(`leads to ${url}, which was not read`),
    });
  });

  it("when it reloads itself, unless a new cookie opens it", async () => {
    const waiting = ({ nth }) => ({ headers: { refresh: "1", "set-cookie": `seen=${nth}` }, body: "<p>Score 3 : 1" });
    const site = await startSite({
      "/live": waiting,
      "/door": (visit) => (visit.headers.cookie ? TIDES : waiting(visit)),
    });

    expect((await api.scrape(site.url("/live"))).markdown).toBe("Score 3 : 1");
    expect((await api.scrape(site.url("/door"))).markdown).toContain("# Tides");
    expect([site.hits("/live"), site.hits("/door")]).toEqual([2, 2]);
  });
});
