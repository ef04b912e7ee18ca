import { afterAll, describe, expect, it } from "vitest";
import { createOwnServers } from "../support/services.ts";
import { anyPage, closeSites, gate, numbered, page, startSite } from "../support/site.ts";
import { ownCluster, PATIENT } from "../support/suite.ts";
import { sleep } from "../support/wait.ts";

afterAll(closeSites);

/** A crawl of 31 pages that stands at its middle page until `middle.release()`. */
async function startHalfwayCrawl(api) {
  const middle = gate();
  const site = await startSite({ "/": page("Home", numbered(30)), "/p/15": middle.hold(anyPage), "*": anyPage });
  const job = await api.startCrawl(site.url());
  await middle.reached;
  return { site, job, middle };
}

describe.concurrent("a server that crashes in the middle of a crawl", PATIENT, () => {
  it.for(["redis", "postgres"])("costs no page when %s comes back", async (name, test) => {
    const services = await createOwnServers();
    const { api } = await ownCluster(test, { LONGLINE_LEASE_SECONDS: "2" }, { services });
    const { site, job, middle } = await startHalfwayCrawl(api);

    await services[name].crash();
    middle.release();
    // Long enough for the released page's commit to meet the outage.
    await sleep(1_000);
    expect((await api.get("/healthz")).status).toBe(200);
    expect((await api.get("/readyz")).status).toBe(503);
    await services[name].restart();

    expect(await job.result()).toMatchObject({ status: "completed", paths: ["/", ...numbered(30)].sort(), errors: [] });
    expect((await api.scrape(site.url("/afterwards"))).metadata.statusCode).toBe(200);
  });

  it("does not keep a fetcher from exiting on SIGTERM", async (test) => {
    const services = await createOwnServers();
    const cluster = await ownCluster(test, {}, { services, workers: [] });
    const fetcher = await cluster.spawn("fetcher");
    await startHalfwayCrawl(cluster.api);

    await services.redis.crash();

    expect(await fetcher.kill("SIGTERM")).toMatchObject({ signal: null });
  });
});
