import { describe, expect, it } from "vitest";
import { page, startSite } from "../support/site.ts";
import { LONG_TIMEOUT, sharedCluster } from "../support/suite.ts";

const site = await startSite({
  "/": page("Static", ["/app"]),
  "/table": `${page("Berths")}<table><tr><th>Berth</th></tr></table><script src="/app.js"></script>`,
  "/app": '<!doctype html><title>App</title><div id="root"></div><script src="/app.js"></script>',
});

const setups = [
  { what: "no renderer", cluster: await sharedCluster({}, { workers: ["fetcher"] }), advice: "`longline renderer`" },
  {
    what: "a renderer that finds no browser",
    cluster: await sharedCluster({ LONGLINE_BROWSER_PATH: "/no/such/chromium" }, { workers: ["fetcher", "renderer"] }),
    advice: "apt install chromium-headless-shell",
  },
];

// Longer than a test may take, so an answer that waited for the timeout fails the test.
const timeout = 300_000;

describe.each(setups)("with $what", LONG_TIMEOUT, ({ cluster: { api }, advice }) => {
  const advised = expect.stringContaining(advice);

  it("a static page is scraped with no warning", async () => {
    const { markdown, metadata, warning } = await api.scrape(site.url(), { timeout });
    expect(markdown).toContain("This is the page called Static.");
    expect([metadata.renderedWith, warning]).toEqual(["http", undefined]);
  });

  it("an app shell comes back as it was fetched, with a warning that says what to do", async () => {
    expect(await api.scrape(site.url("/app"), { timeout })).toMatchObject({
      metadata: { renderedWith: "http", quality: "appShell" },
      warning: advised,
    });
  });

  it("so does a page whose table a script would fill, and it is not cached", async () => {
    for (let run = 0; run < 2; run++) {
      expect(await api.scrape(site.url("/table"), { timeout })).toMatchObject({
        metadata: { renderedWith: "http", quality: "ok", cacheState: "miss" },
        warning: advised,
      });
    }
  });

  it("a crawl ends with every page, and static pages still work after its shells", async () => {
    const { status, paths, errors } = await api.crawl(site.url());
    expect({ status, paths, errors }).toEqual({ status: "completed", paths: ["/", "/app"], errors: [] });
    expect((await api.scrape(site.url(), { timeout })).markdown).toContain("Static");
  });

  it.each([
    { renderJs: true },
    { formats: ["screenshot"] },
    { actions: [{ type: "scrape" }] },
    { waitFor: 1 },
    { waitForSelector: "h1" },
    { mobile: true },
  ])("%j is an error that says what to do", async (options) => {
    const { status, body } = await api.post("/v2/scrape", { url: site.url(), timeout, ...options });
    expect({ status, body }).toMatchObject({ status: 501, body: { code: "BROWSER_UNAVAILABLE", error: advised } });
  });

  it("a batch lists that error for each page, and Reader gives it too", async () => {
    const { errors } = await api.batch([site.url(), site.url("/app")], { renderJs: true, timeout });
    expect(errors).toMatchObject(Array(2).fill({ code: "BROWSER_UNAVAILABLE", error: advised }));

    const { status, body } = await api.post("/v1/read", { url: site.url(), formats: ["screenshot"] });
    expect({ status, body }).toMatchObject({ status: 501, body: { error: { message: advised } } });
  });
});
