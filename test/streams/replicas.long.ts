import { parseSettings } from "@longline/core";
import { startGateway } from "@longline/gateway";
import { openRuntime, type Runtime } from "@longline/pipeline";
import { Firecrawl } from "@mendable/firecrawl-js";
import { describe, expect, it, type TestContext, vi } from "vitest";
import { type Cluster, TEST_SETTINGS } from "../support/cluster.ts";
import { createOwnServers } from "../support/services.ts";
import { numbered, page, startSite } from "../support/site.ts";
import { withRedis } from "../support/stores.ts";
import { LONG_TIMEOUT, ownCluster, sharedCluster } from "../support/suite.ts";
import { sleep, until } from "../support/wait.ts";
import { listen, twoHalves, watch } from "./clients.ts";

const cluster = await sharedCluster();
const { api } = cluster;

/** Another gateway on the same stores, which shares nothing else with the first. */
async function secondGateway(test: TestContext) {
  const { databaseUrl, redisUrl } = cluster;
  const runtime = await openRuntime({ ...parseSettings(TEST_SETTINGS), databaseUrl, redisUrl });
  const gateway = await startGateway(runtime);
  test.onTestFinished(() => gateway.stop().then(runtime.close));
  return { ...gateway, runtime };
}

/** All three kinds of stream on a job whose first three pages have arrived and whose last three are held. */
async function midJob({ api }: Cluster, gatewayUrl: string) {
  const { urls, release } = await twoHalves(3, 3);
  const team = await listen(`${gatewayUrl}/v1/events`);
  const job = await api.startBatch(urls);
  const stream = await listen(`${gatewayUrl}/v1/jobs/${job.id}/stream`);
  const watcher = await watch(gatewayUrl + job.path);
  await stream.waitFor("page", 3);
  await until("three documents", () => watcher.documents().length === 3);
  return { job, urls, release, team, stream, watcher };
}

const jobChannels = (jobId: string) => withRedis(cluster.redisUrl, (redis) => redis.pubsub("CHANNELS", `*${jobId}*`));

describe("a gateway that stops", () => {
  it("ends its streams cleanly, and another resumes them with nothing lost", async (test) => {
    const second = await secondGateway(test);
    const { job, urls, release, team, stream, watcher } = await midJob(cluster, second.url);
    const v1 = await watch(`${second.url}/v1/crawl/${job.id}`);
    await second.stop();
    expect(await Promise.all([team.ended, stream.ended, watcher.closed, v1.closed])).toEqual([true, true, 1001, 1001]);
    expect(watcher.types()).not.toContain("error");
    expect(v1.types().at(-1)).toBe("error");

    release();
    await job.result();
    const rest = await listen(`${cluster.url}/v1/jobs/${job.id}/stream`, { "last-event-id": stream.seen.lastId });
    await rest.ended;
    const pages = [...stream.named("page"), ...rest.named("page")];
    expect(pages.map(({ data }) => data.url).sort()).toEqual(urls.toSorted());

    const resumed = await listen(`${cluster.url}/v1/events`, { "last-event-id": team.seen.lastId });
    await until("the job's end", () => resumed.named("job:completed").some(({ data }) => data.jobId === job.id));
    resumed.close();
  });

  it("leaves the v2 SDK polling until a gateway is back at its address", async (test) => {
    const second = await secondGateway(test);
    const { urls, release } = await twoHalves(2, 2);
    const job = await api.startBatch(urls);
    const watcher = new Firecrawl({ apiUrl: second.url, apiKey: "any" }).watcher(job.id, { pollInterval: 1 });
    const seen: string[] = [];
    for (const name of ["document", "done", "error"]) watcher.on(name, () => seen.push(name));
    const ended = watcher.start();
    await until("two documents", () => seen.length === 2);
    await second.stop();
    release();

    const runtime = await openRuntime({ ...second.runtime.settings, port: Number(new URL(second.url).port) });
    const third = await startGateway(runtime);
    test.onTestFinished(() => third.stop().then(runtime.close));
    await ended;
    expect(seen).toEqual(["document", "document", "document", "document", "done"]);
  });
});

