import { Redis } from "ioredis";
import { query } from "./services.ts";

/** Lends `use` a connection to a cluster's Redis. */
export async function withRedis<Value>(redisUrl: string, use: (redis: Redis) => Promise<Value>): Promise<Value> {
  const { protocol, pathname, searchParams } = new URL(redisUrl);
  const redis =
    protocol === "unix:"
      ? new Redis({
          path: decodeURIComponent(pathname),
          password: searchParams.get("password") ?? undefined,
          db: Number(searchParams.get("db") ?? 0),
        })
      : new Redis(redisUrl);
  try {
    return await use(redis);
  } finally {
    redis.disconnect();
  }
}

export async function countRows(databaseUrl: string, table: "jobs" | "pages" | "results" | "lanes"): Promise<number> {
  const [row] = await query(databaseUrl, `select count(*) from ${table}`);
  return Number(row?.count);
}
