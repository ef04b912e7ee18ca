import { describe, expect, it } from "vitest";
import { goneOf, newSeries } from "../series/support.ts";
import { type Handler, hang, numbered, type Route, startSite } from "../support/site.ts";
import { LONG_TIMEOUT, sharedCluster } from "../support/suite.ts";
import { anchors, FILLS_TABLE, rendersOf, STORY, script, TABLE, template } from "./scripted-pages.ts";

const { api } = await sharedCluster({}, { workers: ["fetcher", "renderer"] });

const NO_SITEMAP = { sitemap: "skip" };
const IDLE = script("window.ready = true");
const enginesOf = (documents) => new Set(documents.map(({ metadata }) => metadata.renderedWith));
const everyPage =
  (main: string): Handler =>
  ({ path }) =>
    /\.(txt|xml)$/.test(path) ? undefined : template(path, main);
const scrapeV1 = async (url, options) => (await api.post("/v1/scrape", { url, ...options })).body.data;

describe.concurrent("content that a script adds", LONG_TIMEOUT, () => {
  it.each([
    ["a table", TABLE, `rows.innerHTML = "<tr><td>${STORY}</td></tr>"`],
    ["a message", '<p id="late">Načítání…</p>', `late.textContent = "${STORY}"`],
    [
      "a shadow root",
      "<tide-note></tide-note>",
      `document.querySelector("tide-note").attachShadow({ mode: "open" }).innerHTML = "<p>${STORY}</p>"`,
    ],
    [
      "an element with text of its own",
      "<tide-note><p>Today's tides</p></tide-note>",
      `document.querySelector("tide-note").attachShadow({ mode: "open" }).innerHTML = "<p>${STORY}</p>"`,
    ],
  ])("is in the first scrape when it fills %s", async (_, part, code) => {
    const site = await startSite({ "/": template("Notes", part), "/site.js": script(code) });
    const { markdown, metadata, warning } = await api.scrape(site.url());
    expect(markdown).toContain(STORY);
    expect([metadata.renderedWith, metadata.creditsUsed, warning]).toEqual(["playwright", 1, undefined]);
  });

  it("is in the first scrape behind a check that only its script shows to be one", async () => {
    const notice = '<h1>Bear with us</h1><p>The gangway is being lowered.</p><script src="/site.js"></script>';
    const site = await startSite({
      "/": ({ headers }) => (headers.cookie === "aboard=1" ? `<h1>Pilots</h1><p>${STORY}</p>` : notice),
      "/site.js": script('setTimeout(() => { document.cookie = "aboard=1"; location.reload(); }, 300)'),
    });
    expect((await api.scrape(site.url())).markdown).toContain(STORY);
  });

  it("is in every page of a batch, whose later pages are no longer compared", async () => {
    const site = await startSite({ "/site.js": FILLS_TABLE, "*": everyPage(TABLE) });
    const paths = numbered(5);
    const { documents } = await api.batch(paths.map(site.url));
    expect(documents.filter(({ markdown }) => markdown?.includes("7.25"))).toHaveLength(5);
    expect((await api.scrape(site.url("/p/9"))).markdown).toContain("7.25");
    expect(site.hits("/p/9")).toBe(2);
  });

  it("is found by a crawl's sample where no sign shows, and then outdates the cache", async () => {
    const adds = script(`document.querySelector("main").insertAdjacentHTML("beforeend", "<p>${STORY} ${STORY}</p>")`);
    const site = await startSite({ "/site.js": adds, "*": everyPage(anchors(["/a", "/b"])) });
    expect((await api.scrape(site.url("/c"))).markdown).not.toContain(STORY);

    const { documents } = await api.crawl(site.url(), NO_SITEMAP);
    expect(documents.filter(({ markdown }) => markdown?.includes(STORY))).toHaveLength(3);
    expect((await api.scrape(site.url("/c"))).markdown).toContain(STORY);
  });

  it("is named in a warning with renderJs false", async () => {
    const site = await startSite({ "/": template("Berths", TABLE), "/site.js": FILLS_TABLE });
    expect((await scrapeV1(site.url(), { renderJs: false })).warning).toMatch(/a table has no rows.*renderJs/);
    expect(rendersOf(site)).toBe(0);
  });

  it("leaves a series' page unchanged, until the script's data changes behind the same ETag", async () => {
    const routes = { "/": { headers: { etag: '"one"' }, body: template("Berths", TABLE) }, "/site.js": IDLE };
    const site = await startSite(routes);
    const series = newSeries(api);
    const run = async () => (await series.batch([site.url()])).outcomes["/"];
    expect(await run()).toBe("ok");
    routes["/site.js"] = FILLS_TABLE;
    expect([await run(), await run()]).toEqual(["ok", "unchanged"]);
    expect(site.visits.filter(({ headers }) => headers["if-none-match"])).toEqual([]);
  });
});