describe("a gateway's work for its readers", LONG_TIMEOUT, () => {
  it("stops when they disconnect", async (test) => {
    const second = await secondGateway(test);
    const { job, release, team, stream, watcher } = await midJob(cluster, second.url);
    await until("a subscription", async () => (await jobChannels(job.id)).length === 1);
    const reads = [vi.spyOn(second.runtime.store.jobs, "readJob"), vi.spyOn(second.runtime.store.jobs, "runningJobs")];
    team.close();
    stream.close();
    watcher.socket.terminate();
    await until("no subscription", async () => (await jobChannels(job.id)).length === 0);
    await until("no reads for two polls", async () => {
      for (const read of reads) read.mockClear();
      await sleep(2_200);
      return reads.every((read) => read.mock.calls.length === 0);
    });
    release();
  });

  it("is one poll for all of a team's listeners", async (test) => {
    const second = await secondGateway(test);
    const polls = vi.spyOn(second.runtime.store.jobs, "runningJobs");
    const startedAt = performance.now();
    const listeners = await Promise.all(numbered(20).map(() => listen(`${second.url}/v1/events`)));
    await api.batch((await twoHalves(1, 0)).urls);
    await Promise.all(listeners.map((listener) => listener.waitFor("job:completed")));
    expect(polls.mock.calls.length).toBeLessThanOrEqual(2 + (performance.now() - startedAt) / 1_000);
  });

  it("keeps pace with a slow one, who still gets everything, and does not delay a stop", async (test) => {
    const PAGES = 120;
    const site = await startSite({
      "/robots.txt": { status: 404 },
      "*": `${page("Large")}<!--${"x".repeat(500_000)}-->`,
    });
    const job = await api.startBatch(
      numbered(PAGES).map((path) => site.url(path)),
      { formats: ["rawHtml"] },
    );
    await job.waitFor(({ status }) => status === "completed", 150_000);

    const second = await secondGateway(test);
    const rowsRead = countRowsRead(second.runtime);
    async function settledRows(): Promise<number> {
      return until("reading to stop", async () => {
        const before = rowsRead.count;
        await sleep(700);
        return rowsRead.count === before && before;
      });
    }

    // Of the job's 60 MB, what is read is one batch and what the kernel's socket buffers take.
    const stream = await listen(`${second.url}/v1/jobs/${job.id}/stream`, {}, { paused: true });
    expect(await settledRows()).toBeLessThan(PAGES / 3);
    rowsRead.count = 0;
    const watcher = await watch(second.url + job.path);
    watcher.socket.pause();
    expect(await settledRows()).toBeLessThan(PAGES / 3);

    watcher.socket.resume();
    expect(await watcher.closed).toBe(1000);
    expect(watcher.documents()).toHaveLength(PAGES);
    await second.stop();
    stream.response.resume();
    expect(await stream.ended).toBe(false);
  });
});

function countRowsRead({ store }: Runtime) {
  const rows = { count: 0 };
  const counted =
    <Args extends unknown[], Row>(read: (...args: Args) => Promise<Row[]>) =>
    async (...args: Args) => {
      const some = await read(...args);
      rows.count += some.length;
      return some;
    };
  store.results.readDocuments = counted(store.results.readDocuments);
  store.results.readResults = counted(store.results.readResults);
  return rows;
}

describe("open streams", LONG_TIMEOUT, () => {
  it("outlast a crash of Postgres and an emptied Redis, and lose nothing", async (test) => {
    const services = await createOwnServers();
    const own = await ownCluster(
      test,
      { LONGLINE_STREAM_HEARTBEAT_SECONDS: "0.1", LONGLINE_LEASE_SECONDS: "3" },
      { services },
    );
    const { job, urls, release, team, stream, watcher } = await midJob(own, own.url);
    await services.postgres.crash();
    await withRedis(own.redisUrl, (redis) => redis.flushall());
    expect((await own.api.get("/v1/events")).status).toBe(503);
    const late = await watch(own.url + job.path);
    const pings = stream.seen.pings;
    await until("heartbeats through more than one poll", () => stream.seen.pings > pings + 15);
    await services.postgres.restart();
    release();

    expect(await Promise.all([stream.ended, watcher.closed, late.closed])).toEqual([true, 1000, 1000]);
    await team.waitFor("job:completed");
    expect(
      stream
        .named("page")
        .map(({ data }) => data.url)
        .sort(),
    ).toEqual(urls.toSorted());
    expect([watcher.documents().length, late.documents().length]).toEqual([6, 6]);
  });
});
