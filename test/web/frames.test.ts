import { describe, expect, it } from "vitest";
import { REPORT_MARKDOWN, REPORT_PDF } from "../formats/files.ts";
import { article, changingSite, newSeries } from "../series/support.ts";
import { file, hang, numbered, page, redirect, robots, slow, startSite, status } from "../support/site.ts";
import { ownCluster, sharedCluster } from "../support/suite.ts";

const { api } = await sharedCluster({ LONGLINE_MAX_PAGE_BYTES: "200000" });

const frameset = (...sources: string[]) =>
  `<html><frameset>${sources.map((source) => `<frame src="${source}">`).join("")}</frameset></html>`;
const around = (source: string) => `<!doctype html><nav><a href="/">Home</a></nav><iframe src="${source}"></iframe>`;
const TIDES = article("Tides");

describe.concurrent("with no browser, a page of frames", () => {
  it("is one document, and a crawl and a map go on from its frames' links", async () => {
    const site = await startSite({
      "/": frameset("parts/menu", "parts/text"),
      "/parts/menu": page("Menu", ["knots"]),
      "/parts/text": TIDES,
      "/parts/knots": article("Knots"),
    });

    const { markdown, warning, metadata } = await api.scrape(site.url());

    expect([markdown, warning, metadata.quality]).toEqual([expect.stringContaining("# Tides"), undefined, "ok"]);
    expect((await api.crawl(site.url(), { maxDiscoveryDepth: 1 })).paths).toContain("/parts/knots");
    expect((await api.map(site.url())).links.map(({ url }) => url)).toContain(site.url("/parts/knots"));
  });

  it("gives its cookies and the caller's secrets to its own frames, and to no other site's", async () => {
    const other = await startSite({ "/": redirect("/text"), "/text": TIDES });
    const site = await startSite({
      "/": { headers: { "set-cookie": "seen=1" }, body: frameset("/menu", other.url()) },
      "/menu": page("Menu"),
    });

    const { markdown } = await api.scrape(site.url().replace("//", "//name:word@"), { headers: { "X-Key": "k" } });

    const secretsOf = ({ headers }) => [headers.authorization, headers["x-key"], headers.cookie].filter(Boolean);
    expect(markdown).toContain("# Tides");
    expect(site.visits.map(secretsOf)[1]).toEqual([expect.stringContaining("Basic"), "k", "seen=1"]);
    expect(other.visits.flatMap(secretsOf)).toEqual([]);
    expect(other.visits[0].headers.referer).toBe(site.url());
  });

  it.for([
    ["is missing", status(404), "answered 404"],
    ["never answers", hang, "did not finish answering"],
    ["would make the page too large", `<p>${"Tide ".repeat(50_000)}`, "over the limit"],
  ])("names a frame that %s, keeps the others, and is not cached", async ([, answer, reason]) => {
    const site = await startSite({ "/": frameset("/bad", "/text"), "/bad": answer, "/text": TIDES });
    const options = answer === hang ? { timeout: 4_000 } : {};

    const [{ markdown, warning }] = (await api.batch([site.url()], options)).documents;

    expect(markdown).toContain("# Tides");
    expect(warning).toMatch(new RegExp(`${site.url("/bad")} could not be read.*${reason}`));
    expect((await api.batch([site.url()], options)).documents[0].metadata.cacheState).toBe("miss");
  });

  it("leaves out of a crawl a frame that robots.txt forbids, even if a scrape has cached it", async () => {
    const other = await startSite({ "/robots.txt": robots("User-agent: *", "Disallow: /"), "/": TIDES });
    const site = await startSite({ "/": around(other.url()) });
    await api.scrape(site.url());

    const { documents } = await api.crawl(site.url(), { maxDiscoveryDepth: 0 });

    expect(documents).toMatchObject([{ warning: expect.stringContaining("robots.txt forbids") }]);
    expect([documents[0].markdown?.includes("Tides"), other.hits("/")]).toEqual([false, 1]);
  });

  it("changes when a frame does, in a series and in the cache", async () => {
    const site = await changingSite({ "/": around("/text"), "/text": TIDES });
    const series = newSeries(api);

    await series.batch([site.url()]);
    expect((await series.batch([site.url()])).outcomes).toEqual({ "/": "unchanged" });
    await api.scrape(site.url());
    site.pages["/text"] = article("Winds");

    expect((await series.batch([site.url()])).outcomes).toEqual({ "/": "ok" });
    expect((await api.scrape(site.url(), { maxAge: 1 })).markdown).toContain("Winds");
  });

  it("gives the text of a PDF, whatever its address", async () => {
    const site = await startSite({ "/": around("/view?id=1"), "/view": file("application/pdf", REPORT_PDF) });

    expect((await api.scrape(site.url())).markdown).toContain(REPORT_MARKDOWN);
  });

  it("has its frames pass the guard, and keep the limit on concurrency", async (test) => {
    const blocked = await startSite({ "/": TIDES });
    const site = await startSite({ "/text": slow(20, TIDES), "*": slow(20, frameset(blocked.url(), "/text")) });
    const { api: strict } = await ownCluster(test, {
      LONGLINE_ALLOW_NETWORKS: `${site.host}/32`,
      LONGLINE_DOMAIN_CONCURRENCY: "1",
    });

    const { documents } = await strict.batch(numbered(4).map(site.url));

    const read = { markdown: expect.stringContaining("# Tides"), warning: expect.stringContaining(blocked.url()) };
    expect(documents).toMatchObject([read, read, read, read]);
    expect([blocked.visits, site.peakConcurrency()]).toEqual([[], 1]);
  });
});
