import { describe, expect, it } from "vitest";
import { query } from "../support/services.ts";
import {
  anyPage,
  gate,
  inTurn,
  linked,
  numbered,
  page,
  redirect,
  robots,
  sitemap,
  slow,
  startSite,
  status,
} from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";
import { until } from "../support/wait.ts";
import { endOf, NOTHING_SKIPPED, skippedOf } from "./explained.ts";

const cluster = await sharedCluster({ LONGLINE_DOMAIN_CONCURRENCY: "8" });
const { api } = cluster;
await cluster.startWorker("fetcher");

// No request goes there: these are only links.
const OUTSIDE = "http://outside.invalid";

/** Twelve pages that all have the same links, with some of each kind that a crawl leaves out. */
function startMixedSite() {
  const pages = numbered(12, "/docs/p");
  const links = [
    ...[...pages, "/blog/", `${OUTSIDE}/a`, `${OUTSIDE}/b#top`, `${OUTSIDE}/b`],
    ...["/docs/old/1", "/docs/old/2", "/docs/private/x", "/docs/logo.png", "/docs/p0/", "/docs/away"],
  ];
  return startSite({
    "/robots.txt": robots("User-agent: *", "Disallow: /docs/private"),
    "/docs/": page("Docs", links),
    "/docs/away": redirect("/shop"),
    ...Object.fromEntries(pages.map((path) => [path, page(path, [...links, "/docs/deep"])])),
  });
}
const MIXED_OPTIONS = { excludePaths: ["^/docs/old"], maxDiscoveryDepth: 1 };
const MIXED = { ...NOTHING_SKIPPED, scope: 4, pattern: 2, depth: 1, robots: 1, duplicate: 1, fileType: 1 };

