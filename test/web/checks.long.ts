import { describe, expect, it } from "vitest";
import { file, numbered, page, startSite } from "../support/site.ts";
import { LONG_TIMEOUT, sharedCluster } from "../support/suite.ts";
import { anyTitle, checkPage, inBrowser, startChecked } from "./checked-sites.ts";

const { api } = await sharedCluster({}, { workers: ["fetcher", "renderer"] });

// The browser's own start must not be what uses up a short timeout.
await api.scrape((await startSite(anyTitle)).url(), { renderJs: true, timeout: 90_000 });

describe.concurrent("a slow check", LONG_TIMEOUT, () => {
  it.each([true, undefined])("is waited for, with renderJs %s", async (renderJs) => {
    const site = await startChecked(anyTitle, { status: 403, delayMs: 9_000 });
    const { markdown, metadata } = await api.scrape(site.url("/a"), { renderJs, timeout: 60_000 });
    expect([markdown, metadata.statusCode]).toEqual([expect.stringContaining("Behind /a"), 200]);
  });

  it("is waited for if it has no text, and is only a script's file", async () => {
    const site = await startSite(({ path, headers }) => {
      const script = 'setTimeout(() => { document.cookie = "a=1"; location.reload() }, 5000)';
      if (path === "/a1.js") return file("text/javascript", script);
      return headers.cookie ? page("Behind") : '<!doctype html><script src="/a1.js"></script>';
    });
    expect((await api.scrape(site.url(), { timeout: 60_000 })).markdown).toContain("Behind");
  });

  it.each([true, undefined])(
    "is a block and no timeout if it outlasts the caller, with renderJs %s",
    async (renderJs) => {
      const site = await startChecked(anyTitle, { delayMs: 600_000 });
      const { metadata, warning } = await api.scrape(site.url(), { renderJs, timeout: 14_000 });
      expect([metadata.outcome, metadata.statusCode]).toEqual(["blocked", 503]);
      expect(warning).toContain("check");
    },
  );
});

describe.concurrent("a robots.txt behind a 503 that the browser does not pass", LONG_TIMEOUT, () => {
  const check = { status: 503, body: checkPage("a=1", 0) };

  it("leaves a crawl the block of its start page", async () => {
    const site = await startSite(() => check);
    const { documents } = await api.crawl(site.url(), { sitemap: "skip" });
    expect(documents.map(({ metadata }) => metadata.outcome)).toEqual(["blocked"]);
  });

  it("does not allow the pages that are open", async () => {
    const site = await startSite({ "/robots.txt": check, "/": page("Front", ["/a"]) });
    const { documents, errors } = await api.crawl(site.url(), { sitemap: "skip" });
    expect([documents, site.hits("/a")]).toEqual([[], 0]);
    expect(errors.map(({ error }) => error)).toEqual([expect.stringContaining("behind a check")]);
  });
});

it("keeps a site whose check answers 503 from counting as down", LONG_TIMEOUT, async () => {
  const site = await startChecked(anyTitle, { refuses: () => true, delayMs: 0 });
  const { documents } = await api.batch(numbered(40).map((path) => site.url(path)));
  expect(documents.map(({ metadata }) => metadata.outcome)).toEqual(Array(40).fill("blocked"));
  expect(new Set(inBrowser(site)).size).toBeLessThanOrEqual(4);
});
