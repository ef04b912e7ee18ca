import { LonglineError } from "@longline/core";
import { Cluster, Redis, type RedisOptions } from "ioredis";

const DEFAULT_PORT = 6379;
const SLOTS_WAIT_MS = 3_000;
// A command for a node that is away is tried again every 100 ms, and each try counts as one or two redirections.
const MOST_REDIRECTIONS = { failFast: 8, waiting: Number.MAX_SAFE_INTEGER };

type Options = RedisOptions & { retryStrategy(tries: number): number };

export const namesCluster = (url: string) => /^rediss?\+cluster:$/.test(new URL(url).protocol);

/** Reads `redis+cluster://user:password@host:port?node=host:port`. Any one node that answers names the rest. */
function readClusterUrl(url: string) {
  const { protocol, username, password, host, pathname, searchParams } = new URL(url);
  if (!/^(\/0?)?$/.test(pathname)) throw new LonglineError("invalid_request", "A Redis Cluster has only database 0.");
  const access: RedisOptions = {
    ...(username && { username: decodeURIComponent(username) }),
    ...(password && { password: decodeURIComponent(password) }),
    ...(protocol === "rediss+cluster:" && { tls: {} }),
  };
  return { nodes: [host, ...searchParams.getAll("node")].map(readNode), access };
}

function readNode(text: string) {
  const node = URL.parse(`redis://${text}`);
  if (!node?.hostname || node.host !== text) {
    throw new LonglineError("invalid_request", "Each node of a Redis Cluster must be written as host:port.");
  }
  return { host: node.hostname.replace(/^\[|\]$/g, ""), port: Number(node.port || DEFAULT_PORT) };
}

export function createCluster(url: string, { retryStrategy, enableOfflineQueue = true, ...options }: Options): Cluster {
  const { nodes, access } = readClusterUrl(url);
  return new Cluster(nodes, {
    lazyConnect: true,
    enableOfflineQueue,
    clusterRetryStrategy: retryStrategy,
    maxRedirections: enableOfflineQueue ? MOST_REDIRECTIONS.waiting : MOST_REDIRECTIONS.failFast,
    slotsRefreshTimeout: SLOTS_WAIT_MS,
    // Do not resolve host names here, so that a certificate is checked against the name.
    dnsLookup: (host, found) => found(null, host),
    redisOptions: { ...options, ...access },
  });
}

/**
 * Every node hears every message, so one plain connection will do, which moves to the next node when it is lost.
 * The cluster client's own subscriber would not notice a silent node, nor say when it has moved.
 */
export function createFailoverSubscriber(url: string, cluster: Cluster, options: Options): Redis {
  const { nodes, access } = readClusterUrl(url);
  let moves = 0;
  const nextNode = () => {
    const known = [...cluster.nodes().map(({ options: { host, port } }) => ({ host, port })), ...nodes];
    return known[moves++ % known.length];
  };
  const client = new Redis({ ...options, ...access, ...nextNode() });
  return client.on("reconnecting", () => Object.assign(client.options, nextNode()));
}