describe.concurrent("what a crawl left out", () => {
  it("is counted by distinct URL, and is the same from the cache", async () => {
    const site = await startMixedSite();
    const crawl = async () => endOf(await api.startCrawl(site.url("/docs/"), MIXED_OPTIONS));

    const first = await crawl();
    const second = await crawl();

    expect([first.skipped, second.skipped]).toEqual([MIXED, MIXED]);
    expect(first.skippedAtLeast).toBeUndefined();
    expect(site.hits("/docs/p3")).toBe(1);
  });

  it("has examples, each with the page that linked to it and a detail", async () => {
    const site = await startMixedSite();
    const job = await api.startCrawl(site.url("/docs/"), MIXED_OPTIONS);
    await endOf(job);

    const { skipped, examples } = await skippedOf(api, job);

    const from = (path: string, detail: string) => ({
      url: site.url(path),
      linkedFrom: site.url("/docs/"),
      detail: expect.stringContaining(detail),
    });
    expect(skipped).toEqual(MIXED);
    expect(examples).toMatchObject({
      pattern: [from("/docs/old/1", "^/docs/old"), from("/docs/old/2", "^/docs/old")],
      robots: [from("/docs/private/x", "robots.txt")],
      duplicate: [from("/docs/p0/", site.url("/docs/p0"))],
      fileType: [from("/docs/logo.png", "file")],
      depth: [{ url: site.url("/docs/deep"), linkedFrom: expect.stringContaining("/docs/p") }],
      limit: [],
    });
    expect(examples.scope).toHaveLength(4);
    expect(examples.scope).toContainEqual(from("/docs/away", `redirects to ${site.url("/shop")}`));
    expect((await skippedOf(api, job, "?reason=pattern&limit=1")).examples).toEqual({ pattern: [examples.pattern[0]] });
    expect((await api.get(`/v1/crawl/${job.id}/skipped`)).body.examples).toEqual(examples);
    expect((await api.get(`/v1/jobs/${job.id}/skipped`)).body.data).toMatchObject({ skipped, examples });
  });

  it("is refused for a bad query, and is nothing for a batch", async () => {
    const site = await startSite({ "*": anyPage });
    const [crawl, batch] = [await api.startCrawl(site.url()), await api.startBatch([site.url()])];

    expect((await api.get(`${crawl.path}/skipped?reason=why`)).body.error).toContain("must be one of scope");
    expect((await api.get(`${crawl.path}/skipped?limit=101`)).status).toBe(400);
    expect((await api.get(`/v2/crawl/${batch.id}/skipped`)).body.skipped).toEqual(NOTHING_SKIPPED);
    expect(await endOf(batch)).not.toHaveProperty("skipped");
  });

  it("counts as over the limit what it held, and what it had no room to hold", async () => {
    const site = await startSite({ "/": page("Home", numbered(1_500)), "*": anyPage });
    const job = await api.startCrawl(site.url(), { limit: 3, sitemap: "skip" });

    expect((await endOf(job)).skipped).toEqual({ ...NOTHING_SKIPPED, limit: 1_498 });
    const { examples } = await skippedOf(api, job, "?limit=2");
    expect(examples.limit.map(({ linkedFrom }) => linkedFrom)).toEqual([site.url(), site.url()]);
  });

  it("does not count a link that was too deep on one page, and that a slow page has nearer", async () => {
    const late = gate();
    const site = await startSite({
      ...linked({ "/": ["/a", "/slow"], "/a": ["/b"], "/b": ["/", "/c", "/far"], "/c": [] }),
      "/slow": late.hold(page("Slow", ["/c"])),
    });
    const job = await api.startCrawl(site.url(), { maxDiscoveryDepth: 2 });
    await until("both links to be too deep", async () => (await skippedOf(api, job)).skipped.depth === 2);

    late.release();

    expect((await endOf(job)).skipped).toEqual({ ...NOTHING_SKIPPED, depth: 1 });
    expect((await skippedOf(api, job)).examples.depth).toMatchObject([{ url: site.url("/far") }]);
  });

  it("counts one duplicate for a redirect and its target, whichever answers first", async () => {
    const count = async (links: string[]) => {
      const site = await startSite({ "/": page("Home", links), "/old": redirect("/new"), "/new": page("New") });
      return (await endOf(await api.startCrawl(site.url(), { maxConcurrency: 1 }))).skipped.duplicate;
    };

    expect([await count(["/old", "/new"]), await count(["/new", "/old"]), await count(["/old"])]).toEqual([1, 1, 0]);
  });

  it("counts nothing twice after a retry, and adds what the mended page leaves out", async () => {
    const site = await startSite({
      "/": page("Home", ["/flaky", "/fine", `${OUTSIDE}/a`]),
      "/flaky": inTurn(status(404), page("Mended", [`${OUTSIDE}/a`, `${OUTSIDE}/b`, "/behind"])),
      "*": anyPage,
    });
    const job = await api.startCrawl(site.url());
    expect((await endOf(job)).skipped.scope).toBe(1);

    await api.post(`/v1/jobs/${job.id}/retry`, { outcomes: ["httpError"] });

    expect((await endOf(job)).skipped).toEqual({ ...NOTHING_SKIPPED, scope: 2 });
    const mended = (await job.documents()).find(({ metadata }) => metadata.title === "Mended");
    expect(mended?.metadata).toMatchObject({ crawlDepth: 1, linkedFrom: site.url() });
  });

  it("is a marked floor beyond 10,000 URLs of one reason, and takes no more rows", async () => {
    const pages = numbered(4);
    const outside = (path: string) => numbered(4_000, `${OUTSIDE}${path}/`);
    const site = await startSite(
      linked({ "/": [...pages, "/a.zip"], ...Object.fromEntries(pages.map((path) => [path, outside(path)])) }),
    );
    const job = await api.startCrawl(site.url());

    expect(await endOf(job)).toMatchObject({ skipped: { scope: 10_000, fileType: 1 }, skippedAtLeast: ["scope"] });
    const [stored] = await query(
      cluster.databaseUrl,
      `select count(*)::int as rows, count(url)::int as urls from skipped_urls where job_id = '${job.id}'`,
    );
    expect(stored.rows).toBeLessThanOrEqual(10_101);
    expect(stored.urls).toBeLessThanOrEqual(201);
    expect((await skippedOf(api, job, "?limit=100")).examples.scope).toHaveLength(100);
  });

  it("holds no login, of the crawl's or of a link's", async () => {
    const site = await startSite(
      linked({ "/docs/": ["http://bob:hunter2@outside.invalid/", "/up", "/docs/a"], "/docs/a": ["/up2"] }),
    );
    const job = await api.startCrawl(site.url("/docs/").replace("//", "//ann:hunter2@"));
    await endOf(job);

    const answer = await api.get(`${job.path}/skipped`);

    expect(answer.body.skipped).toMatchObject({ scope: 3 });
    expect(answer.text).not.toMatch(/hunter2|sealed~|@/);
    expect((await job.documents()).at(-1)?.metadata.linkedFrom).toBe(site.url("/docs/"));
    const rows = await query(cluster.databaseUrl, `select * from skipped_urls where job_id = '${job.id}'`);
    expect(JSON.stringify(rows)).not.toMatch(/hunter2|sealed~/);
  });
});

