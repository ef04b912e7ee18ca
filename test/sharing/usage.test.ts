import { Firecrawl } from "@mendable/firecrawl-js";
import { describe, expect, it } from "vitest";
import { createApi } from "../support/api.ts";
import { anyPage, gate, numbered, startSite } from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";
import { createTeam } from "../support/teams.ts";
import { until } from "../support/wait.ts";

const cluster = await sharedCluster({ LONGLINE_API_KEY: "admin-key" });
const second = await cluster.addGateway();
const site = await startSite(anyPage);

/** Work goes in through one gateway, and the SDK asks the other. */
async function teamWith(limits) {
  const { key } = await createTeam(cluster, limits);
  return { api: createApi(cluster.url, key), sdk: new Firecrawl({ apiUrl: second.url, apiKey: key }) };
}

describe("usage", () => {
  it("is read by Firecrawl's v2 and v1 clients", async () => {
    const { api, sdk } = await teamWith({ creditLimit: 50 });
    await api.batch(numbered(3).map(site.url));
    const now = new Date();
    const [startDate, endDate] = [0, 1].map((months) =>
      new Date(Date.UTC(now.getUTCFullYear(), now.getUTCMonth() + months)).toISOString(),
    );

    expect(await sdk.getCreditUsage()).toEqual({
      remainingCredits: 47,
      planCredits: 50,
      billingPeriodStart: startDate,
      billingPeriodEnd: endDate,
    });
    expect((await sdk.v1.getCreditUsage()).data).toEqual({
      remaining_credits: 47,
      plan_credits: 50,
      billing_period_start: startDate,
      billing_period_end: endDate,
    });
    expect(await sdk.getTokenUsage()).toMatchObject({ remainingTokens: 1e9, planTokens: 1e9 });
    expect((await sdk.v1.getTokenUsage()).data).toMatchObject({ remaining_tokens: 1e9, plan_tokens: 1e9 });
    for (const client of [sdk, sdk.v1]) {
      expect((await client.getCreditUsageHistorical()).periods).toEqual([{ startDate, endDate, creditsUsed: 3 }]);
      expect((await client.getTokenUsageHistorical()).periods).toEqual([{ startDate, endDate, tokensUsed: 0 }]);
    }
    const [byKey] = (await sdk.getCreditUsageHistorical(true)).periods;
    expect(byKey).toMatchObject({ creditsUsed: 3, apiKey: expect.not.stringContaining("LONGLINE_API_KEY") });
  });

  it("is counted for a team with no budget", async () => {
    await cluster.api.scrape(site.url());
    const { data } = (await second.api.get("/v1/usage/credits")).body;
    expect(data).toMatchObject({ used: 1, balance: 1e9, limit: 1e9, tier: "unmetered" });
    const { periods } = (await second.api.get("/v2/team/credit-usage/historical?byApiKey=true")).body;
    expect(periods).toMatchObject([{ apiKey: "LONGLINE_API_KEY", creditsUsed: 1 }]);
  });
});

describe("the queue's status", () => {
  it("counts the team's own pages, and dates its last success", async () => {
    const [{ api, sdk }, idle] = [await teamWith({ maxConcurrentPages: 7 }), await teamWith({})];
    const { hold, release } = gate();
    const held = await startSite(hold(anyPage));
    const job = await api.startBatch(numbered(5).map(held.url), { maxConcurrency: 1 });
    await until("a page to be asked for", () => held.pageVisits().length > 0);

    const busy = await sdk.getQueueStatus();
    expect(busy).toMatchObject({ jobsInQueue: 5, maxConcurrency: 7, mostRecentSuccess: null });
    expect(busy).toMatchObject({ activeJobsInQueue: 1, waitingJobsInQueue: 4 });
    expect(await sdk.getConcurrency()).toEqual({ concurrency: 1, maxConcurrency: 7 });
    expect(await idle.sdk.getQueueStatus()).toMatchObject({ jobsInQueue: 0, activeJobsInQueue: 0 });

    release();
    await job.result();
    const done = await sdk.v1.getQueueStatus();
    expect(done).toMatchObject({ jobsInQueue: 0, activeJobsInQueue: 0 });
    expect(Date.parse(done.mostRecentSuccess)).toBeGreaterThanOrEqual(held.pageVisits()[0].atMs);
  });
});

describe("activity", () => {
  it("lists the team's jobs newest first, in pages, without a target that must not be kept", async () => {
    const { api } = await teamWith({});
    await api.post("/v1/scrape", { url: site.url("/first") });
    await api.map(site.url("/second"));
    await api.batch([site.url("/third")]);
    const crawl = await api.startCrawl(site.url("/private"), { zeroDataRetention: true });

    const first = (await api.get("/v2/team/activity?limit=3")).body;
    const rest = (await api.get(`/v2/team/activity?limit=3&cursor=${first.cursor}`)).body;
    expect([first.has_more, rest.has_more, rest.cursor]).toEqual([true, false, null]);
    expect([...first.data, ...rest.data]).toMatchObject([
      { id: crawl.id, endpoint: "crawl", api_version: "v2", target: null },
      { endpoint: "batch_scrape", target: null },
      { endpoint: "map", target: site.url("/second") },
      { endpoint: "scrape", api_version: "v1", target: site.url("/first") },
    ]);
    expect((await api.get("/v1/team/activity?endpoint=map")).body.data).toMatchObject([{ endpoint: "map" }]);
    expect((await api.get("/v2/team/activity?endpoint=agent")).body.data).toEqual([]);
  });
});

it.each([
  ["activity?limit=101", "limit"],
  ["activity?cursor=1_2", "cursor"],
  ["credit-usage/historical?byApiKey=perhaps", "byApiKey"],
])("refuses /v2/team/%s, and names the field", async (path, field) => {
  const answer = await cluster.api.get(`/v2/team/${path}`);
  expect(answer).toMatchObject({ status: 400, body: { error: expect.stringContaining(field) } });
});

it.each(["/v2/feedback", "/v1/search/1/feedback"])("takes feedback at %s and refunds nothing", async (path) => {
  const { body } = await cluster.api.post(path, { rating: "good" });
  expect(body).toEqual({ success: true, feedbackId: expect.any(String), creditsRefunded: 0 });
});
