import { Redis } from "ioredis";
import pg from "pg";

/** Migrated once for the whole run, and copied for each cluster. */
export const TEMPLATE_DATABASE = "migrated";

export const urlOfDatabase = (postgresUrl: string, name: string) => postgresUrl.replace("/postgres?", `/${name}?`);

/** Runs one statement on a connection of its own. */
export async function query(databaseUrl: string, sql: string): Promise<Record<string, unknown>[]> {
  const client = new pg.Client(databaseUrl);
  await client.connect();
  try {
    return (await client.query(sql)).rows;
  } finally {
    await client.end();
  }
}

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
