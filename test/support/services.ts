import { randomUUID } from "node:crypto";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { startPostgres, startRedis } from "@longline/cli";
import { inject } from "vitest";
import { query, TEMPLATE_DATABASE, urlOfDatabase } from "./stores.ts";

export { query };

export interface Services {
  databaseUrl: string;
  redisUrl: string;
  close(): Promise<void>;
}

const makeDataDir = () => mkdtemp(join(tmpdir(), "longline-test-"));

/** A database on the run's Postgres, and a Redis server, that nothing else uses. It is empty unless `migrated`. */
export async function createServices({ migrated = false } = {}): Promise<Services> {
  const shared = inject("services");
  if (!shared) return createOwnServers();

  const name = `test_${randomUUID().replaceAll("-", "")}`;
  await query(shared.postgresUrl, `CREATE DATABASE ${name} TEMPLATE ${migrated ? TEMPLATE_DATABASE : "template1"}`);
  const dataDir = await makeDataDir();
  const redis = await startRedis({ dataDir, binary: shared.redisBinary });
  return {
    databaseUrl: urlOfDatabase(shared.postgresUrl, name),
    redisUrl: redis.url,
    async close() {
      await redis.stop();
      await query(shared.postgresUrl, `DROP DATABASE IF EXISTS ${name} WITH (FORCE)`);
      await rm(dataDir, { recursive: true, force: true });
    },
  };
}

/** Slower than `createServices`, but a test may `crash()` either server and `restart()` it at the same URL. */
export async function createOwnServers() {
  const dataDir = await makeDataDir();
  const redis = await startRedis({ dataDir, binary: inject("services")?.redisBinary });
  const postgres = await startPostgres({ dataDir, durable: false, maxConnections: 100 });
  return {
    postgres,
    redis,
    databaseUrl: postgres.url,
    redisUrl: redis.url,
    async close() {
      await Promise.all([postgres.stop(), redis.stop()]);
      await rm(dataDir, { recursive: true, force: true });
    },
  };
}
