import { afterAll, describe, expect, it } from "vitest";
import { startNameServer } from "../support/name-server.ts";
import {
  file,
  freshHost,
  gate,
  linked,
  numbered,
  page,
  redirect,
  robots,
  sitemap,
  startSite,
} from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";

const wwwHost = freshHost();
const names = await startNameServer((name) => (name === "www.quay.test" ? { addresses: [wwwHost] } : undefined));
afterAll(names.close);
// No map here is to be cut short by the clock.
const { api } = await sharedCluster({ LONGLINE_MAP_LINK_SECONDS: "60", LONGLINE_DNS_SERVERS: names.address });

async function answersOf(url: string, options = {}) {
  const job = await api.startCrawl(url, options);
  const { documents, errors, paths } = await job.result();
  const answers = documents.map(({ metadata }) => `${new URL(metadata.url).pathname} ${metadata.statusCode}`).sort();
  return { ...(await job.status()), answers, errors, paths };
}

describe.concurrent("a dead spelling of a URL", () => {
  it("gives no result and costs nothing when the live one is on the same page", async () => {
    const site = await startSite(linked({ "/": ["/a", "/a/index.html", "/a/"], "/a/": ["/a/b"], "/a/b": [] }));

    expect(await answersOf(site.url(), { limit: 3 })).toMatchObject({
      answers: ["/ 200", "/a/ 200", "/a/b 200"],
      creditsUsed: 3,
    });
    expect((await api.map(site.url())).links.map(({ url }) => url)).toEqual(["/", "/a/", "/a/b"].map(site.url));
  });

  it("may redirect to the home page, and is then the one that is left out", async () => {
    const site = await startSite({ ...linked({ "/": ["/a", "/a/"], "/a/": [] }), "/a": redirect("/") });
    const job = await api.startCrawl(site.url());

    expect((await job.result()).paths).toEqual(["/", "/a/"]);
    const skipped = JSON.stringify((await api.get(`${job.path}/skipped`)).body);
    expect(skipped).toContain(`"url":"${site.url("/a")}"`);
    expect(skipped).not.toContain(`"url":"${site.url("/a/")}"`);
  });

  it("does not hide one that is met while it loads", async () => {
    const dead = gate();
    const site = await startSite({
      ...linked({ "/": ["/a", "/list"], "/list": ["/a/", "/last"], "/a/": [] }),
      "/a": dead.hold(undefined),
      "/last": () => {
        dead.release();
        return page("Last");
      },
    });

    expect((await answersOf(site.url())).answers).toEqual(["/ 200", "/a/ 200", "/last 200", "/list 200"]);
  });

  it("does not hide one that is met after it was stored, and the page still has one result", async () => {
    const site = await startSite(
      linked({ "/": ["/a", "/1"], "/1": ["/2"], "/2": ["/a/"], "/a/": ["/a/index.html", "/a"], "/a/index.html": [] }),
    );

    const { answers } = await answersOf(site.url(), { maxConcurrency: 1, onlyChanged: site.host });
    const again = await api.crawl(site.url(), { maxConcurrency: 1, onlyChanged: site.host });

    expect(answers.filter((each) => each.endsWith("200"))).toEqual(["/ 200", "/1 200", "/2 200", "/a/ 200"]);
    expect(again.paths).not.toContain("/a/");
    expect([site.hits("/a"), site.hits("/a/"), site.hits("/a/index.html")]).toEqual([2, 2, 0]);
  });

  it("does not hide one that a redirect leads to, or lead one to be hidden", async () => {
    const site = await startSite({
      ...linked({
        "/": ["/a", "/to-b", "/1"],
        "/1": ["/2"],
        "/2": ["/3"],
        "/3": ["/to-a", "/b/"],
        "/a/": [],
        "/b/": [],
      }),
      "/to-a": redirect("/a/"),
      "/to-b": redirect("/b"),
    });

    expect((await answersOf(site.url())).answers).toEqual(expect.arrayContaining(["/a/ 200", "/b/ 200"]));
  });

  it("may be in a sitemap, of another scheme, or forbidden by robots.txt", async () => {
    const site = await startSite({
      "/robots.txt": robots("User-agent: *", "Disallow: /c/index.php"),
      "/": () => page("Home", [site.url("/b").replace("http:", "https:"), "/b", "/c/index.php", "/1"]),
      "/sitemap.xml": sitemap(["/a", "/a/"]),
      ...linked({ "/1": ["/c/"], "/a/": [], "/b": [], "/c/": [] }),
    });

    expect((await answersOf(site.url())).answers).toEqual(["/ 200", "/1 200", "/a/ 200", "/b 200", "/c/ 200"]);
  });

  it("is tried again with the others by a retry, which replaces its result", async () => {
    const routes = linked({ "/": ["/a", "/a/"] });
    const site = await startSite(routes);
    const job = await api.startCrawl(site.url());
    await job.result();
    routes["/a"] = page("Back");

    await api.post(`/v1/jobs/${job.id}/retry`, { outcomes: ["httpError"] });

    expect((await job.result()).documents.map(({ metadata }) => metadata.statusCode)).toEqual([200, 200]);
  });

  it("may be the start URL, which is reported as it was given if no spelling is live", async () => {
    const site = await startSite(linked({ "/docs/": ["a"], "/docs/a": [] }));

    expect((await answersOf(site.url("/docs"))).answers).toEqual(["/docs/ 200", "/docs/a 200"]);
    expect((await answersOf(site.url("/none"))).answers).toEqual(["/none 404"]);
  });

  it("gives one result if all are dead, and a live page is asked for once", async () => {
    const links = numbered(20, "?n=").flatMap((query) => [`/gone${query}`, `/live${query}`]);
    const site = await startSite(linked({ "/": [...links, "/live/"], "/live": [], "/live/": [] }));

    expect((await answersOf(site.url(), { ignoreQueryParameters: true })).answers).toEqual([
      "/ 200",
      "/gone 404",
      "/live 200",
    ]);
    expect(site.pagePaths()).toHaveLength(1 + 6 + 1);
  });
});

