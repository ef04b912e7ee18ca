import { describe, expect, it } from "vitest";
import { file, numbered, page, redirect, robots, sitemap, startSite, status } from "../support/site.ts";
import { LONG_TIMEOUT, sharedCluster } from "../support/suite.ts";
import { anyTitle, checkPage, inBrowser, isBrowser, startChecked } from "./checked-sites.ts";

const { api } = await sharedCluster({}, { workers: ["fetcher", "fetcher", "renderer"] });

const namesChrome = ({ headers }) => / Chrome\//.test(headers["user-agent"]);
const outcomesOf = ({ documents }) => documents.map(({ metadata }) => metadata.outcome);

describe.concurrent("a scrape", LONG_TIMEOUT, () => {
  it.each([200, 401, 429, 503])("gets past a check that answers %i, with the page's own status", async (status) => {
    const site = await startChecked(anyTitle, { status });
    const { markdown, metadata, warning } = await api.scrape(site.url("/a"));
    expect(markdown).toContain("Behind /a");
    expect([metadata.statusCode, metadata.outcome, warning]).toEqual([200, "ok", undefined]);
    expect(site.visits.map(isBrowser)).toEqual([false, true, true]);
  });

  it("gets past a posted form and then a proof of work", async () => {
    const site = await startSite(({ method, headers }) => {
      if (headers.cookie?.includes("work=")) return page("Worked for");
      const form =
        '<form method="post"><input type="hidden" name="t"></form><script>document.forms[0].submit()</script>';
      const work = `<script>crypto.subtle.digest("SHA-256", new Uint8Array(9)).then(({ byteLength }) => {
        document.cookie = "work=" + byteLength; location.replace(location.href) })</script>`;
      return { status: 403, body: method === "POST" ? work : form };
    });
    expect((await api.scrape(site.url())).markdown).toContain("Worked for");
  });

  it("gets a file that is behind a check", async () => {
    const headers = { "content-type": "text/plain", "content-disposition": "attachment" };
    const site = await startChecked(() => ({ headers, body: "High water at noon" }));
    expect((await api.scrape(site.url("/tides"))).markdown).toContain("High water at noon");
  });

  it("reports a 404 that is behind a check", async () => {
    const site = await startChecked(() => status(404));
    expect((await api.scrape(site.url())).metadata).toMatchObject({ statusCode: 404, outcome: "httpError" });
  });

  it("gets a page from a site that sends unknown clients to a notice", async () => {
    const site = await startSite({
      "/old": "<h1>Your browser is not supported</h1>",
      "/": (visit) => (namesChrome(visit) ? page("Modern") : redirect("/old")),
    });
    expect((await api.scrape(site.url())).markdown).toContain("Modern");
  });

  it.each([404, 429, 503])("sends no plain %i to the browser", async (code) => {
    const site = await startSite(() => status(code));
    expect((await api.scrape(site.url())).metadata.statusCode).toBe(code);
    expect(inBrowser(site)).toEqual([]);
  });

  it("is blocked, and not retried, at a check that goes round for ever", async () => {
    const site = await startChecked(anyTitle, { refuses: () => true, delayMs: 0 });
    const { metadata, warning } = await api.scrape(site.url());
    expect(metadata).toMatchObject({ outcome: "blocked", statusCode: 503, renderedWith: "http" });
    expect(warning).toContain("did not let it in");
    expect(site.visits.filter((visit) => !isBrowser(visit))).toHaveLength(2);
  });

  it.each([true, undefined])("stops a check that reloads as it is parsed, with renderJs %s", async (renderJs) => {
    const site = await startSite(() => '<script>document.cookie = "a=1"; location.reload()</script>');
    expect((await api.scrape(site.url(), { renderJs })).metadata.outcome).toBe("blocked");
    expect(site.visits.length).toBeLessThan(60);
  });

  it("leaves a CAPTCHA alone", async () => {
    const body = `<form action="/solved"><div class="h-captcha" data-sitekey="k"></div><button>Go</button></form>`;
    const site = await startSite(() => ({ status: 403, body }));
    const { metadata, warning } = await api.scrape(site.url());
    expect([metadata.outcome, inBrowser(site)]).toEqual(["blocked", ["/"]]);
    expect(warning).toContain("solves no CAPTCHAs");
  });

  it("stays out of the browser with renderJs false, and never caches a check", async () => {
    const site = await startChecked(anyTitle, { status: 200 });
    for (const hits of [1, 2]) {
      const { body } = await api.post("/v2/scrape", { url: site.url(), renderJs: false, maxAge: 60_000 });
      expect([body.data.metadata.outcome, site.hits("/")]).toEqual(["blocked", hits]);
    }
  });
});

