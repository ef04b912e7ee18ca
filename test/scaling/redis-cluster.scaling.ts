import { afterAll, describe, expect, it, onTestFinished } from "vitest";
import { openQueue } from "../../packages/queue/src/index.ts";
import { LOGIN, PORT, type RedisServer } from "../redis/servers.ts";
import { connectEnds, LEAST_RIGHTS, ownQueue } from "../redis/support.ts";
import { createServices } from "../support/services.ts";
import { anyPage, gate, startSite } from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";
import { until } from "../support/wait.ts";
import { startNode, startRedisCluster } from "./redis-nodes.ts";
import { itDoesEveryKindOfWork, prepareWorkload, urlsOnDomains } from "./workload.ts";

const { model, settings } = await prepareWorkload();
const redis = await startRedisCluster();
afterAll(redis.close);
const cluster = await sharedCluster(
  { ...settings, LONGLINE_LEASE_SECONDS: "3" },
  { services: { ...(await createServices()), redisUrl: redis.url } },
);

async function open(url = redis.url) {
  const queue = await openQueue({ url, leaseMs: 3_000, onError() {} });
  onTestFinished(queue.close);
  return queue;
}

async function finishesDespite(fault: () => Promise<unknown>) {
  const held = gate();
  const sites = await Promise.all([1, 2, 3, 4, 5, 6].map(() => startSite(held.hold(anyPage))));
  const job = await cluster.api.startBatch(sites.flatMap((site) => [..."abcdefghij"].map((p) => site.url(`/${p}`))));
  await held.reached;
  await fault();
  held.release();
  expect(await job.result()).toMatchObject({ status: "completed", completed: 60, errors: [] });
}

describe("on a Redis Cluster of three nodes, Longline", () => {
  itDoesEveryKindOfWork(cluster, model);

  it("spreads the domains' keys over every node", async () => {
    await cluster.api.batch(await urlsOnDomains(40, 1));
    for (const node of redis.nodes) expect(await node.call("KEYS", "longline:*{127.*")).not.toEqual([]);
  });

  it("keeps hints and lists troubled domains", async () => {
    const { hints, tallies, troubledDomains } = await open();
    for (const host of ["a.test", "b.test", "c.test", "a.test"])
      await tallies.mark(host, [{ name: "shells", gained: true }], 60_000);
    await hints.noteProxyFailure("one", 5);
    const shellsAt = async (host: string) => (await tallies.read(host)).tallies.get("shells")?.gains;
    expect([await shellsAt("a.test"), await shellsAt("c.test")]).toEqual([2, 1]);
    expect(await hints.proxyFailures()).toEqual(new Map([["one", 5]]));
    expect(await troubledDomains()).toEqual([]);
  });

  it.each([
    ["a wrong password", redis.url.replace("word", "wrong"), /WRONGPASS/],
    ["a node that is no host and port", `${redis.url}&node=a/b`, /host:port/],
    ["a database", redis.url.replace("?", "/2?"), /only database 0/],
  ])("names the cause when the URL has %s", (_what, url, cause) => expect(open(url)).rejects.toThrow(cause));

  it("needs only the rights that the manual gives", async (test) => {
    for (const node of redis.nodes)
      await node.urlOfUser("least", `${LEAST_RIGHTS} +cluster|info +cluster|slots +asking`);
    for (const node of redis.nodes) await node.call("ACL", "LOG", "RESET");
    const queue = await ownQueue(test, redis.url.replace(LOGIN, "least:secret"));
    await (await connectEnds(test, queue, queue))("least");
    for (const node of redis.nodes) expect(await node.call("ACL", "LOG")).toEqual([]);
  });

  it.each([0, 1, 2])("finishes a batch when node %i is flushed", (index) =>
    finishesDespite(() => (redis.nodes[index] as RedisServer).call("FLUSHALL")),
  );

  it.each([0, 1, 2])("finishes a batch and passes signals after node %i is killed and restarted", async (index) => {
    const node = redis.nodes[index] as RedisServer;
    const [sender, hearer] = [await open(), await open()];
    const heard = new Set<string>();
    hearer.signals.listen("test", (message) => heard.add(message));
    const passes = (message: string) =>
      until(`the signal "${message}"`, () => {
        sender.signals.send("test", message);
        return heard.has(message);
      });

    await finishesDespite(async () => {
      await node.kill();
      await passes("while it is away");
      await node.restart();
      await redis.whole();
    });
    await passes("after it is back");
    expect((await cluster.api.scrape((await startSite(anyPage)).url())).metadata.statusCode).toBe(200);
  });

  it("finishes a batch when every primary is demoted, and its sockets stay open", async () => {
    const replicas = await Promise.all(redis.nodes.map(() => startNode()));
    onTestFinished(async () => void (await Promise.all(replicas.map((replica) => replica.close()))));
    await Promise.all(
      replicas.map(async (replica, index) => {
        const primary = redis.nodes[index] as RedisServer;
        for (const { host } of redis.nodes) await replica.call("CLUSTER", "MEET", host, PORT);
        const id = String(await primary.call("CLUSTER", "MYID"));
        await until("the nodes to meet", () => replica.call("CLUSTER", "REPLICATE", id).catch(() => false));
        await until("the replica to catch up", async () => (await replica.info("master_link_status")) === "up");
      }),
    );
    for (const node of [...redis.nodes, ...replicas]) {
      const known = async () => String(await node.call("CLUSTER", "NODES")).match(/\bslave\b/g)?.length;
      await until("every node to know the replicas", async () => (await known()) === replicas.length);
    }

    await finishesDespite(async () => {
      for (const [index, replica] of replicas.entries()) {
        // TAKEOVER holds no election. One that is lost would be held again only a minute later.
        await replica.call("CLUSTER", "FAILOVER", "TAKEOVER");
        const primary = redis.nodes[index] as RedisServer;
        await until("a demotion", async () => (await primary.info("role")) === "slave");
      }
    });
    expect((await cluster.api.scrape((await startSite(anyPage)).url())).metadata.statusCode).toBe(200);
  });
});