describe.concurrent("a site whose scripts add nothing", LONG_TIMEOUT, () => {
  const EMPTY_BOX = '<div id="extra"></div>';

  it("has one page of a batch rendered, and that does not hide another kind of page", async () => {
    const site = await startSite({
      "/site.js": script(
        'extra.innerHTML = "<p>It is now " + new Date().toTimeString() + "</p><p>We use cookies to count our visitors.</p>"',
      ),
      "/berths": template("Berths", TABLE, { src: "/berths.js" }),
      "/berths.js": FILLS_TABLE,
      "*": everyPage(EMPTY_BOX),
    });
    const { documents } = await api.batch(numbered(30).map(site.url));
    expect([documents.length, enginesOf(documents), rendersOf(site)]).toEqual([30, new Set(["http"]), 1]);
    expect(documents.flatMap(({ warning }) => warning ?? [])).toEqual([]);
    expect((await api.scrape(site.url("/berths"))).markdown).toContain("7.25");
  });

  it("is not sampled by a small batch or a scrape when it shows no sign", async () => {
    const site = await startSite({ "/site.js": IDLE, "*": everyPage("") });
    await api.batch(numbered(4).map(site.url));
    await api.scrape(site.url());
    expect(site.pagePaths()).toHaveLength(5);
  });

  it.each([
    ["once if all its pages are short", "", 1],
    ["not at all if only the first are", `<p>${STORY}</p>`.repeat(60), 0],
  ])("has a batch sampled %s", async (_, text, renders) => {
    const scripts = '<script src="/site.js"></script>'.repeat(5);
    const site = await startSite({
      "/site.js": IDLE,
      "/imprint": template("Imprint", scripts),
      "/contact": template("Contact", scripts),
      "*": everyPage(text + scripts),
    });
    const { documents } = await api.batch(["/imprint", "/contact", ...numbered(38)].map(site.url));
    expect([documents.length, rendersOf(site)]).toEqual([40, renders]);
  });

  it("for one caller's cookie is still rendered for others", async () => {
    const fills = script(`if (!document.cookie) extra.textContent = "${STORY}"`);
    const site = await startSite({ "/site.js": fills, "*": everyPage(EMPTY_BOX) });
    expect((await api.scrape(site.url("/a"), { headers: { Cookie: "brief=1" } })).metadata.renderedWith).toBe("http");
    expect((await api.scrape(site.url("/b"))).markdown).toContain(STORY);
  });
});

describe.concurrent("a sample keeps the plain page", LONG_TIMEOUT, () => {
  it("when the browser is refused, with a warning, and a batch soon stops trying", async () => {
    const site = await startSite((visit) =>
      visit.headers["upgrade-insecure-requests"] ? { status: 500, body: "No" } : template(visit.path, TABLE),
    );
    const { documents } = await api.batch(numbered(8).map(site.url));
    const warning = expect.stringContaining("a table has no rows");
    expect(documents).toMatchObject(Array(8).fill({ warning, metadata: { statusCode: 200, renderedWith: "http" } }));
    expect(rendersOf(site)).toBe(3);
  });

  it("within the timeout, when its script never arrives", async () => {
    const site = await startSite({ "/": template("Berths", TABLE), "/site.js": hang });
    const { markdown, warning } = await api.scrape(site.url(), { timeout: 12_000 });
    expect(markdown).toContain("The harbour office posts");
    expect(warning).toContain("a table has no rows");
  });

  it.each([
    ["takes its text away", 'document.querySelector("main").innerHTML = "<p>Members may read on.</p>"'],
    ["leads elsewhere", 'location.replace("/elsewhere")'],
  ])("when a script %s", async (_, code) => {
    const site = await startSite({
      "/": template("Berths", TABLE),
      "/site.js": script(code),
      "/elsewhere": `<p>${STORY} ${STORY}</p>`,
    });
    const { markdown, metadata } = await api.scrape(site.url());
    expect(markdown).toContain("The harbour office posts");
    expect(metadata).toMatchObject({ url: site.url(), renderedWith: "http" });
  });
});

