import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createApi, type Job } from "../support/api.ts";
import { spawnLongline } from "../support/process.ts";
import { sleep } from "../support/wait.ts";

export type Stack = Awaited<ReturnType<typeof startStack>>;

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
  return {
    pid: longline.pid,
    api: createApi(url),
    output: longline.output,
    async stop() {
      await longline.kill("SIGTERM");
      if (!givenDir) await rm(dataDir, { recursive: true, force: true });
    },
  };
}

/** Polls as cheaply as a client can: without reading a document. */
export async function ended(job: Job, everyMs = 200): Promise<void> {
  while ((await job.status("?skip=2000000000")).status === "scraping") await sleep(everyMs);
}
