import { describe, expect, it } from "vitest";
import { openStore } from "../../packages/store/src/index.ts";
import { scrapeUntil } from "../metrics/samples.ts";
import { listen, watch } from "../streams/clients.ts";
import { createApi } from "../support/api.ts";
import { counted, NO_TIMEOUT } from "../support/crowd.ts";
import { anyPage, gate, hang, numbered, page, robots, sitemap, startSite, status } from "../support/site.ts";
import { LONG_TIMEOUT, ownCluster, sharedCluster } from "../support/suite.ts";
import { createTeam } from "../support/teams.ts";
import { until } from "../support/wait.ts";
import { keysOf, pause, pauseAndWait, resume, stateOf, untilLeases, urlsOn } from "./support.ts";

// With no courier, nothing but a resume's own wake-up can start a job again.
const settings = { LONGLINE_API_KEY: "operator", LONGLINE_DOMAIN_CONCURRENCY: "2" };
const cluster = await sharedCluster(settings, { workers: ["fetcher"] });
const { api } = cluster;

/** A batch whose first two requests are in flight until `release()`. */
async function heldBatch(count, caller = api) {
  const held = gate();
  const site = await startSite(held.hold(anyPage));
  const job = await caller.startBatch(urlsOn(site, count), NO_TIMEOUT);
  await until("two requests", () => site.visits.length === 2);
  return { site, job, release: held.release };
}