describe.concurrent("a link whose name ends like a file", () => {
  it("is crawled and mapped if it answers with a page", async () => {
    const names = ["/docs/style.css", "/package/a.zip/", "/sdks/node.js", "/wiki/File:Map.png"];
    const site = await startSite(linked({ "/": names, ...Object.fromEntries(names.map((name) => [name, []])) }));

    expect((await api.crawl(site.url())).paths).toEqual(["/", ...names]);
    expect((await api.map(site.url())).links.map(({ url }) => url)).toEqual(["/", ...names].map(site.url));
  });

  it("is otherwise skipped for its type, with few requests and none of the limit", async () => {
    const scripts = numbered(12, "/demo/").map((path) => `${path}.js`);
    const others = ["/logo.png", "/app.min.js", "/gone.css", "/private/a.js", "/package/a.zip/"];
    const site = await startSite({
      "/robots.txt": robots("User-agent: *", "Disallow: /private"),
      ...linked({ "/": [...scripts, ...others, "/a"], "/a": [] }),
      ...Object.fromEntries(scripts.map((path) => [path, file("text/javascript", "run();")])),
      "/package/a.zip/": file("application/zip", "PK\x03\x04"),
    });

    const result = await answersOf(site.url(), { limit: 4 });

    expect(result).toMatchObject({ paths: ["/", "/a"], errors: [], creditsUsed: 2, skipped: { fileType: 17 } });
    expect(site.pagePaths().filter((path) => path.startsWith("/demo"))).toHaveLength(3);
    expect(site.hits("/logo.png") + site.hits("/app.min.js")).toBe(0);
  });

  it("is not downloaded", async () => {
    const site = await startSite({
      "/": page("Home", ["/package/endless.zip"]),
      "/package/endless.zip": (_visit, response) =>
        void response.writeHead(200, { "content-type": "application/zip" }).write("PK"),
    });

    expect(await answersOf(site.url())).toMatchObject({ paths: ["/"], errors: [], skipped: { fileType: 1 } });
  });
});

it("tries a start URL whose name does not exist with www, and reports the given name if that fails too", async () => {
  const site = await startSite(linked({ "/": ["/a"], "/a": [] }), { host: wwwHost });
  const { port } = new URL(site.url());

  expect(await answersOf(`http://quay.test:${port}/`)).toMatchObject({ answers: ["/ 200", "/a 200"], errors: [] });
  const { errors } = await answersOf(`http://gone.test:${port}/`);
  expect(errors.map(({ error }) => error)).toEqual([expect.stringMatching(/(?<!www\.)gone\.test/)]);
  expect(names.queriesFor("www.gone.test")).toBeGreaterThan(0);
});
