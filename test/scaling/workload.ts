import { Firecrawl } from "@mendable/firecrawl-js";
import { afterAll, expect, it, onTestFinished } from "vitest";
import { PRODUCT, product, readsProducts } from "../models/support.ts";
import { finished } from "../monitors/support.ts";
import { createApi } from "../support/api.ts";
import type { Cluster } from "../support/cluster.ts";
import { startModelServer } from "../support/models.ts";
import { startReceiver } from "../support/receiver.ts";
import { anyPage, gate, linked, numbered, startSite } from "../support/site.ts";
import { createKey, createTeam } from "../support/teams.ts";
import { sleep, until } from "../support/wait.ts";
import { LOOPBACK_RECEIVERS } from "../webhooks/support.ts";

const API_KEY = "operator";

/** The workload's model, and the settings that a cluster needs to run it. */
export async function prepareWorkload() {
  const model = await startModelServer({ reply: readsProducts });
  afterAll(model.close);
  const settings = {
    ...model.env("openai"),
    ...LOOPBACK_RECEIVERS,
    LONGLINE_API_KEY: API_KEY,
    LONGLINE_LLM_CONCURRENCY: "3",
    LONGLINE_MONITOR_MIN_INTERVAL_SECONDS: "1",
  };
  return { model, settings };
}

export async function urlsOnDomains(domains: number, pagesEach: number, route = anyPage): Promise<string[]> {
  const sites = await Promise.all(Array.from({ length: domains }, () => startSite(route)));
  return sites.flatMap((site) => numbered(pagesEach).map((path) => site.url(path)));
}

/** What must work on any arrangement of the stores. */
export function itDoesEveryKindOfWork(cluster: Cluster, model): void {
  const client = new Firecrawl({ apiUrl: cluster.url, apiKey: API_KEY });

  it("answers a synchronous scrape", async () => {
    const site = await startSite(anyPage);
    expect((await cluster.api.scrape(site.url("/one"))).markdown).toContain("called /one");
  });

  it("crawls a site, each page once", async () => {
    const paths = numbered(20);
    const site = await startSite(linked({ "/": paths, ...Object.fromEntries(paths.map((path) => [path, paths])) }));
    expect(await cluster.api.crawl(site.url())).toMatchObject({ status: "completed", completed: 21, errors: [] });
    expect(site.pageVisits()).toHaveLength(21);
  });

  it("runs a batch over many domains for a team with a budget, and calls its webhook", async () => {
    const receiver = await startReceiver();
    onTestFinished(receiver.close);
    const api = createApi(cluster.url, (await createTeam(cluster, { creditLimit: 1_000 })).key);
    const result = await api.batch(await urlsOnDomains(20, 3), { webhook: receiver.url() });
    expect(result).toMatchObject({ status: "completed", completed: 60, errors: [] });
    await receiver.waitFor("completed");
    expect(await receiver.waitFor("page", 60)).toHaveLength(60);
  });

  it("holds a key to its rate limit across gateways", async () => {
    const { key } = await createKey(cluster, { rateLimitRpm: 2 });
    const other = await cluster.addGateway();
    const body = { url: (await startSite(anyPage)).url() };
    const statuses = [];
    for (const url of [cluster.url, other.url, cluster.url]) {
      statuses.push((await createApi(url, key).post("/v2/scrape", body)).status);
    }
    expect(statuses).toEqual([200, 200, 429]);
  });

  it("summarises a batch within the limit on model calls", async () => {
    const held = gate();
    model.reply(held.hold(readsProducts));
    const job = await cluster.api.startBatch(await urlsOnDomains(10, 3), { formats: ["summary"] });
    await until("every slot to be taken", () => model.active() >= 3);
    // In case one more is on its way.
    await sleep(300);
    held.release();
    expect((await job.result()).documents.filter(({ summary }) => summary)).toHaveLength(30);
    expect([model.peak(), model.requests.length]).toEqual([3, 30]);
  });

  it("runs an extract job", async () => {
    const site = await startSite({ "/": product("Reel", 40) });
    const { data } = await client.extract({ urls: [site.url()], schema: PRODUCT, pollInterval: 0.1 });
    expect(data).toEqual({ name: "Reel", price: 40 });
  });

  it("fires a monitor's schedule", async () => {
    const site = await startSite({ "/": product("Reel", 40) });
    const targets = [{ type: "scrape", urls: [site.url()] }];
    const { id } = await client.createMonitor({ name: "Reels", schedule: { cron: "* * * * * *" }, targets });
    const first = await until("a check", async () => (await client.listMonitorChecks(id)).at(-1));
    expect(await finished(client, id, first.id)).toMatchObject({ status: "completed", summary: { new: 1 } });
    await client.deleteMonitor(id);
  });
}
