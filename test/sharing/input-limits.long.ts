import { request } from "node:http";
import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import { MAX_URL_LENGTH } from "@longline/core";
import { expect, it } from "vitest";
import { LIMITS } from "../../apps/gateway/src/input/limits.ts";
import { SITEMAP_MAX_LEVELS } from "../../packages/pipeline/src/page/find-sitemaps.ts";
import { createApi } from "../support/api.ts";
import { file, hang, page, sitemapXml, startSite } from "../support/site.ts";
import { LONG_TIMEOUT, sharedCluster } from "../support/suite.ts";

const MIB = 2 ** 20;
const CAPPED = { NODE_OPTIONS: "--max-old-space-size=256" };
const cluster = await sharedCluster({}, { workers: ["courier"] });
const [gateway] = await Promise.all([cluster.spawn("gateway", CAPPED), cluster.spawn("fetcher", CAPPED)]);
const [, cappedUrl] = await gateway.waitForOutput(/"url":"([^"]+)"/);
const capped = createApi(cappedUrl);
const site = await startSite({ "/": page("Home") });
const url = site.url();

const times = (count, item) => Array.from({ length: count }, (_, index) => item(index));

it.each([
  ["a large body", { pad: "x".repeat(LIMITS.bodyBytes) }, 413, "2 MiB"],
  ["a long URL", { url: url + "x".repeat(MAX_URL_LENGTH) }, 400, "8192 characters"],
  ["deep JSON", { pad: JSON.parse("[".repeat(65) + "]".repeat(65)) }, 400, "64 levels"],
  ["a wide list", { pad: times(LIMITS.jsonValues, () => 0) }, 400, "300000 values"],
  ["a wide object", Object.fromEntries(times(LIMITS.jsonKeys, (n) => [`k${n}`, 0])), 400, "20000 keys"],
  ["many selectors", { includeTags: times(LIMITS.listItems + 1, () => "p") }, 400, "1000 items"],
  ["a long selector", { includeTags: ["p".repeat(LIMITS.textChars + 1)] }, 400, "2000 characters"],
])("refuses %s in both dialects and through both gateways, naming the limit", async (_, fields, status, limit) => {
  for (const api of [capped, cluster.api]) {
    const [firecrawl, reader] = await Promise.all(
      ["/v2/scrape", "/v1/read"].map((route) => api.post(route, { url, ...fields })),
    );
    expect([firecrawl.status, firecrawl.body.error]).toEqual([status, expect.stringContaining(limit)]);
    expect([reader.status, reader.body.error.message]).toEqual([status, expect.stringContaining(limit)]);
  }
});

it("refuses a monitor's target with too many URLs", async () => {
  const targets = [{ type: "scrape", urls: times(LIMITS.listItems + 1, () => url) }];
  const { status, body } = await capped.post("/v2/monitor", {
    name: "Many",
    schedule: { cron: "0 0 29 2 *" },
    targets,
  });
  expect([status, body.error]).toEqual([400, expect.stringContaining("at most 1000 items")]);
});

it("refuses too many URLs and too many patterns", async () => {
  const batch = await capped.post("/v2/batch/scrape", { urls: times(LIMITS.batchUrls + 1, () => url) });
  const crawl = await capped.post("/v2/crawl", { url, includePaths: times(LIMITS.listItems + 1, () => "a") });
  expect([batch.body.error, crawl.body.error]).toEqual([
    expect.stringContaining("at most 250000 URLs"),
    expect.stringContaining("at most 1000 items"),
  ]);
});

function postEndlessly(route) {
  const spaces = Buffer.alloc(65_536, " ");
  const body = new Readable({ read: () => body.push(spaces) });
  return new Promise((resolve, reject) => {
    const call = request(cappedUrl + route, { method: "POST" }, ({ statusCode }) => {
      resolve(statusCode);
      call.destroy();
    });
    body.pipe(call).on("error", reject);
  });
}

it("refuses several endless bodies at once, and goes on serving", LONG_TIMEOUT, async () => {
  const routes = ["/v2/batch/scrape", "/v1/batch/scrape", "/v2/batch/scrape", "/v2/scrape", "/v1/read"];
  const [document, ...statuses] = await Promise.all([capped.scrape(url), ...routes.map(postEndlessly)]);
  expect([document.metadata.title, statuses]).toEqual(["Home", routes.map(() => 413)]);
});

it("takes a large batch that declares no length", LONG_TIMEOUT, async () => {
  const body = new Blob([`{"urls": [${" ".repeat(3 * MIB)}"${url}"]}`]).stream();
  const answer = await fetch(`${cappedUrl}/v2/batch/scrape`, { method: "POST", body, duplex: "half" });
  const job = cluster.api.job(`/v2/batch/scrape/${(await answer.json()).id}`);
  expect((await job.result()).paths).toEqual(["/"]);
});

it("takes two batches of 30,000 URLs at once", LONG_TIMEOUT, async () => {
  const stalled = await startSite(hang);
  const urls = times(30_000, (n) => stalled.url(`/products/${"x".repeat(60)}/${n}`));
  for (const { path } of await Promise.all([capped.startBatch(urls), capped.startBatch(urls)])) {
    const job = cluster.api.job(path);
    expect((await job.status()).total).toBe(urls.length);
    await job.cancel();
  }
});

it.each([
  ["the most entries with ids", 384, LIMITS.batchUrls, undefined],
  ["five million empty objects in its metadata", 256, 1_000, { list: times(5_000, () => ({})) }],
])("takes a batch with %s in a heap of %d MiB", LONG_TIMEOUT, async (_, heap, count, metadata) => {
  const stalled = await startSite(hang);
  const own = await cluster.spawn("gateway", { NODE_OPTIONS: `--max-old-space-size=${heap}` });
  const [, ownUrl] = await own.waitForOutput(/"url":"([^"]+)"/);
  const urls = times(count, (n) => ({ url: stalled.url(`/${n}`), customId: `row-${n}`, metadata }));
  const job = cluster.api.job((await createApi(ownUrl).startBatch(urls)).path);
  await own.kill("SIGKILL");
  expect((await job.status()).total).toBe(count);
  await job.cancel();
});

it("reads the start of a sitemap that unpacks to a gigabyte", LONG_TIMEOUT, async () => {
  const filler = gzipSync("&amp;".repeat(2 * MIB));
  const bombed = await startSite({
    "/": page("Home"),
    "/sitemap.xml": file(
      "application/gzip",
      Buffer.concat([gzipSync("<urlset><url><loc>/first</loc></url><url><loc>"), ...times(100, () => filler)]),
    ),
  });
  const { links } = await capped.map(bombed.url(), { sitemap: "only" });
  expect(links.map((link) => link.url)).toEqual([bombed.url("/first")]);
});

it("stops following a sitemap index that nests for ever", async () => {
  const nesting = await startSite(({ path }) => {
    if (!path.endsWith(".xml")) return path === "/" ? page("Home") : undefined;
    return file("application/xml", sitemapXml([nesting.url(`/a${path}`)], "sitemapindex"));
  });
  expect((await capped.crawl(nesting.url())).status).toBe("completed");
  expect(nesting.visits.filter(({ path }) => path.endsWith(".xml"))).toHaveLength(SITEMAP_MAX_LEVELS);
});
