import { describe, expect, it } from "vitest";
import { createHarness, PAGE_URL } from "../../test/harness.ts";

const PUBLIC_URL = "https://longline.test";

async function submitted(path: string, options: object) {
  const { submit, jobs } = createHarness({ LONGLINE_PUBLIC_URL: PUBLIC_URL });
  const { status, body } = await submit(path, options);
  const calls = [jobs.scrape, jobs.map, jobs.startBatch, jobs.startCrawl].flatMap(({ mock }) => mock.calls);
  return { status, body, scrape: calls[0]?.[0].scrape };
}

const steps = (...actions: object[]) => ({ actions });
const viewport = { width: 800, height: 600 };

describe("browser and proxy options", () => {
  it.each([
    [{ formats: ["screenshot"] }, { formats: [], screenshot: { fullPage: false }, publicUrl: PUBLIC_URL }],
    [{ formats: ["html", "screenshot@fullPage"] }, { formats: ["html"], screenshot: { fullPage: true } }],
    [
      { formats: [{ type: "screenshot", full_page: true, quality: 40, viewport }] },
      { screenshot: { fullPage: true, quality: 40, viewport } },
    ],
    [
      { render_js: true, blockAds: false },
      { renderJs: true, blockAds: false },
    ],
    [{ renderer: "chrome" }, { renderJs: true }],
    [{ renderer: "http", mobile: false, waitFor: 0, actions: [] }, { renderJs: false }],
    [
      { waitFor: 500, timeout: 900 },
      { waitForMs: 500, timeoutMs: 900 },
    ],
    [
      { waitForSelector: "#app", mobile: true },
      { waitForSelector: "#app", mobile: true },
    ],
    [{ country: "de" }, { location: { country: "DE" }, headers: { "Accept-Language": "de-DE,de;q=0.9" } }],
    [
      { location: { country: "us-generic", languages: ["es_US"] } },
      { location: { country: "US", languages: ["es-US"] } },
    ],
    [{ proxy: "enhanced" }, { proxy: "stealth" }],
    [{ proxy: "premium", stealth: true }, { proxy: "stealth" }],
    [{ proxy: "standard", stealth: false }, { proxy: "basic" }],
    [{ stealth: true }, { proxy: "stealth" }],
    [
      steps({ type: "wait", selector: "p" }, { type: "wait", milliseconds: 0 }, { type: "scroll", selector: null }),
      steps(
        { type: "waitForSelector", selector: "p" },
        { type: "wait", milliseconds: 0 },
        { type: "scroll", direction: "down" },
      ),
    ],
    [
      steps({ type: "generatePDF" }),
      { ...steps({ type: "pdf", format: "Letter", landscape: false, scale: 1 }), publicUrl: PUBLIC_URL },
    ],
    [steps({ type: "screenshot" }), { formats: ["markdown"], publicUrl: PUBLIC_URL }],
  ])("read %j on a scrape, a batch and a crawl", async (options, expected) => {
    for (const { scrape, body } of [
      await submitted("/v2/scrape", options),
      await submitted("/v1/batch/scrape", { url: null, urls: [PAGE_URL], ...options }),
      await submitted("/v2/crawl", { scrapeOptions: options }),
    ]) {
      expect(body.warning).toBeUndefined();
      expect(scrape).toMatchObject(expected);
    }
  });

  it("add the waits to a timeout that is not given", async () => {
    const { scrape } = await submitted("/v1/scrape", { waitFor: 40_000, ...steps({ type: "wait", milliseconds: 5 }) });
    expect(scrape.timeoutMs).toBe(70_005);
  });

  it.each([
    ["actions", { actions: Array(51).fill({ type: "scrape" }) }],
    ["actions", { actions: Array(2).fill({ type: "wait", milliseconds: 30_001 }) }],
    ["actions", { actions: "click" }],
    ["actions.0", { actions: [null] }],
    ["actions.0", steps({ type: "wait" })],
    ["actions.0", steps({ type: "wait", milliseconds: 1, selector: "p" })],
    ["actions.0.type", steps({ type: "hover" })],
    ["actions.1.selector", steps({ type: "scrape" }, { type: "click" })],
    ["actions.0.selector", steps({ type: "click", selector: "a[" })],
    ["actions.0.selector", steps({ type: "click", selector: " " })],
    ["actions.0.text", steps({ type: "write", text: "\0" })],
    ["actions.0.script", steps({ type: "executeJavascript", script: "1".repeat(100_001) })],
    ["actions.0.scale", steps({ type: "pdf", scale: 3 })],
    ["formats.0.quality", { formats: [{ type: "screenshot", quality: 0 }] }],
    ["formats.0.viewport.width", { formats: [{ type: "screenshot", viewport: { width: 99_999, height: 1 } }] }],
    ["location.country", { location: { country: "Germany" } }],
    ["timeout", { waitFor: 5_000, timeout: 5_000 }],
    ["formats", { renderJs: false, formats: ["screenshot"] }],
    ["actions", { renderJs: false, ...steps({ type: "scrape" }) }],
    ["waitFor", { renderJs: false, waitFor: 1 }],
    ["mobile", { renderer: "http", mobile: true }],
  ])("are refused by the name %s, and start nothing (case %#)", async (field, options) => {
    const { status, body, scrape } = await submitted("/v2/scrape", options);
    expect([status, body.details[0].path.join("."), scrape]).toEqual([400, field, undefined]);
  });

  it.each([
    ["actions.0.key", steps({ type: "scrape", key: "a" })],
    ["actions.0.bogus", steps({ type: "scrape", bogus: 1 })],
    ["fullPage", { formats: [{ type: "markdown", fullPage: true }] }],
    ["first screenshot", { formats: ["screenshot", "screenshot@fullPage"] }],
    ["lightpanda", { renderer: "lightpanda" }],
    ["stealth", { proxy: "basic", stealth: true }],
  ])("warn of %s", async (name, options) => {
    expect((await submitted("/v2/scrape", options)).body.warning).toContain(name);
  });

  it("are named in a map's warning, and only the proxy reaches the cluster", async () => {
    const { body, scrape } = await submitted("/v2/map", { renderJs: true, mobile: true, proxy: "stealth" });
    expect(body.warning).toMatch(/renderJs was ignored.*mobile was ignored/);
    expect([scrape.renderJs, scrape.mobile, scrape.proxy]).toEqual([undefined, undefined, "stealth"]);
  });

  it("are named in an upload's warning, and a screenshot of one is refused", async () => {
    function upload(options: object) {
      const form = new FormData();
      form.set("file", new File(["# Notes"], "notes.md"));
      form.set("options", JSON.stringify(options));
      return createHarness().send("POST", "/v2/parse", form);
    }
    expect((await upload({ waitFor: 5, proxy: "stealth" })).body.warning).toMatch(/waitFor was.*proxy was/);
    expect((await upload({ waitFor: 0, mobile: false, proxy: "auto" })).body.warning).toBeUndefined();
    expect(await upload({ formats: ["screenshot"] })).toMatchObject({
      status: 400,
      text: expect.stringContaining("screenshot"),
    });
  });
});
