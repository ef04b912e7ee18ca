import { expect, it, onTestFinished } from "vitest";
import { createApi } from "../support/api.ts";
import type { Cluster } from "../support/cluster.ts";
import { startReceiver } from "../support/receiver.ts";
import { anyPage, linked, numbered, startSite } from "../support/site.ts";
import { createKey, createTeam } from "../support/teams.ts";

export async function urlsOnDomains(domains: number, pagesEach: number, route = anyPage): Promise<string[]> {
  const sites = await Promise.all(Array.from({ length: domains }, () => startSite(route)));
  return sites.flatMap((site) => numbered(pagesEach).map((path) => site.url(path)));
}

/** What must work on any arrangement of the stores. */
export function itDoesEveryKindOfWork(cluster: Cluster): void {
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
}
