import { describe, expect, it } from "vitest";
import { createApi } from "../support/api.ts";
import { anyPage, gate, numbered, redirect, slow, startSite } from "../support/site.ts";
import { LONG_TIMEOUT, sharedCluster } from "../support/suite.ts";
import { createTeam } from "../support/teams.ts";
import { sleep, until } from "../support/wait.ts";

const KEY = "key-of-the-operator";
// No fetcher has the slots to reach a limit of four or more alone.
const cluster = await sharedCluster({ LONGLINE_API_KEY: KEY, LONGLINE_FETCHER_CONCURRENCY: "3" });
const [second] = await Promise.all([cluster.addGateway(), cluster.addWorker("fetcher"), cluster.addWorker("fetcher")]);
const urlsOn = (site, count, prefix = "/p/") => numbered(count, prefix).map((path) => site.url(path));

async function setLimits(domainLimits, query = "") {
  expect((await cluster.api.request("PUT", `/admin/policy${query}`, { domainLimits })).status).toBe(200);
}

/** A new team's client for each gateway. No worker has read its rules yet, so none has stale ones. */
async function teamWith(limits = {}, domainLimits = []) {
  const { id, key } = await createTeam(cluster, limits);
  await setLimits(domainLimits, `?teamId=${id}`);
  return [createApi(cluster.url, key), createApi(second.url, key)];
}

/** Sites whose pages are held until `expected` are in flight on all of them together. */
async function heldSites(count) {
  const held = gate();
  let [active, peak] = [0, 0];
  async function counted(visit, response) {
    peak = Math.max(peak, ++active);
    const answer = await held.hold(slow(10, anyPage))(visit, response);
    active--;
    return answer;
  }
  const sites = await Promise.all(Array.from({ length: count }, () => startSite(counted)));
  async function peakOf(expected, jobs, meanwhile = async () => {}) {
    await until(`${expected} requests at once`, () => active >= expected, 30_000);
    await Promise.all([meanwhile(), sleep(300)]);
    held.release();
    for (const job of jobs) expect(await job.result(60_000)).toMatchObject({ status: "completed", errors: [] });
    return peak;
  }
  return { sites, peakOf };
}

/** Requests that came before the rate, with a second's burst, could have allowed them. */
const tooEarly = ({ visits }, rps, startMs) =>
  visits.filter(({ atMs }, index) => atMs - startMs < ((index + 1 - rps) / rps) * 1_000 - 5);

describe("the cluster's limit on a domain", LONG_TIMEOUT, () => {
  it.each([2, 6])("replaces the setting with a concurrency of %i, for all teams together", async (concurrency) => {
    const { sites, peakOf } = await heldSites(1);
    await setLimits([{ domain: sites[0].host, concurrency }]);
    const [[one], [, other]] = [await teamWith(), await teamWith()];
    const jobs = [await one.startBatch(urlsOn(sites[0], 12)), await other.startBatch(urlsOn(sites[0], 12))];
    expect(await peakOf(concurrency, jobs)).toBe(concurrency);
  });

  it("sets its rate, for all teams together", async () => {
    const site = await startSite(anyPage);
    await setLimits([{ domain: site.host, rps: 10 }]);
    const [[one], [, other]] = [await teamWith(), await teamWith()];
    const startMs = Date.now();
    await Promise.all([one.batch(urlsOn(site, 12, "/a/")), other.batch(urlsOn(site, 12, "/b/"))]);
    expect([site.visits.length, tooEarly(site, 10, startMs)]).toEqual([24, []]);
  });
});

describe("a team's limit on a domain", LONG_TIMEOUT, () => {
  it("sets its rate through either gateway, and behind a redirect", async () => {
    const site = await startSite(anyPage);
    const front = await startSite(({ path }) => redirect(site.url(path)));
    const [one, other] = await teamWith({}, [{ domain: site.host, rps: 10 }]);
    const startMs = Date.now();
    await Promise.all([one.batch(urlsOn(site, 12, "/a/")), other.batch(urlsOn(front, 12, "/b/"))]);
    expect([site.visits.length, tooEarly(site, 10, startMs)]).toEqual([24, []]);
  });

  it("is named to a scrape that cannot wait for it, and holds back no other team", async () => {
    const site = await startSite(anyPage);
    const [[one, other], [free]] = [await teamWith({}, [{ domain: site.host, rps: 0.001 }]), await teamWith()];
    await one.scrape(site.url("/first"));

    expect((await other.post("/v2/scrape", { url: site.url("/second") })).body.error).toContain("Your team's limit");
    expect(await free.batch(urlsOn(site, 10))).toMatchObject({ completed: 10 });
  });

  it.each([
    [1, 1],
    [50, 4],
  ])("with a concurrency of %i runs %i at once, as it cannot raise the cluster's", async (concurrency, expected) => {
    const { sites, peakOf } = await heldSites(1);
    const apis = await teamWith({}, [{ domain: sites[0].host, concurrency }]);
    const jobs = await Promise.all(apis.map((api, index) => api.startBatch(urlsOn(sites[0], 8, `/${index}/`))));
    expect(await peakOf(expected, jobs)).toBe(expected);
  });
});

describe("pages at once over several workers", LONG_TIMEOUT, () => {
  it("reach a team's cap over all its jobs and domains, while another team goes on", async () => {
    const { sites, peakOf } = await heldSites(4);
    const [apis, [free]] = [await teamWith({ maxConcurrentPages: 4 }), await teamWith()];
    const jobs = await Promise.all(sites.map((site, index) => apis[index % 2].startBatch(urlsOn(site, 6))));
    const open = await startSite(anyPage);
    const meanwhile = async () => expect((await free.scrape(open.url())).metadata.statusCode).toBe(200);
    expect(await peakOf(4, jobs, meanwhile)).toBe(4);
  });

  it("reach a job's maxConcurrency over all its domains", async () => {
    const { sites, peakOf } = await heldSites(4);
    const [, api] = await teamWith();
    const urls = sites.flatMap((site) => urlsOn(site, 6));
    expect(await peakOf(5, [await api.startBatch(urls, { maxConcurrency: 5 })])).toBe(5);
  });
});
