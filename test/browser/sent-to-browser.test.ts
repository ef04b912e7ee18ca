import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { anyPage, file, numbered, page, redirect, robots, slow, startSite } from "../support/site.ts";
import { LONG_TIMEOUT, sharedCluster } from "../support/suite.ts";
import { PROSE, showing } from "./app.ts";

const { api } = await sharedCluster({ LONGLINE_DOMAIN_CONCURRENCY: "2" }, { workers: ["fetcher", "renderer"] });

const SHELL = showing('"Drawn by " + "script"');
const scrapeV1 = async (url, options) => (await api.post("/v1/scrape", { url, ...options })).body.data;

it(
  "obeys the tags that a script or a header gives a rendered page, and follows no link that signs out",
  LONG_TIMEOUT,
  async () => {
    const links = '<a href="/by-script">a</a><a href="/by-header">b</a><a href="/s/1">Sign out</a>';
    const site = await startSite({
      "/": `<main><p>${PROSE}</p></main><script>document.body.insertAdjacentHTML("beforeend", '${links}')</script>`,
      "/by-script": `<p>${PROSE}</p><script>document.head.innerHTML += '<meta name="robots" content="noindex">'</script>`,
      "/by-header": { body: page("Hidden", ["/behind"]), headers: { "x-robots-tag": "noindex" } },
      "*": anyPage,
    });

    const { paths } = await api.crawl(site.url(), { obeyRobotsTags: true, scrapeOptions: { renderJs: true } });

    expect([paths, site.hits("/by-script"), site.hits("/s/1")]).toEqual([["/", "/behind"], 1, 0]);
  },
);

describe.concurrent("a page goes to a browser", LONG_TIMEOUT, () => {
  it("not when its text is in its HTML, scripts or no scripts", async () => {
    const site = await startSite({ "/": `<main><p>${PROSE}</p></main><script src="/app.js"></script>` });
    expect((await api.scrape(site.url())).metadata.renderedWith).toBe("http");
    expect(site.pagePaths()).toEqual(["/"]);
  });

  it("after plain HTTP has met a JavaScript wall", async () => {
    const site = await startSite({
      "/": `<body><h1>Please enable JavaScript to continue.</h1>
        <script>document.body.innerHTML = "<p>Behind the wall. ${PROSE}</p>"</script>`,
    });
    const { markdown, metadata } = await api.scrape(site.url());
    expect(markdown).toContain("Behind the wall.");
    expect([metadata.renderedWith, site.hits("/")]).toEqual(["playwright", 2]);
  });

  it("at once when its domain's last two pages were shells, unless it is a file", async () => {
    const site = await startSite({ "/notes.txt": file("text/plain", "Notes"), "/robots.txt": robots(), "*": SHELL });
    const paths = numbered(3);
    for (const path of paths) expect((await api.scrape(site.url(path))).markdown).toContain("Drawn by script");
    expect(paths.map(site.hits)).toEqual([2, 2, 1]);
    expect((await api.scrape(site.url("/notes.txt"))).metadata.renderedWith).toBe("http");
    expect(site.hits("/notes.txt")).toBe(1);
  });

  it("at once for a hash route, even if the app's front page has its text", async () => {
    const app = showing("'Route ' + location.hash.slice(2)");
    const site = await startSite({ "/": app.replace("</div>", `<p>${PROSE}</p></div>`) });
    expect((await api.scrape(site.url("/#/tides"))).markdown).toContain("Route tides");
    expect((await api.scrape(site.url("/#tides"))).metadata.renderedWith).toBe("http");
    expect(site.hits("/")).toBe(2);
  });

  it("always with renderJs true, and never with renderJs false", async () => {
    const site = await startSite({ "/static": page("Static"), "/shell": SHELL });
    expect((await scrapeV1(site.url("/static"), { renderJs: true })).metadata.renderedWith).toBe("playwright");
    const { markdown, metadata } = await scrapeV1(site.url("/shell"), { renderJs: false });
    expect(markdown).not.toContain("Drawn by script");
    expect(metadata).toMatchObject({ renderedWith: "http", quality: "appShell" });
    expect(site.pagePaths()).toEqual(["/static", "/shell"]);
  });

  it("and back to plain HTTP when it turns out to be a download", async () => {
    const headers = { "content-type": "text/plain", "content-disposition": 'attachment; filename="tides.txt"' };
    const site = await startSite({ "/": redirect("/export"), "/export": { headers, body: "High water at noon" } });
    expect(await api.scrape(site.url(), { waitFor: 1 })).toMatchObject({
      markdown: expect.stringContaining("High water at noon"),
      metadata: { url: site.url("/export"), renderedWith: "http" },
    });
  });
});

it("crawls a Vue app by its hash routes, and not by its plain anchors", LONG_TIMEOUT, async () => {
  const site = await startSite({
    "/vue.js": file("text/javascript", readFileSync(new URL(import.meta.resolve("vue/dist/vue.global.prod.js")))),
    "/api": slow(100, ({ path }) => file("application/json", JSON.stringify(`Chapter ${path.split("=")[1]}.`))),
    "/": `<!doctype html><title>Guide</title><div id="app"></div><script src="/vue.js"></script><script>
      Vue.createApp({
        data: () => ({ text: "" }),
        async mounted() { this.text = await (await fetch("/api?n=" + (location.hash.split("/")[2] ?? 0))).json() },
        template: \`<main v-if="text"><p>{{ text }} ${PROSE}</p><a href="#top">Top</a>
          <a v-for="n in 2" :href="'#/docs/' + n">Read on</a></main>\`,
      }).mount("#app")</script>`,
  });
  const { documents, errors } = await api.crawl(site.url(), { scrapeOptions: { formats: ["markdown", "links"] } });

  expect(errors).toEqual([]);
  const chapters = documents.map(({ metadata, markdown }) => [/Chapter \d/.exec(markdown)?.[0], metadata.url]);
  expect(chapters.sort()).toEqual([
    ["Chapter 0", site.url("/")],
    ["Chapter 1", site.url("/#/docs/1")],
    ["Chapter 2", site.url("/#/docs/2")],
  ]);
  for (const { metadata, links } of documents) {
    expect(metadata.renderedWith).toBe("playwright");
    expect(links).toContain(site.url("/#/docs/2"));
  }
});

it("counts the pages of both engines against one domain's limit", LONG_TIMEOUT, async () => {
  const site = await startSite(slow(150, anyPage));
  const urls = (prefix, count) => numbered(count, prefix).map((path) => site.url(path));
  const results = await Promise.all([api.batch(urls("/b/", 6), { waitFor: 1 }), api.batch(urls("/h/", 12))]);

  const engines = results.map(({ documents }) => documents.map(({ metadata }) => metadata.renderedWith));
  expect(engines).toEqual([Array(6).fill("playwright"), Array(12).fill("http")]);
  expect(site.peakConcurrency()).toBe(2);
});
