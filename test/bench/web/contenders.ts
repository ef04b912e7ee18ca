import { parseSettings } from "@longline/core";
import { sleep } from "../../support/wait.ts";
import { startRival } from "../cost/contenders.ts";
import { progressOf, startStack } from "../stack.ts";
import type { Sites } from "./sites.ts";

export interface Contender {
  pid: number;
  /**
   * Works until `expected` pages are done, or there is no more to do. The function that it gives stops the rest and
   * reads back, untimed, the URLs that have Markdown.
   */
  run(urls: string[], expected: number): Promise<() => Promise<string[]>>;
  stop(): Promise<void>;
}

const POLL_MS = 100;
// Enough that Crawlee waits for the CPU, not for the sites.
const CRAWLEE_CONCURRENCY = 64;

export async function startLongline(sites: Sites, nodeOptions?: string): Promise<Contender> {
  const { pid, api, stop } = await startStack({
    ...sites.env,
    // The other benchmarks lift this limit.
    LONGLINE_DOMAIN_RPS: String(parseSettings({}).domainRps),
    ...(nodeOptions && { NODE_OPTIONS: nodeOptions }),
  });
  return {
    pid,
    stop,
    async run(urls, expected) {
      // Firecrawl's v2 verifies no certificate unless it is told to.
      const job = await api.startBatch(urls, { skipTlsVerification: false });
      let progress = await progressOf(job);
      while (progress.status === "scraping" && progress.completed < expected) {
        await sleep(POLL_MS);
        progress = await progressOf(job);
      }
      return async () => {
        if (expected < urls.length) await job.cancel();
        return (await job.documents())
          .filter(({ markdown, metadata }) => markdown && metadata.cacheState === "miss")
          .map(({ metadata }) => metadata.url);
      };
    },
  };
}

export async function startCrawlee(sites: Sites): Promise<Contender> {
  const { pid, run, stop } = await startRival("crawlee", { concurrency: CRAWLEE_CONCURRENCY, env: sites.env });
  return { pid, stop, run: (urls) => run({ start: "", urls }) };
}
