import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Redis } from "ioredis";
import { inject } from "vitest";
import { freshHost } from "../support/site.ts";
import { until } from "../support/wait.ts";
import { runServer } from "./servers.ts";

// Each node has a loopback address of its own, so they can share a port.
const PORT = 17_379;
const SLOTS = 16_384;
const PASSWORD = "p@ss/word";

async function startNode() {
  const binary = inject("services")?.redisBinary;
  if (!binary) throw new Error("Run this with npm run test:scaling.");
  const host = freshHost();
  const cwd = await mkdtemp(join(tmpdir(), "longline-node-"));
  const config = { bind: host, port: PORT, requirepass: PASSWORD, save: "", "cluster-enabled": "yes" };
  const args = Object.entries({ ...config, "cluster-announce-ip": host }).flatMap(([name, value]) => [
    `--${name}`,
    String(value),
  ]);
  const run = () => runServer(binary.file, args, { cwd, env: binary.env }, host, PORT);
  let kill = await run();

  return {
    host,
    async call(command: string, ...rest: (string | number)[]) {
      const redis = new Redis({ host, port: PORT, password: PASSWORD });
      return redis.call(command, ...rest).finally(() => redis.disconnect());
    },
    kill: () => kill(),
    /** It comes back with its place in the cluster and none of its keys. */
    async restart() {
      kill = await run();
    },
    close: () => kill().then(() => rm(cwd, { recursive: true, force: true })),
  };
}

export type RedisNode = Awaited<ReturnType<typeof startNode>>;

/** Three primaries with a third of the slots each. */
export async function startRedisCluster() {
  const nodes = await Promise.all([startNode(), startNode(), startNode()]);
  const [first, second] = nodes;
  for (const [index, node] of nodes.entries()) {
    const startOf = (share: number) => Math.floor((SLOTS * share) / nodes.length);
    await node.call("CLUSTER", "ADDSLOTSRANGE", startOf(index), startOf(index + 1) - 1);
    await node.call("CLUSTER", "SET-CONFIG-EPOCH", index + 1);
  }
  for (const [index, node] of nodes.entries()) {
    for (const other of nodes.slice(0, index)) await node.call("CLUSTER", "MEET", other.host, PORT);
  }
  const isUp = async (node: RedisNode) => String(await node.call("CLUSTER", "INFO")).includes("cluster_state:ok");
  const whole = () => until("the cluster to form", async () => (await Promise.all(nodes.map(isUp))).every(Boolean));
  await whole();
  const url = `redis+cluster://default:${encodeURIComponent(PASSWORD)}@${first.host}:${PORT}?node=${second.host}:${PORT}`;
  return { nodes, url, whole, close: () => Promise.all(nodes.map((node) => node.close())) };
}
