import { describe, expect, it } from "vitest";
import { createApi } from "../support/api.ts";
import { NO_TIMEOUT, newTeam, startSites, WITH_TEAMS } from "../support/crowd.ts";
import { anyPage, hang, robots, startSite, status } from "../support/site.ts";
import { query } from "../support/stores.ts";
import { LONG_TIMEOUT, ownCluster, sharedCluster } from "../support/suite.ts";
import { createTeam } from "../support/teams.ts";
import { until } from "../support/wait.ts";
import { urlsOn, waitingFor } from "./support.ts";

const cluster = await sharedCluster({
  ...WITH_TEAMS,
  LONGLINE_DOMAIN_CONCURRENCY: "4",
  LONGLINE_RETRY_BASE_MS: "600000",
  LONGLINE_CIRCUIT_FAILURES: "3",
  LONGLINE_CIRCUIT_PROBE_SECONDS: "30",
});
const { api } = cluster;

const secondsTo = ({ until }) => (Date.parse(until) - Date.now()) / 1_000;
const saying = (text) => expect.stringContaining(text);

/** Spares a test the seconds for which a job must have been quiet. */
const makeOlder = ({ databaseUrl }, { id }) =>
  query(
    databaseUrl,
    `update jobs set created_at = created_at - interval '1 minute' where id = '${id}';
    update pages set available_at = now() - interval '1 minute' where job_id = '${id}' and available_at <= now()`,
  );

async function limitDomain(domainLimit, search = "") {
  const { status } = await api.request("PUT", `/admin/policy${search}`, { domainLimits: [domainLimit] });
  expect(status).toBe(200);
}

describe.concurrent("a job says that it waits", LONG_TIMEOUT, () => {
  it("for a site that asked for a pause, on every route that reads one job", async () => {
    const site = await startSite(() => status(429, { "retry-after": "600" }));
    const job = await api.startBatch(urlsOn(site, 20));

    const [cause, ...others] = await waitingFor(job, "sitePause");

    const expected = { reason: "sitePause", domain: site.host, message: saying("asked for a pause") };
    expect([cause, others]).toMatchObject([expected, []]);
    expect(secondsTo(cause)).toSatisfy((seconds) => seconds > 500 && seconds <= 601);
    expect((await api.get(`/v1/batch/scrape/${job.id}`)).body.waiting).toMatchObject([expected]);
    expect((await api.get(`/v1/jobs/${job.id}`)).body.data.waiting).toMatchObject([expected]);
    await job.cancel();
    expect(await job.status()).not.toHaveProperty("waiting");
  });

  it("for an open circuit, with no word of the other team whose requests opened it", async () => {
    const site = await startSite(() => status(502));
    const opener = await api.startBatch(urlsOn(site, 20, "/secret/"));
    await waitingFor(opener, "circuitOpen");
    const job = await (await newTeam(cluster)).startBatch([`http://${site.host}:1/`]);

    const waiting = await waitingFor(job, "circuitOpen");

    expect(waiting).toMatchObject([{ domain: site.host }]);
    expect(secondsTo(waiting[0])).toBeLessThanOrEqual(31);
    for (const trace of ["secret", `:${site.port}`, opener.id]) expect(waiting[0].message).not.toContain(trace);
  });

  it.each([
    ["The site's Crawl-delay", robots("User-agent: *", "Crawl-delay: 30"), {}],
    ["The crawl's delay", undefined, { delay: 30 }],
  ])("for: %s", async (whose, rules, options) => {
    const site = await startSite({ "/robots.txt": rules, "*": '<a href="/a">a</a> <a href="/b">b</a>' });
    const job = await api.startCrawl(site.url(), options);

    const message = `${whose} allows one request to ${site.host} every 30 s.`;
    expect(await waitingFor(job, "crawlDelay")).toMatchObject([{ message, until: expect.any(String) }]);
  });

  it.each(["domainLimit", "teamLimit"])("for a slow rate, as %s", async (reason) => {
    const [site, team] = await Promise.all([startSite(anyPage), createTeam(cluster)]);
    await limitDomain({ domain: site.host, rps: 0.01 }, reason === "teamLimit" ? `?teamId=${team.id}` : "");
    const job = await createApi(cluster.url, team.key).startBatch(urlsOn(site, 3));

    expect(await waitingFor(job, reason)).toMatchObject([{ domain: site.host, message: saying("every 100 s") }]);
  });

  it.each([
    ["domainLimit", {}, {}, "4 at once"],
    ["jobLimit", {}, { maxConcurrency: 2 }, "maxConcurrency of 2"],
    ["teamLimit", { maxConcurrentPages: 1 }, {}, "maxConcurrentPages of 1"],
  ])("for %s, when slow pages fill it", async (reason, limits, options, text) => {
    const own = createApi(cluster.url, (await createTeam(cluster, limits)).key);
    const site = await startSite(hang);
    const job = await own.startBatch(urlsOn(site, 10), { ...options, ...NO_TIMEOUT });
    await until("a request", () => site.visits.length > 0);
    await makeOlder(cluster, job);

    expect(await waitingFor(job, reason)).toContainEqual(expect.objectContaining({ reason, message: saying(text) }));
    await job.cancel();
  });

  it("for pages that back off, and names only some of many domains", async () => {
    const sites = await startSites(40, () => status(500));
    const job = await api.startBatch(sites.map((site) => site.url()));

    const waiting = await until("16 causes", async () => {
      const { waiting } = await job.status();
      return waiting?.length >= 16 && waiting;
    });

    expect(waiting.map(({ reason }) => reason)).toEqual(Array(16).fill("backoff"));
    expect(secondsTo(waiting[0])).toBeGreaterThan(300);
  });

  it.for([
    ["noWorker", "http"],
    ["noRenderer", "browser"],
  ])("with %s", async ([reason, engine], test) => {
    const own = await ownCluster(test, {}, { workers: [] });
    const job = await own.api.startBatch([(await startSite(anyPage)).url()]);
    await query(own.databaseUrl, `update pages set engine = '${engine}'`);
    await makeOlder(own, job);

    expect(await waitingFor(job, reason)).toEqual([{ reason, message: expect.any(String) }]);
  });
});

it("a job whose only pages are loading gives no reason, however long they take", async () => {
  const site = await startSite(hang);
  const job = await api.startBatch(urlsOn(site, 4), NO_TIMEOUT);
  await until("every request", () => site.visits.length === 4);
  await makeOlder(cluster, job);

  expect(await job.status()).not.toHaveProperty("waiting");
  await job.cancel();
});
