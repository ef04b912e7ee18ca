import { type EventEmitter, once } from "node:events";
import { LonglineError, messageOf } from "@longline/core";
import { Cluster, Redis, type RedisOptions } from "ioredis";
import { createCluster, createFailoverSubscriber, namesCluster } from "./cluster.ts";

/** One server or a Redis Cluster. The keys of one command must share a `{tag}`. */
export type Client = Redis | Cluster;
type OnError = (error: unknown) => void;

const COMMAND_TIMEOUT_MS = 10_000;
// Silence is counted in ticks, not on the clock, so that a pause of this process is not blamed on Redis.
const SILENCE = { tickMs: 500, idlePingAtTick: 20, mostTicks: 6 };

/** For calls that someone waits on: while Redis is away they fail at once instead of piling up. */
export const FAIL_FAST: RedisOptions = {
  enableOfflineQueue: false,
  maxRetriesPerRequest: 0,
  commandTimeout: COMMAND_TIMEOUT_MS,
};

/** For workers, which wait for Redis to come back. */
export const WAIT_FOR_REDIS: RedisOptions = { maxRetriesPerRequest: null };

export const unavailable = (cause: unknown) =>
  new LonglineError("unavailable", `Redis is unavailable: ${messageOf(cause)}`, { cause });

export const orUnavailable = <T>(call: Promise<T>): Promise<T> =>
  call.catch((cause: unknown) => Promise.reject(unavailable(cause)));

const RECONNECTING = { lazyConnect: true, retryStrategy: (tries: number) => Math.min(tries * 100, 1_000) };

/** A client that connects on `connect()` or its first command, and then reconnects for ever. */
export function createClient(url: string, options: RedisOptions, onError: OnError): Client {
  const all = { ...options, ...RECONNECTING };
  return watch(namesCluster(url) ? createCluster(url, all) : createSingle(url, all), onError);
}

/** A connection for listening, to the server or the cluster that `client` is connected to. */
export async function openSubscriber(url: string, client: Client, onError: OnError): Promise<Redis> {
  const all = { ...FAIL_FAST, ...RECONNECTING, autoResubscribe: false };
  const isCluster = client instanceof Cluster;
  const subscriber = watch(isCluster ? createFailoverSubscriber(url, client, all) : createSingle(url, all), onError);
  // The cluster has answered, so if this node is away the next try finds another.
  await (isCluster ? subscriber.connect().catch(() => {}) : connect(subscriber));
  return subscriber;
}

function createSingle(url: string, options: RedisOptions): Redis {
  const { protocol, pathname, searchParams } = new URL(url);
  return protocol === "unix:"
    ? new Redis({ ...options, path: decodeURIComponent(pathname), password: searchParams.get("password") ?? undefined })
    : new Redis(url, options);
}

/** Makes the commands that this turn of the event loop sends from now on leave in one write. */
export function sendTogether(client: Client): void {
  if (client instanceof Cluster || client.status !== "ready" || client.stream.writableCorked) return;
  const { stream } = client;
  stream.cork();
  process.nextTick(() => stream.uncork());
}

/** Calls `use` with each connection that the client makes from now on: its own, or one for each node. */
export function forEachNode(client: Client, use: (node: Redis) => void): void {
  if (client instanceof Cluster) client.on("+node", use);
  else use(client);
}

function watch<Watched extends Client>(client: Watched, onError: OnError): Watched {
  const events: EventEmitter = client;
  const report = (error: unknown) => onError(unavailable(error));
  // Errors before the first connection are not logged, because `connect` throws them.
  events.on("error", () => {}).once("ready", () => events.on("error", report).on("node error", report));
  forEachNode(client, (node) => node.on("connect", () => dropWhenSilent(node)));
  return client;
}

/** A network partition closes no connection. Dropping a silent one turns it into an ordinary outage. */
function dropWhenSilent(client: Redis): void {
  const { stream } = client;
  let bytesRead = stream.bytesRead;
  let ticks = 0;
  let idleTicks = 0;
  const timer = setInterval(() => {
    const heardNothing = stream.bytesRead === bytesRead;
    bytesRead = stream.bytesRead;
    idleTicks = heardNothing ? idleTicks + 1 : 0;
    ticks = heardNothing && (client.commandQueue.length > 0 || client.status !== "ready") ? ticks + 1 : 0;
    if (idleTicks === SILENCE.idlePingAtTick && client.status === "ready") client.ping().catch(() => {});
    if (ticks >= SILENCE.mostTicks) stream.destroy(new Error(`no answer for ${(ticks * SILENCE.tickMs) / 1_000} s`));
  }, SILENCE.tickMs).unref();
  stream.once("close", () => clearInterval(timer));
}

// ioredis would wait without a word for a cluster whose state is "fail".
const notServing = () => new Error("it closed the connection, or is a cluster with slots that no node serves");

/** Connects, or throws the reason: ioredis itself only says that the connection closed. */
export async function connect(client: Client): Promise<void> {
  const events: EventEmitter = client;
  let reason: unknown;
  events.once(client instanceof Cluster ? "node error" : "error", (error) => {
    reason = error;
  });
  try {
    await Promise.race([client.connect(), once(events, "close").then(() => Promise.reject(notServing()))]);
  } catch (error) {
    client.disconnect();
    throw unavailable(reason ?? error);
  }
}
