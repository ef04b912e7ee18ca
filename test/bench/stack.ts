import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { startPostgres, startRedis } from "@longline/cli";
import { createApi, type Job } from "../support/api.ts";
import { type LonglineProcess, spawnLongline } from "../support/process.ts";
import { sleep } from "../support/wait.ts";

export const BENCH_SETTINGS = {
  PORT: "0",
  LONGLINE_ALLOW_NETWORKS: "127.0.0.0/8",
  LONGLINE_DOMAIN_RPS: "0",
  LONGLINE_LOG_LEVEL: "warn",
};

export const makeDataDir = () => mkdtemp(join(tmpdir(), "longline-bench-"));

/** `longline up` on its embedded, durable Postgres. A data folder that was not given is new, and removed afterwards. */
export async function startStack(env: Record<string, string> = {}, givenDir?: string) {
  const dataDir = givenDir ?? (await makeDataDir());
  const longline = spawnLongline(["up"], { ...BENCH_SETTINGS, LONGLINE_DATA_DIR: dataDir, ...env });
  const [url] = await longline.waitForOutput(/http:\/\/127\.0\.0\.1:\d+/);
  async function stop(): Promise<void> {
    await longline.kill("SIGTERM");
    if (!givenDir) await rm(dataDir, { recursive: true, force: true });
  }
  return {
    pid: longline.pid,
    api: createApi(url),
    output: longline.output,
    stop,
    [Symbol.asyncDispose]: stop,
  };
}

/** A gateway, a courier and some fetchers as processes of their own, on a durable Postgres. */
export async function startRoles(fetchers: number, env: Record<string, string> = {}) {
  const dataDir = await makeDataDir();
  const [postgres, redis] = await Promise.all([
    startPostgres({ dataDir, maxConnections: 100 }),
    startRedis({ dataDir }),
  ]);
  const all = {
    ...BENCH_SETTINGS,
    LONGLINE_LOG_LEVEL: "info",
    DATABASE_URL: postgres.url,
    REDIS_URL: redis.url,
    ...env,
  };
  const roles = new Map<string, LonglineProcess>();

  async function add(role: string, name = role): Promise<LonglineProcess> {
    const started = spawnLongline([role], all);
    roles.set(name, started);
    await started.waitForOutput(new RegExp(`"${role} started"`));
    return started;
  }
  const addFetcher = () => add("fetcher", `fetcher ${roles.size - 1}`);
  const [gateway] = await Promise.all([
    add("gateway"),
    add("courier"),
    ...Array.from({ length: fetchers }, addFetcher),
  ]);
  const [url] = await gateway.waitForOutput(/http:\/\/127\.0\.0\.1:\d+/);

  return {
    api: createApi(url),
    roles,
    addFetcher,
    databaseUrl: postgres.url,
    redisUrl: redis.url,
    async [Symbol.asyncDispose]() {
      await Promise.all([...roles.values()].map((role) => role.kill("SIGKILL")));
      await Promise.all([postgres.stop(), redis.stop()]);
      await rm(dataDir, { recursive: true, force: true });
    },
  };
}

/** As cheap as a poll can be: it reads no document. */
export const progressOf = (job: Job) => job.status("?skip=2000000000");

export async function ended(job: Job, everyMs = 200): Promise<void> {
  while ((await progressOf(job)).status === "scraping") await sleep(everyMs);
}
