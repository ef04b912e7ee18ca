import { LonglineError, messageOf } from "@longline/core";
import { Redis, type RedisOptions } from "ioredis";

const COMMAND_TIMEOUT_MS = 10_000;
// Silence is counted in ticks, not on the clock, so that a pause of this process is not blamed on Redis.
const SILENCE = { tickMs: 500, pingAtTick: 1, mostTicks: 6 };

/** For calls that someone waits on: while Redis is away they fail at once instead of piling up. */
export const FAIL_FAST: RedisOptions = {
  enableOfflineQueue: false,
  maxRetriesPerRequest: 0,
  commandTimeout: COMMAND_TIMEOUT_MS,
};

/** For workers, which wait for Redis to come back. */
export const PATIENT: RedisOptions = { maxRetriesPerRequest: null };

export const unavailable = (cause: unknown) =>
  new LonglineError("unavailable", `Redis is unavailable: ${messageOf(cause)}`, { cause });

export const orUnavailable = <T>(call: Promise<T>): Promise<T> =>
  call.catch((cause: unknown) => Promise.reject(unavailable(cause)));

/** A client that connects on `connect()` or its first command, and then reconnects for ever. */
export function createClient(url: string, options: RedisOptions, onError: (error: unknown) => void): Redis {
  const all = { ...options, lazyConnect: true, retryStrategy: (tries: number) => Math.min(tries * 100, 1_000) };
  const { protocol, pathname, searchParams } = new URL(url);
  const client =
    protocol === "unix:"
      ? new Redis({ ...all, path: decodeURIComponent(pathname), password: searchParams.get("password") ?? undefined })
      : new Redis(url, all);
  // Until the first connection stands, `connect` throws the reason, and once is enough.
  client.on("error", () => {}).once("ready", () => client.on("error", (error) => onError(unavailable(error))));
  return client.on("connect", () => dropWhenSilent(client));
}

/** A partition closes no connection. Dropping one that has gone silent makes it an outage like any other. */
function dropWhenSilent(client: Redis): void {
  const { stream } = client;
  let bytesRead = stream.bytesRead;
  let ticks = 0;
  const timer = setInterval(() => {
    ticks = stream.bytesRead === bytesRead ? ticks + 1 : 0;
    bytesRead = stream.bytesRead;
    if (ticks === SILENCE.pingAtTick && client.status === "ready") client.ping().catch(() => {});
    if (ticks >= SILENCE.mostTicks) stream.destroy(new Error(`no answer for ${(ticks * SILENCE.tickMs) / 1_000} s`));
  }, SILENCE.tickMs).unref();
  stream.once("close", () => clearInterval(timer));
}

/** Connects, or throws the reason: ioredis itself only says that the connection closed. */
export async function connect(client: Redis): Promise<void> {
  let reason: unknown;
  client.once("error", (error) => {
    reason = error;
  });
  try {
    await client.connect();
  } catch (error) {
    client.disconnect();
    throw unavailable(reason ?? error);
  }
}
