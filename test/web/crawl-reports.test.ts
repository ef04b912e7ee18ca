import { afterAll, describe, expect, it } from "vitest";
import { Longline } from "../../packages/client/src/index.ts";
import { waitForStatus } from "../destinations/support.ts";
import { API_KEY, article, clusterWithModel, PRODUCT, tablesHolding } from "../models/support.ts";
import { watch as monitor } from "../monitors/support.ts";
import { watch } from "../streams/clients.ts";
import { createApi } from "../support/api.ts";
import { BUCKET_SETTINGS, startBucket } from "../support/bucket.ts";
import { numbered, page, robots, startSite } from "../support/site.ts";
import { createTeam } from "../support/teams.ts";
import { until } from "../support/wait.ts";
import { ownReceiver } from "../webhooks/support.ts";
import { endOf, NOTHING_SKIPPED } from "./explained.ts";

const bucket = await startBucket();
afterAll(bucket.close);
const { cluster, api, client } = await clusterWithModel({
  ...BUCKET_SETTINGS,
  LONGLINE_ZERO_RETENTION_GRACE_SECONDS: "0.1",
});

const site = await startSite({
  "/robots.txt": robots("User-agent: *", "Disallow: /private"),
  "/": page("Home", ["/private", ...numbered(4)]),
  "/p/0": article("Reel", "The price is 40 euros.", "It is in stock, and it ships tomorrow."),
});
const TOLD = {
  skipped: { ...NOTHING_SKIPPED, limit: 3, robots: 1 },
  warning: expect.stringContaining("stopped at its limit of 2 pages"),
};
const FROM_HOME = { crawlDepth: 1, linkedFrom: site.url() };

describe("a crawl that was cut short", () => {
  it("says so in its last event, its manifest and its watcher, and each page says what led to it", async (test) => {
    const receiver = await ownReceiver(test);
    const options = { limit: 2, webhook: receiver.url(), destination: bucket.destination("cut", "jsonl") };
    const job = await api.startCrawl(site.url(), options);
    const watcher = await watch(cluster.url + job.path, { headers: { authorization: `Bearer ${API_KEY}` } });

    await waitForStatus(job, "done");
    const last = await until("the last event", () => receiver.accepted("completed")[0]);
    await watcher.closed;

    for (const report of [last.body, bucket.manifest("cut"), watcher.frames.at(-1)?.data])
      expect(report).toMatchObject(TOLD);
    const announced = receiver.accepted("page").find(({ pageUrl }) => pageUrl === site.url("/p/0"));
    expect(announced?.body).toMatchObject({ data: [{ metadata: FROM_HOME }] });
    const rows = bucket.rows("cut").map(({ url, crawl_depth, linked_from }) => [url, [crawl_depth, linked_from]]);
    expect(Object.fromEntries(rows)).toEqual({
      [site.url()]: [0, null],
      [site.url("/private")]: [1, site.url()],
      [site.url("/p/0")]: [1, site.url()],
    });
  });

  it("says so to Firecrawl's client and to the SDK, also when a model reads its pages", async () => {
    const crawl = await client.crawl(site.url(), {
      limit: 2,
      pollInterval: 0.1,
      scrapeOptions: { formats: ["summary"] },
    });
    const sdk = new Longline({ baseUrl: cluster.url, apiKey: API_KEY });

    expect(crawl.data.find(({ metadata }) => metadata.title === "Reel")).toMatchObject({
      summary: expect.any(String),
      metadata: FROM_HOME,
    });
    expect((await client.getCrawlErrors(crawl.id)).robotsBlocked).toEqual([site.url("/private")]);
    expect(await sdk.getJob(crawl.id)).toMatchObject(TOLD);
    expect(await sdk.skipped(crawl.id, { reason: "robots" })).toMatchObject({
      ...TOLD,
      examples: { robots: [{ url: site.url("/private"), linkedFrom: site.url() }] },
    });
    expect(await Array.fromAsync(sdk.export(crawl.id, { outcome: ["failed"] }))).toMatchObject([
      { metadata: FROM_HOME },
    ]);
  });

  it("says so in the extract job and the monitor's check that it is a part of", async () => {
    const { body } = await api.post("/v2/extract", { urls: [site.url("/*")], schema: PRODUCT, limit: 2 });
    const check = await (
      await monitor(client, [{ type: "crawl", url: site.url(), crawlOptions: { limit: 2 } }])
    ).check();

    const extracted = await until("the job", () => client.getExtractStatus(body.id).then((job) => job.data && job));
    expect(extracted.warning).toContain(`The crawl of ${site.url()} stopped at its limit of 2 pages`);
    expect(check.targetResults).toMatchObject([{ warning: TOLD.warning }]);
  });

  it("says that credits or policy lowered its limit", async () => {
    const [poor, ruled] = [await createTeam(cluster, { creditLimit: 2 }), await createTeam(cluster)];
    await api.request("PATCH", `/admin/policy?teamId=${ruled.id}`, { maxPages: 2 });
    const warningFor = async ({ key }) =>
      (await endOf(await createApi(cluster.url, key).startCrawl(site.url()))).warning;

    expect(await warningFor(poor)).toMatch(/limit of 2 pages.* had credits for/);
    expect(await warningFor(ruled)).toMatch(/limit of 2 pages.* policy allows/);
  });
});

describe("a crawl that retains nothing", () => {
  it("takes the URLs that it left out with it", async () => {
    const own = await startSite({ "/": page("Home", ["http://only-linked.invalid/"]) });
    const job = await api.startCrawl(own.url(), { zeroDataRetention: true });
    await until("the crawl to end", async () => (await api.get(`${job.path}/skipped`)).body.warning);
    expect(await tablesHolding(cluster.databaseUrl, "only-linked")).toContain("skipped_urls");

    await job.documents();

    await until("it to be erased", async () => (await tablesHolding(cluster.databaseUrl, "only-linked")).length === 0);
  });
});