describe.concurrent("a paused job", LONG_TIMEOUT, () => {
  it("stores its pages in flight, hands back those leased ahead, holds nothing, and goes on when resumed", async () => {
    const team = await createTeam(cluster, { maxConcurrentPages: 5 });
    const own = createApi(cluster.url, team.key);
    const held = gate();
    const site = await startSite((visit, response) =>
      (site.visits.length > 20 ? held.hold(anyPage) : anyPage)(visit, response),
    );
    const job = await own.startBatch(urlsOn(site, 60), { maxAge: 60_000, ...NO_TIMEOUT });
    await until("two requests to be held", () => site.visits.length === 22);

    await pauseAndWait(own, job);
    held.release();
    await untilLeases(cluster, job, 0);

    expect(await job.status()).toMatchObject({ status: "scraping", paused: true, completed: 22, total: 60 });
    for (const pattern of [`*seats*${site.host}*`, `*seats*${team.id}*`, `*claim*${team.id}*`]) {
      await until(`no ${pattern}`, async () => (await keysOf(cluster, pattern)).length === 0, 5_000);
    }
    expect(site.visits).toHaveLength(22);

    await resume(own, job);
    expect(await job.result()).toMatchObject({ status: "completed", completed: 60, errors: [] });
    expect(site.pagePaths().sort()).toEqual(numbered(60).sort());
    expect((await stateOf(cluster, job)).lost).toBe(0);
  });

  it("follows no redirect, and begins the chain again so that its cookies are there", async () => {
    const held = gate();
    const site = await startSite({
      "/": held.hold({ status: 302, headers: { location: "/inside", "set-cookie": "pass=1" } }),
      "/inside": ({ headers }) => (headers.cookie === "pass=1" ? page("Inside") : status(403)),
    });
    const job = await api.startBatch([site.url()], NO_TIMEOUT);
    await held.reached;

    await pauseAndWait(api, job);
    held.release();
    await untilLeases(cluster, job, 0);
    expect(site.pagePaths()).toEqual(["/"]);

    await resume(api, job);
    expect((await job.result()).documents).toMatchObject([{ metadata: { statusCode: 200, title: "Inside" } }]);
    expect((await stateOf(cluster, job)).lost).toBe(0);
  });

  it.each([
    ["robots.txt", "/robots.txt", ["/robots.txt"]],
    ["its start page", "/", ["/robots.txt", "/"]],
  ])("that was reading %s asks for no page and no sitemap after it", async (_what, heldPath, asked) => {
    const held = gate();
    const routes = {
      "/robots.txt": robots(),
      "/": page("Home", ["/a"]),
      "/sitemap.xml": sitemap(["/b"]),
      "*": anyPage,
    };
    const site = await startSite({ ...routes, [heldPath]: held.hold(routes[heldPath]) });
    const job = await api.startCrawl(site.url());
    await held.reached;

    await pauseAndWait(api, job);
    held.release();
    await untilLeases(cluster, job, 0);
    expect(site.visits.map(({ path }) => path)).toEqual(asked);

    await resume(api, job);
    expect((await job.result()).paths).toEqual(["/", "/a", "/b"]);
    expect(site.hits("/robots.txt")).toBe(1);
  });

  it("stops waiting for a page that another job is fetching, and does not hold that job up", async () => {
    const held = gate();
    const site = await startSite(held.hold(anyPage));
    const options = { maxAge: 60_000, ...NO_TIMEOUT };
    const first = await api.startBatch([site.url()], options);
    await held.reached;
    const second = await api.startBatch([site.url()], options);
    await untilLeases(cluster, second, 1);

    await pause(api, second);
    await untilLeases(cluster, second, 0);
    held.release();
    expect((await first.result()).completed).toBe(1);

    await resume(api, second);
    expect([(await second.result()).completed, site.visits.length]).toEqual([1, 1]);
  });

  it("takes more URLs, and stays paused, while a stream and a watcher wait for its end", async () => {
    const { site, job, release } = await heldBatch(4);
    const stream = await listen(`${cluster.url}/v1/jobs/${job.id}/stream`, { authorization: "Bearer operator" });
    await pauseAndWait(api, job);
    release();
    await api.startBatch(urlsOn(site, 3, "/more/"), { appendToId: job.id });
    const watcher = await watch(cluster.url + job.path, {}, ["operator"]);

    await until("the stream to say so", () => stream.named("progress").at(-1)?.data.total === 7);
    await job.waitFor(({ completed }) => completed === 2);
    await until("the watcher's first frame", () => watcher.frames.length > 0);
    expect(stream.named("progress").at(-1).data).toMatchObject({ status: "processing", paused: true });
    expect(watcher.frames[0].data).toMatchObject({ status: "scraping", paused: true });
    expect(site.visits).toHaveLength(2);

    await resume(api, job);
    expect([await watcher.closed, await stream.ended]).toEqual([1000, true]);
    expect([watcher.documents().length, stream.named("page").length]).toEqual([7, 7]);
  });

  it("can be cancelled, which ends its requests in flight, and a retry then runs it", async () => {
    let isMended = false;
    const { route, requests } = counted((visit, response) => (isMended ? anyPage : hang)(visit, response));
    const job = await api.startBatch(urlsOn(await startSite(route), 5), NO_TIMEOUT);
    await until("two requests", () => requests.open === 2);
    await pauseAndWait(api, job);

    await job.cancel();
    await until("the requests to end", () => requests.open === 0);
    expect(await job.status()).toMatchObject({ status: "cancelled", paused: false, outcomes: { untried: 5 } });

    isMended = true;
    await api.post(`/v1/jobs/${job.id}/retry`, { outcomes: ["untried"] });
    expect(await job.result()).toMatchObject({ status: "completed", completed: 5 });
    expect((await stateOf(cluster, job)).lost).toBe(0);
  });

  it("completes if its last pages were in flight, and then refuses both calls", async () => {
    const { job, release } = await heldBatch(2);
    await pause(api, job);
    release();

    expect(await job.waitFor(({ status }) => status === "completed")).toMatchObject({ paused: false });
    for (const path of [job.path, `/v1/jobs/${job.id}`].flatMap((path) => [`${path}/pause`, `${path}/resume`])) {
      expect(await api.request("POST", path)).toMatchObject({ status: 409, text: expect.stringContaining("ended") });
    }
  });

  it("finishes after any run of pauses and resumes, with each page fetched once", async () => {
    const site = await startSite(anyPage);
    const last = await heldBatch(2);
    await api.startBatch(urlsOn(site, 100), { appendToId: last.job.id });
    for (let round = 0; round < 15; round++) {
      await pause(api, last.job);
      await resume(api, last.job);
    }
    last.release();

    expect(await last.job.result()).toMatchObject({ completed: 102, errors: [] });
    expect(site.pagePaths().sort()).toEqual(numbered(100).sort());
  });

  it("keeps its place among the team's running jobs and its credits, so that a resume is never refused", async () => {
    const own = createApi(cluster.url, (await createTeam(cluster, { maxRunningJobs: 1, creditLimit: 10 })).key);
    const { site, job, release } = await heldBatch(8, own);
    await pause(own, job);

    const submit = async (count) => (await own.post("/v2/batch/scrape", { urls: urlsOn(site, count, "/x/") })).status;
    expect([await submit(1), await submit(3)]).toEqual([429, 402]);
    await resume(own, job);
    release();
    expect((await job.result()).completed).toBe(8);
  });

  it("that no worker had taken reads as running on every route, and counts as no work", async (test) => {
    const own = await ownCluster(test, {}, { workers: ["courier"] });
    const store = await openStore({ url: own.databaseUrl, poolSize: 1, leaseMs: 1_000 });
    test.onTestFinished(store.close);
    const site = await startSite(anyPage);
    const job = await own.api.startBatch(urlsOn(site, 3));
    const reader = `/v1/jobs/${job.id}`;
    expect((await own.api.get(reader)).body.data).toMatchObject({ status: "queued", paused: false });

    for (const route of ["/v2/crawl", "/v1/crawl", "/v2/batch/scrape", "/v1/batch/scrape"]) {
      for (const call of [resume, resume, pause, pause]) await call(own.api, { path: `${route}/${job.id}` });
    }
    const running = { id: job.id, status: "processing", paused: true };
    expect((await own.api.request("POST", `${reader}/pause`)).body).toEqual({ success: true, data: running });
    expect((await own.api.get(reader)).body.data).toMatchObject({ ...running, waiting: [{ reason: "paused" }] });
    expect((await own.api.get("/v1/jobs?status=processing")).body.data).toMatchObject([running]);

    const value = await scrapeUntil(own.url, (value) => value("paused_jobs") === 1);
    const gauges = ["runnable_turns", "oldest_turn_age_seconds", "open_jobs", "open_pages", "oldest_job_age_seconds"];
    expect(gauges.map((name) => value(name))).toEqual([0, 0, 0, 0, 0]);
    expect(await store.recovery.findReadyWork("http", [])).toEqual([]);
    expect(await store.recovery.isIdle(60_000)).toBe(true);

    await own.startWorker("fetcher");
    const resumed = await own.api.request("POST", `${reader}/resume`);
    expect(resumed.body.data).toEqual({ ...running, paused: false });
    expect((await job.result()).completed).toBe(3);
  });
});
