import { describe, expect, it } from "vitest";
import { REPORT_MARKDOWN, REPORT_PDF } from "../formats/files.ts";
import { article } from "../series/support.ts";
import { file, page, redirect, startSite } from "../support/site.ts";
import { LONG_TIMEOUT, sharedCluster } from "../support/suite.ts";
import { crawlOf } from "../web/trap-sites.ts";

const { api } = await sharedCluster({ LONGLINE_RENDERER_CONCURRENCY: "4" }, { workers: ["fetcher", "renderer"] });

const IN_BROWSER = { renderJs: true };
const TIDES = article("Tides");
const stub = (to: string, seconds: number) =>
  `<meta http-equiv="refresh" content="${seconds};url=${to}"><p>One moment.`;

describe.concurrent("in the browser", LONG_TIMEOUT, () => {
  it.for([
    ["a long delay", stub("/new", 20)],
    ["a Refresh header", { headers: { refresh: "8;url=/new" }, body: "<p>One moment." }],
    ["a countdown", '<p>Redirecting<script>let n = 20; setInterval(() => --n || (location = "/new"), 1000)</script>'],
  ])("a stub with %s is followed", async ([, answer]) => {
    const site = await startSite({ "/": answer, "/new": TIDES });

    expect(await api.scrape(site.url(), IN_BROWSER)).toMatchObject({
      markdown: expect.stringContaining("# Tides"),
      metadata: { url: site.url("/new"), renderedWith: "playwright" },
    });
  });

  it.for([
    ["works out its target", '<h1>This page has moved</h1><script>location.replace("/new" + location.search)</script>'],
    ["sets a cookie for its refresh", `<script>document.cookie = "seen=1"</script>${stub("/door", 0)}`],
  ])("a stub whose script %s ends at the real page, without being asked", async ([, answer]) => {
    const door = ({ headers }) => redirect(headers.cookie ? "/new" : "/");
    const site = await startSite({ "/": answer, "/door": door, "/new": TIDES });

    expect((await api.scrape(site.url())).metadata.url).toBe(site.url("/new"));
  });

  it("twenty redirects are followed, one more than Chromium allows", async () => {
    const site = await startSite(({ path }) => (path.length <= 20 ? redirect(`${path}x`) : TIDES));

    expect((await api.scrape(site.url(), IN_BROWSER)).markdown).toContain("# Tides");
  });

  it.for([0, 20])("a loop of refreshes after %i seconds ends with an error", async (seconds) => {
    const site = await startSite({ "/": stub("/back", seconds), "/back": stub("/", seconds) });

    const { errors } = await api.batch([site.url()], IN_BROWSER);

    expect(errors).toMatchObject([{ code: "SCRAPE_SITE_ERROR", error: expect.stringContaining("redirect") }]);
  });

  it("a download page keeps its text, and a page around a PDF gives the PDF's", async () => {
    const site = await startSite({
      "/thanks": stub("/get", 0),
      "/get": { headers: { "content-type": "text/csv", "content-disposition": "attachment" }, body: "1,2" },
      "/report": '<h1>Report</h1><embed src="/report.pdf" type="application/pdf" width="100%" height="900">',
      "/report.pdf": file("application/pdf", REPORT_PDF),
    });

    expect((await api.scrape(site.url("/thanks"), IN_BROWSER)).markdown).toBe("One moment.");
    expect((await api.scrape(site.url("/report"), IN_BROWSER)).markdown).toContain(REPORT_MARKDOWN);
  });

  it("a link's query is in the page's charset", async () => {
    const html = article("Tea", ["/\xb2\xe8?q=\xb2\xe8"]);
    const site = await startSite({ "/": file("text/html; charset=gbk", Buffer.from(html, "latin1")) });

    const { links } = await api.scrape(site.url(), { ...IN_BROWSER, formats: ["links"] });

    expect(links).toEqual([site.url("/%E8%8C%B6?q=%B2%E8")]);
  });
});

it("follows no redirect to a URL that would sign a crawl out", LONG_TIMEOUT, async () => {
  const site = await startSite({
    "/": page("Quay", ["/leave"]),
    "/leave": redirect("/account/logout"),
    "/account/logout": page("Goodbye"),
  });

  const crawl = await crawlOf(api, site.url(), { scrapeOptions: { maxAge: 0, renderJs: true } });

  expect(crawl).toMatchObject({ paths: ["/"], errors: [], skipped: { trap: 1 } });
  expect(site.hits("/account/logout")).toBe(0);
});