describe.concurrent("a crawl's documents and errors", () => {
  const waysOf = (documents: { metadata: Record<string, unknown> }[], origin: string) =>
    Object.fromEntries(
      documents.map(({ metadata: { url, crawlDepth, linkedFrom } }) => [
        String(url).replace(origin, ""),
        [crawlDepth, (linkedFrom as string | undefined)?.replace(origin, "")],
      ]),
    );

  it("name their depth and the page or the sitemap that led to them, where its redirects ended", async () => {
    const site = await startSite({
      "/robots.txt": robots("User-agent: *", "Disallow: /private", "Sitemap: /index.xml"),
      "/index.xml": sitemap(["/pages.xml"], "sitemapindex"),
      "/pages.xml": sitemap(["/listed"]),
      ...linked({ "/": ["/old", "/folder"], "/new": ["/child", "/private", "/dropped"], "/folder/": ["/inner"] }),
      "/old": redirect("/new"),
      "/folder": redirect("/folder/"),
      "/dropped": (_visit, response) => void response.destroy(),
      "*": anyPage,
    });

    const result = await api.crawl(site.url());

    expect(waysOf(result.documents, site.origin)).toEqual({
      ...{ "/": [0, undefined], "/new": [1, "/"], "/folder/": [1, "/"], "/listed": [0, "/pages.xml"] },
      ...{ "/child": [2, "/new"], "/inner": [2, "/folder/"] },
    });
    const way = { crawlDepth: 2, linkedFrom: site.url("/new") };
    expect(result).toMatchObject({
      errors: [{ url: site.url("/dropped"), ...way, metadata: way }],
      robotsBlocked: [site.url("/private")],
      robotsBlockedDetails: [{ url: site.url("/private"), ...way }],
    });
  });

  it("change both when a shorter way is found later", async () => {
    const site = await startSite({
      ...linked({ "/": ["/a", "/slow"], "/a": ["/b"], "/b": ["/c"], "/c": [] }),
      "/slow": slow(600, page("Slow", ["/c"])),
    });

    expect(waysOf((await api.crawl(site.url())).documents, site.origin)["/c"]).toEqual([2, "/slow"]);
  });

  it("have their own job's values from the cache, which a page's meta tags cannot set", async () => {
    const forged =
      '<meta name="crawlDepth" content="7"><meta name="linkedFrom" content="x"><meta name="linked_from" content="x">';
    const forging = (title: string, link: string) => page(title, [link]).replace("</head>", `${forged}</head>`);
    const site = await startSite({ "/a": forging("A", "/b"), "/b": forging("B", "/a") });
    const crawl = async (path: string) => (await api.crawl(site.url(path), { crawlEntireDomain: true })).documents;

    const [first, second] = [await crawl("/a"), await crawl("/b")];

    expect(waysOf(first, site.origin)).toEqual({ "/a": [0, undefined], "/b": [1, "/a"] });
    expect(waysOf(second, site.origin)).toEqual({ "/b": [0, undefined], "/a": [1, "/b"] });
    expect(site.pagePaths()).toEqual(["/a", "/b"]);
    expect(JSON.stringify((await api.scrape(site.url("/a"))).metadata)).not.toMatch(/crawlDepth|linked/);
  });

  it("include the pages that a cancel left untried", async () => {
    const held = gate();
    const site = await startSite({ "/": page("Home", ["/held"]), "/held": held.hold(page("Held")) });
    const job = await api.startCrawl(site.url());
    await held.reached;

    await job.cancel();

    expect((await job.status("?outcome=untried")).data).toMatchObject([
      { metadata: { sourceURL: site.url("/held"), crawlDepth: 1, linkedFrom: site.url() } },
    ]);
  });
});
