import { Firecrawl } from "@mendable/firecrawl-js";
import { describe, expect, it } from "vitest";
import { anyPage, gate, startSite } from "../support/site.ts";
import { LONG_TIMEOUT, ownCluster, sharedCluster } from "../support/suite.ts";
import { until } from "../support/wait.ts";

const apiKey = "test-key";
const env = { LONGLINE_API_KEY: apiKey, LONGLINE_SECRET_KEY: "s".repeat(32) };
const cluster = await sharedCluster(env, { workers: ["fetcher", "renderer"] });
const client = new Firecrawl({ apiUrl: cluster.url, apiKey });

const ofHeight = (pixels: number, extra = "") =>
  `<!doctype html><meta name="viewport" content="width=device-width"><title>Catch</title>
  <body style="margin:0"><div style="height:${pixels}px;overflow:hidden"><h1>Catch of the day</h1>${extra}</div>`;

const site = await startSite({
  "/": ofHeight(3_000, '<a href="/next">Next</a>'),
  "/next": ofHeight(2_000),
  "/endless": ofHeight(100_000, '<img loading="lazy" src="/fish.svg" style="display:block;margin-top:15000px">'),
  "/fish.svg": {
    headers: { "content-type": "image/svg+xml" },
    body: '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>',
  },
});

const viewport = { width: 640, height: 480 };
const sizeOf = (png: Buffer) => ({ width: png.readUInt32BE(16), height: png.readUInt32BE(20) });

/** Fetches with no key, as clients do. */
async function download(url: string, contentType: string): Promise<Buffer> {
  const response = await fetch(url);
  expect([response.status, response.headers.get("content-type")]).toEqual([200, contentType]);
  return Buffer.from(await response.arrayBuffer());
}

const pngSizeAt = async (url: string) => sizeOf(await download(url, "image/png"));

describe("a screenshot", LONG_TIMEOUT, () => {
  it("has the viewport's size, and is served with no key by any gateway, to its exact URL alone", async () => {
    const { screenshot, markdown } = await client.scrape(site.url(), { formats: [{ type: "screenshot", viewport }] });
    expect(markdown).toBeUndefined();
    expect(await pngSizeAt(screenshot)).toEqual(viewport);

    const second = await cluster.spawn("gateway");
    const [secondUrl] = await second.waitForOutput(/http:\/\/127\.0\.0\.1:\d+/);
    expect(await pngSizeAt(screenshot.replace(cluster.url, secondUrl))).toEqual(viewport);

    const { headers } = await fetch(screenshot, { method: "HEAD" });
    expect(headers.get("x-content-type-options")).toBe("nosniff");
    expect(headers.get("content-security-policy")).toContain("default-src 'none'");
    for (const wrong of [
      screenshot.replace(/\?.*/, ""),
      screenshot.replace(/signature=(.)/, (_, first) => `signature=${first === "a" ? "b" : "a"}`),
      screenshot.replace(".png", ".pdf"),
      `${cluster.url}/assets/nothing.png?signature=x`,
    ]) {
      expect((await fetch(wrong)).status).toBe(404);
    }
  });

  it("of a very long page loads its lazy images, and is cut with a warning", async () => {
    const formats = [{ type: "screenshot", fullPage: true, viewport }];
    const { screenshot, warning } = await client.scrape(site.url("/endless"), { formats });
    expect(await pngSizeAt(screenshot)).toEqual({ width: 640, height: 16_384 });
    expect(warning).toContain("cut to 640×16384");
    expect(site.hits("/fish.svg")).toBe(1);
  });

  it("is taken of each page of a crawl, on a phone if asked", async () => {
    const scrapeOptions = { formats: ["screenshot@fullPage"], mobile: true };
    const job = await cluster.api.start("/v1/crawl", { url: site.url(), scrapeOptions });
    const { documents } = await job.result();
    const sizes = await Promise.all(documents.map(({ screenshot }) => pngSizeAt(screenshot)));
    expect(sizes.map(({ height }) => height)).toEqual([3_000, 2_000]);
    expect(sizes[0].width).toBeLessThan(500);
  });

  it("is the whole page in base64 for Reader", async () => {
    const { body } = await cluster.api.post("/v1/read", { url: site.url(), formats: ["screenshot"] });
    expect(sizeOf(Buffer.from(body.data.screenshot, "base64")).height).toBe(3_000);
  });

  it("as an action has its own size and quality, and a PDF its own paper", async () => {
    const { actions, warning } = await client.scrape(site.url("/endless"), {
      actions: [
        { type: "screenshot", viewport, fullPage: true },
        { type: "screenshot" },
        { type: "screenshot", quality: 5 },
        { type: "screenshot", quality: 100 },
        { type: "executeJavascript", script: "document.querySelector('div').style.height = '100px'" },
        { type: "pdf", format: "Legal", landscape: true },
      ],
    });
    const [narrow, usual, coarse, fine] = actions.screenshots;
    expect((await pngSizeAt(narrow)).width).toBe(640);
    expect(warning).toContain("cut to 640×16384");
    expect((await pngSizeAt(usual)).width).toBeGreaterThan(640);

    const jpeg = await download(coarse, "image/jpeg");
    expect(jpeg.toString("hex", 0, 3)).toBe("ffd8ff");
    expect(jpeg.length).toBeLessThan((await download(fine, "image/jpeg")).length);

    const pdf = await download(actions.pdfs[0], "application/pdf");
    expect(pdf.toString("latin1")).toMatch(/^%PDF-.*\/MediaBox \[0 0 1008 612\]/s);
  });

  it("is gone when its job expires", async (test) => {
    const retention = { LONGLINE_RETENTION_HOURS: String(3 / 3_600) };
    const brief = await ownCluster(test, retention, { workers: ["fetcher", "renderer", "courier"] });
    const held = gate();
    const slow = await startSite({ "/": ofHeight(100, '<a href="/held">Held</a>'), "/held": held.hold(anyPage) });
    const job = await brief.api.start("/v2/crawl", { url: slow.url(), scrapeOptions: { formats: ["screenshot"] } });
    // A running job does not expire, so its first picture can be fetched at leisure.
    const [{ screenshot }] = (await job.waitFor(({ data }) => data.length > 0)).data;
    await download(screenshot, "image/png");

    held.release();
    await until("the screenshot to expire", async () => (await fetch(screenshot, { method: "HEAD" })).status === 404);
    expect((await brief.api.get(job.path)).status).toBe(404);
  });
});
