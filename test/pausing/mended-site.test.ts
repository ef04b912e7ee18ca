import { afterAll, describe, expect, it } from "vitest";
import { NO_TIMEOUT } from "../support/crowd.ts";
import { startNameServer } from "../support/name-server.ts";
import { anyPage, freshHost, gate, inTurn, page, robots, startSite, status } from "../support/site.ts";
import { LONG_TIMEOUT, sharedCluster } from "../support/suite.ts";
import { sleep } from "../support/wait.ts";
import { pause, resume, untilLeases, urlsOn, waitingFor } from "./support.ts";

const PROBE_MS = 300;
const addresses = new Map();
const nameServer = await startNameServer((name) => addresses.get(name));
afterAll(nameServer.close);
const cluster = await sharedCluster({
  LONGLINE_DNS_SERVERS: nameServer.address,
  LONGLINE_DOMAIN_CONCURRENCY: "2",
  LONGLINE_CIRCUIT_FAILURES: "2",
  LONGLINE_CIRCUIT_PROBE_SECONDS: String(PROBE_MS / 1_000),
  LONGLINE_CIRCUIT_DEAD_SECONDS: "0.1",
  LONGLINE_FETCH_ATTEMPTS: "2",
});
const { api } = cluster;

async function deadSite(mended = anyPage) {
  let isDown = true;
  const site = await startSite((visit, response) => (isDown ? void response.destroy() : mended(visit, response)));
  const mend = () => {
    isDown = false;
  };
  return { site, mend };
}

async function expectGivenUp(job) {
  const { completed, errors } = await job.result();
  expect([completed, errors.at(-1).error]).toEqual([0, expect.stringContaining("stayed unavailable")]);
}

async function retry(job) {
  expect((await api.request("POST", `/v1/jobs/${job.id}/retry`)).status).toBe(200);
}

describe.concurrent("a site that was found dead, and has just been mended, is asked again", LONG_TIMEOUT, () => {
  it("by a retry", async () => {
    const { site, mend } = await deadSite();
    const job = await api.startBatch(urlsOn(site, 10));
    await expectGivenUp(job);

    mend();
    await retry(job);

    expect(await job.result()).toMatchObject({ completed: 10, errors: [] });
  });

  it("by URLs that reopen the batch", async () => {
    const { site, mend } = await deadSite();
    const job = await api.startBatch(urlsOn(site, 10));
    await expectGivenUp(job);

    mend();
    await api.startBatch(urlsOn(site, 3, "/more/"), { appendToId: job.id });

    expect((await job.result()).completed).toBe(3);
  });

  it("by URLs added to a batch that a worker has been serving all along", async () => {
    const held = gate();
    const [{ site, mend }, other] = await Promise.all([deadSite(), startSite(held.hold(anyPage))]);
    const job = await api.startBatch([other.url(), ...urlsOn(site, 10)], NO_TIMEOUT);
    await job.waitFor(({ outcomes }) => outcomes.failed === 10);

    mend();
    await api.startBatch(urlsOn(site, 3, "/more/"), { appendToId: job.id });
    held.release();

    expect((await job.result()).completed).toBe(4);
  });

  it("by a job that was paused while another found it dead", async () => {
    const held = gate();
    const [{ site, mend }, other] = await Promise.all([deadSite(), startSite(held.hold(anyPage))]);
    const job = await api.startBatch([other.url()], NO_TIMEOUT);
    await held.reached;
    await pause(api, job);
    await api.startBatch(urlsOn(site, 3), { appendToId: job.id });
    held.release();
    await untilLeases(cluster, job, 0);
    await expectGivenUp(await api.startBatch(urlsOn(site, 10, "/other/")));

    mend();
    await resume(api, job);

    expect(await job.result()).toMatchObject({ completed: 4, errors: [] });
  });

  it.each([
    ["did not exist", undefined],
    ["got no answer", { failure: "SERVFAIL" }],
  ])("when its name %s", async (_what, broken) => {
    const host = freshHost();
    const name = `site-${host.replaceAll(".", "-")}.test`;
    const site = await startSite(anyPage, { host });
    addresses.set(name, broken);
    const job = await api.startBatch(urlsOn(site, 10).map((url) => url.replace(host, name)));
    expect((await job.result()).errors).toHaveLength(10);

    addresses.set(name, { addresses: [host] });
    await retry(job);

    expect(await job.result()).toMatchObject({ completed: 10, errors: [] });
  });

  it("when its robots.txt was unavailable", async () => {
    let rules = status(503);
    const site = await startSite({ "/robots.txt": () => rules, "/": page("Home", ["/a"]), "*": anyPage });
    const job = await api.startCrawl(site.url());
    expect((await job.result()).completed).toBe(0);

    rules = robots();
    await retry(job);

    expect((await job.result()).paths).toEqual(["/", "/a"]);
  });
});

describe.concurrent("a retry is no way round", LONG_TIMEOUT, () => {
  it("the wait between probes of a site that is still dead", async () => {
    const { site } = await deadSite();
    const job = await api.startBatch(urlsOn(site, 10));
    await expectGivenUp(job);
    const before = site.visits.length;

    for (let round = 0; round < 3; round++) {
      await retry(job);
      await expectGivenUp(job);
    }

    const times = site.visits.slice(before - 1).map(({ atMs }) => atMs);
    const gaps = times.slice(1).map((atMs, index) => atMs - times[index]);
    expect(gaps.length).toBeGreaterThanOrEqual(3);
    expect(gaps.filter((gapMs) => gapMs < PROBE_MS - 5)).toEqual([]);
  });

  it("a site's pause, and neither is a resume", async () => {
    const site = await startSite({ "/busy": status(429, { "retry-after": "600" }), "*": status(500) });
    const job = await api.startBatch([site.url("/broken")]);
    await job.result();
    await waitingFor(await api.startBatch([site.url("/busy")]), "sitePause");
    const asked = site.visits.length;

    await retry(job);
    await pause(api, job);
    await resume(api, job);
    await waitingFor(job, "sitePause");
    await sleep(500);

    expect(site.visits).toHaveLength(asked);
  });

  it("the robots.txt that a site lacked while it was broken", async () => {
    const site = await startSite({
      "/robots.txt": inTurn(status(404), robots("User-agent: *", "Disallow: /private")),
      "/": page("Home", ["/private"]),
      "/private": status(500),
    });
    const job = await api.startCrawl(site.url(), { sitemap: "skip" });
    await job.result();
    const asked = site.hits("/private");

    await retry(job);
    await job.result();

    expect([site.hits("/robots.txt"), site.hits("/private")]).toEqual([2, asked]);
  });
});
