import { LonglineError, messageOf } from "@longline/core";
import { Redis, type RedisOptions } from "ioredis";

const COMMAND_TIMEOUT_MS = 10_000;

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
  return client.on("error", onError);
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
