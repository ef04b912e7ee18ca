import { Redis } from "ioredis";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { createOwnServers, createServices, query } from "../support/services.ts";
import { until } from "../support/wait.ts";

async function askRedis(url: string, command: string, ...args: string[]) {
  const { pathname: path, searchParams } = new URL(url);
  const password = searchParams.get("password") ?? undefined;
  const redis = new Redis({ path, password, retryStrategy: null, maxRetriesPerRequest: 0 });
  redis.on("error", () => {});
  try {
    return await redis.call(command, ...args);
  } finally {
    redis.disconnect();
  }
}

describe("the services of a test", () => {
  it("share nothing with another test's", async () => {
    const [one, other] = await Promise.all([createServices(), createServices()]);
    onTestFinished(async () => void (await Promise.all([one.close(), other.close()])));
    await query(one.databaseUrl, "CREATE TABLE mine ()");
    await askRedis(one.redisUrl, "set", "mine", "1");

    expect(await query(other.databaseUrl, "SELECT to_regclass('mine') AS found")).toEqual([{ found: null }]);
    expect(await askRedis(other.redisUrl, "dbsize")).toBe(0);
  });
});

describe("the embedded servers", () => {
  let servers: Awaited<ReturnType<typeof createOwnServers>>;
  beforeAll(async () => {
    servers = await createOwnServers();
    await query(servers.databaseUrl, "CREATE TABLE kept AS SELECT 7 AS n");
  });
  afterAll(() => servers.close());

  it("refuse a client that lacks the password", async () => {
    const guessed = servers.databaseUrl.replace(/:\w+@/, ":guess@");
    await expect(query(guessed, "SELECT 1")).rejects.toMatchObject({ code: "28P01" });
    await expect(askRedis(servers.redisUrl.replace(/\?.*/, ""), "dbsize")).rejects.toThrow();
  });

  it("open no TCP port", async () => {
    expect(await query(servers.databaseUrl, "SHOW listen_addresses")).toEqual([{ listen_addresses: "" }]);
    expect(await askRedis(servers.redisUrl, "info", "server")).toContain("tcp_port:0\r");
  });

  it("come back from a crash at the same URLs, Postgres with its data and Redis empty", async () => {
    await askRedis(servers.redisUrl, "set", "lost", "1");
    await Promise.all([servers.postgres.crash(), servers.redis.crash()]);
    await expect(query(servers.databaseUrl, "SELECT 1")).rejects.toMatchObject({ code: "ECONNREFUSED" });

    await Promise.all([servers.postgres.restart(), servers.redis.restart()]);
    expect(await query(servers.databaseUrl, "SELECT n FROM kept")).toEqual([{ n: 7 }]);
    expect(await askRedis(servers.redisUrl, "dbsize")).toBe(0);
  });

  it("restart by themselves when they are killed", async () => {
    for (const server of [servers.postgres, servers.redis]) {
      const pid = server.pid();
      process.kill(Number(pid), "SIGKILL");
      await until("a new server", () => server.pid() !== undefined && server.pid() !== pid);
    }
    const rows = await until("Postgres", () => query(servers.databaseUrl, "SELECT n FROM kept").catch(() => undefined));
    expect(rows).toEqual([{ n: 7 }]);
    expect(await until("Redis", () => askRedis(servers.redisUrl, "ping").catch(() => undefined))).toBe("PONG");
  });
});
