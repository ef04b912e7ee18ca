import { execFileSync, fork } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { ended, startStack } from "../stack.ts";
import type { Order } from "./rival.ts";

export interface Contender {
  pid: number;
  /** Does the work. The function that it gives reads back, untimed, the URLs that have a result. */
  run(order: Order): Promise<() => Promise<string[]>>;
  stop(): Promise<void>;
}

export const CONCURRENCY = 16;
const RIVALS = { "@crawlee/cheerio": "3.18.1", turndown: "7.2.5", htmlparser2: "10.1.0", undici: "8.14.1" };
const INSTALL_FOLDER = fileURLToPath(new URL("../../../node_modules/.cache/bench", import.meta.url));

/** Crawlee is large and only this benchmark needs it, so it is no dependency of the project. */
export function installRivals(): void {
  if (existsSync(join(INSTALL_FOLDER, "package-lock.json"))) return;
  mkdirSync(INSTALL_FOLDER, { recursive: true });
  writeFileSync(join(INSTALL_FOLDER, "package.json"), JSON.stringify({ private: true, dependencies: RIVALS }));
  execFileSync("npm", ["install", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"], {
    cwd: INSTALL_FOLDER,
    stdio: "inherit",
  });
}

export async function startRival(
  kind: "crawlee" | "floor",
  { concurrency = CONCURRENCY, env = {} } = {},
): Promise<Contender> {
  const child = fork(new URL("./rival.ts", import.meta.url), [kind, INSTALL_FOLDER, String(concurrency)], {
    cwd: INSTALL_FOLDER,
    env: { ...process.env, ...env },
  });
  return {
    pid: child.pid as number,
    async run(order) {
      child.send(order);
      const [urls] = await Promise.race([once(child, "message"), once(child, "exit").then(() => [[]])]);
      return async () => urls;
    },
    stop: async () => child.disconnect(),
  };
}

export async function startLongline(): Promise<Contender> {
  const { pid, api, stop } = await startStack({ LONGLINE_DOMAIN_CONCURRENCY: String(CONCURRENCY) });
  return {
    pid,
    stop,
    async run({ start, urls }) {
      const job = await (urls ? api.startBatch(urls) : api.startCrawl(start));
      await ended(job);
      return async () =>
        (await job.documents())
          .filter(({ markdown, metadata }) => markdown && metadata.cacheState === "miss")
          .map(({ metadata }) => metadata.url);
    },
  };
}