describe.concurrent("a check's cookie", LONG_TIMEOUT, () => {
  const paths = numbered(12);
  const routes = {
    "/robots.txt": robots("User-agent: *", "Disallow: /private"),
    "/sitemap.xml": sitemap(["/listed"]),
    "/": page("Front", [...paths, "/private"]),
  };
  const wholeSite = (visit, response) => {
    const route = routes[visit.path] ?? anyTitle;
    return typeof route === "function" ? route(visit, response) : route;
  };
  const allPaths = ["/", "/listed", ...paths].sort();

  it.each([200, 403, 503])("serves a crawl, its robots.txt and its sitemap, after a %i", async (status) => {
    const site = await startChecked(wholeSite, { status });
    const result = await api.crawl(site.url());
    expect(result.paths.toSorted()).toEqual(allPaths);
    expect(new Set(outcomesOf(result))).toEqual(new Set(["ok"]));
    expect(inBrowser(site)).toEqual(["/robots.txt", "/robots.txt", "/"]);
    expect(site.hits("/private")).toBe(0);
  });

  it("serves a map", async () => {
    const site = await startChecked(wholeSite);
    const { links } = await api.map(site.url());
    expect(links.map(({ url }) => new URL(url).pathname)).toEqual(expect.arrayContaining(["/", "/listed"]));
  });

  it("serves each site of a batch after one try, and no other job", async () => {
    const sites = await Promise.all([403, 429, 503].map((status) => startChecked(anyTitle, { status })));
    const result = await api.batch(sites.flatMap((site) => paths.map((path) => site.url(path))));
    expect(outcomesOf(result)).toEqual(Array(36).fill("ok"));
    for (const site of sites) expect(new Set(inBrowser(site)).size).toBe(1);

    const [site] = sites;
    await api.batch([site.url("/other")]);
    expect(site.visits.find(({ path }) => path === "/other")?.headers.cookie).toBeUndefined();
  });

  it("is not needed where only the User-Agent is checked", async () => {
    const site = await startSite((visit, response) =>
      namesChrome(visit) ? wholeSite(visit, response) : { ...file("text/plain", "Forbidden"), status: 403 },
    );
    expect((await api.crawl(site.url())).paths.toSorted()).toEqual(allPaths);
    expect([inBrowser(site), site.hits("/private")]).toEqual([["/"], 0]);
  });

  it("is renewed when it has expired, also by a check outside the crawl's scope", async () => {
    let isOpen = "";
    let serial = 0;
    const site = await startSite(({ path, headers }) => {
      const url = new URL(path, "http://site");
      const hasCookie = isOpen !== "" && headers.cookie?.includes(isOpen);
      if (url.pathname === "/check" && hasCookie) return redirect(url.searchParams.get("next") ?? "/");
      if (url.pathname === "/check") {
        isOpen = `door=t${++serial}`;
        return checkPage(isOpen);
      }
      if (!path.startsWith("/docs/")) return undefined;
      if (!hasCookie) return redirect(`/check?next=${encodeURIComponent(path)}`);
      const step = Number(path.slice("/docs/".length));
      if (step === 2) isOpen = "";
      return page(`Step ${step}`, step < 4 ? [`/docs/${step + 1}`] : []);
    });
    const result = await api.crawl(site.url("/docs/"), { sitemap: "skip" });
    expect(outcomesOf(result)).toEqual(Array(5).fill("ok"));
    expect(new Set(inBrowser(site).filter((path) => path.startsWith("/docs/")))).toEqual(
      new Set(["/docs/", "/docs/3"]),
    );
  });

  it("is left to the browser where plain HTTP cannot use it", async () => {
    const site = await startChecked(anyTitle, { refuses: (visit) => !isBrowser(visit) });
    expect(outcomesOf(await api.batch(numbered(6).map((path) => site.url(path))))).toEqual(Array(6).fill("ok"));
  });

  it.each([200, 403])("opens robots.txt even if only the browser can use it, after a %i", async (status) => {
    const front = page("Front", ["/a", "/private"]);
    const site = await startChecked((visit, response) => (visit.path === "/" ? front : wholeSite(visit, response)), {
      status,
      refuses: (visit) => !isBrowser(visit),
    });
    const { paths } = await api.crawl(site.url(), { sitemap: "skip" });
    expect([paths.toSorted(), site.hits("/private")]).toEqual([["/", "/a"], 0]);
  });

  it("opens robots.txt after a check that has no text, and is only a script's file", async () => {
    const site = await startSite((visit, response) => {
      if (visit.path === "/a1.js") return file("text/javascript", 'document.cookie = "a=1; path=/"; location.reload()');
      return visit.headers.cookie ? wholeSite(visit, response) : '<!doctype html><script src="/a1.js"></script>';
    });
    const result = await api.crawl(site.url(), { sitemap: "skip" });
    expect([result.paths.length, site.hits("/private")]).toEqual([paths.length + 1, 0]);
  });

  it("is not sought page by page on a site that blocks the browser too", async () => {
    const site = await startSite(() => ({ status: 403, body: "<h1>Forbidden</h1>" }));
    const result = await api.batch(numbered(100).map((path) => site.url(path)));
    expect(outcomesOf(result)).toEqual(Array(100).fill("blocked"));
    // Two tries, and each fetcher's 8th and 32nd page after those.
    expect(inBrowser(site).length).toBeLessThanOrEqual(6);
  });
});

it("gives each page of a crawl that lands on one consent wall its own result", LONG_TIMEOUT, async () => {
  const wall = `<main><h1>Welcome</h1><p>We use cookies to choose your adverts.</p><a href="/accept">Accept</a>
    <p>Or read without adverts for €3 a month.</p><a href="/join">Subscribe</a></main>`;
  const site = await startSite({
    "/": page("Front", numbered(3)),
    "/wall": wall,
    "*": ({ path }) => (path.startsWith("/p/") ? redirect("/wall") : undefined),
  });
  const { documents } = await api.crawl(site.url());
  const walls = documents.filter(({ metadata }) => metadata.quality === "consentWall");
  expect(walls.map(({ metadata }) => new URL(metadata.sourceURL).pathname).sort()).toEqual(numbered(3));
  expect(site.hits("/accept")).toBe(0);
});