describe.concurrent("a menu that a script builds", LONG_TIMEOUT, () => {
  const chapter = (path: string) => template(path, "", { before: '<nav id="sidebar"></nav>' });

  function manual(menus: Record<string, string[]>) {
    const paths = ["/", ...Object.values(menus).flat()];
    const html = Object.fromEntries(Object.entries(menus).map(([folder, hrefs]) => [folder, anchors(hrefs)]));
    const routes: Record<string, Route> = Object.fromEntries(paths.map((path) => [path, chapter(path)]));
    routes["/site.js"] = script(`sidebar.innerHTML = ${JSON.stringify(html)}[location.pathname.replace(/[^/]*$/, "")]`);
    return { routes, paths: paths.sort() };
  }

  it("leads a crawl to every section's pages, which stay on HTTP", async () => {
    const { routes, paths } = manual({
      "/": ["/boats/", "/tides/"],
      "/boats/": numbered(10, "/boats/"),
      "/tides/": numbered(10, "/tides/"),
    });
    const site = await startSite(routes);
    const crawl = await api.crawl(site.url(), NO_SITEMAP);
    expect([crawl.paths, enginesOf(crawl.documents)]).toEqual([paths, new Set(["http"])]);
    expect(rendersOf(site)).toBeLessThanOrEqual(6);
    // The first crawl's cache entries must not hide the links from the second.
    expect((await api.crawl(site.url(), NO_SITEMAP)).paths).toEqual(paths);
  });

  it("is read by a map, and not by a scrape", async () => {
    const { routes, paths } = manual({ "/": ["/knots"] });
    const site = await startSite(routes);
    await api.scrape(site.url());
    expect(rendersOf(site)).toBe(0);
    expect((await api.map(site.url())).links.map(({ url }) => url).sort()).toEqual(paths.map(site.url));
  });

  it("makes no page of a series gone when the browser fails", async () => {
    const { routes } = manual({ "/": ["/knots"] });
    const site = await startSite(routes);
    const series = newSeries(api);
    expect(Object.keys((await series.crawl(site.url())).outcomes).sort()).toEqual(["/", "/knots"]);
    routes["/"] = ({ headers }) => (headers["upgrade-insecure-requests"] ? { status: 500, body: "No" } : chapter("/"));
    expect(await goneOf(api, (await series.crawl(site.url())).id)).toEqual([]);
  });
});

describe.concurrent("an app that is served with an error status", LONG_TIMEOUT, () => {
  const VIEWS = {
    "/": `<h1>Harbour</h1><p>${STORY}</p>${anchors(["/tides"])}`,
    "/tides": `<h1>Tides</h1><p>${STORY}</p>${anchors(["/tides/spring", "/lost"])}`,
    "/tides/spring": `<h1>Spring tides</h1><p>${STORY}</p>`,
  };
  const app = (first = "") => `<!doctype html><title>Harbour</title><div id="root"></div><script>${first}
    root.innerHTML = ${JSON.stringify(VIEWS)}[location.pathname] ?? "<h1>Oops</h1><p>We have looked in every locker, and there is no such page.</p>"</script>`;
  const summary = (documents) =>
    documents.map(({ metadata }) => [new URL(metadata.url).pathname, metadata.statusCode, metadata.creditsUsed]).sort();

  it.each([404, 403])("%i has its pages crawled, and its own error view stays an error", async (status) => {
    const site = await startSite({ "/robots.txt": "", "/": app(), "*": { status, body: app() } });
    const { documents } = await api.crawl(site.url(), NO_SITEMAP);
    expect(summary(documents)).toEqual([
      ["/", 200, 1],
      ["/lost", status, 0],
      ["/tides", 200, 1],
      ["/tides/spring", 200, 1],
    ]);
    expect(documents.find(({ metadata }) => metadata.url === site.url("/tides"))?.warning).toContain(
      `answered ${status}`,
    );
  });

  it("is reached through an error page that redirects by script", async () => {
    const site = await startSite({
      "/": app('if (location.search) history.replaceState(null, "", location.search.slice(1));'),
      "*": { status: 404, body: '<title>Harbour</title><script>location.replace("/?" + location.pathname)</script>' },
    });
    expect(summary([await api.scrape(site.url("/tides")), await api.scrape(site.url("/lost"))])).toEqual([
      ["/lost", 404, 0],
      ["/tides", 200, 1],
    ]);
  });

  it("is not looked for behind many dead links, nor in a server's own error page", async () => {
    const site = await startSite({
      "/": template("Links", anchors([...numbered(12, "/dead/"), "/plain", "/kept"]), {
        src: "https://ads.test/gtag.js",
      }),
      "/kept": `<p>${STORY}</p>`,
      "/plain": { status: 404, body: '<h1>Page not found</h1><script src="/site.js"></script>' },
      "*": { status: 404, body: app() },
    });
    const { documents } = await api.crawl(site.url(), NO_SITEMAP);
    expect(documents.filter(({ metadata }) => metadata.statusCode === 404)).toHaveLength(13);
    expect([rendersOf(site), site.hits("/plain"), site.hits("/kept")]).toEqual([3, 1, 1]);
  });
});
