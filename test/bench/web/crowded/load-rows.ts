// What a crowd costs in memory, in fetches and in Redis commands.
import type { ApiDocument } from "../../../support/api.ts";
import { startBatches } from "../../../support/crowd.ts";
import { peakMebibytesOf, redisCommandsDuring } from "../../../support/usage.ts";
import { sleep } from "../../../support/wait.ts";
import { progressOf } from "../../stack.ts";
import { type Cluster, startCluster } from "./cluster.ts";
import { hasEnded, type Measured, type Row, secondsUntil, tally, timeFigure } from "./row.ts";

const SCRAPES = 300;
const MOST_MEBIBYTES = 1_536;

async function scrapeAllAtOnce({ isCached }: { isCached: boolean }): Promise<Measured> {
  await using cluster = await startCluster({ hosts: 1 });
  const { api, sites } = cluster;
  const [url = ""] = sites.urls(sites.take(1), "slow/150");
  if (isCached) await api.scrape(url);

  const scrape = () => api.post<{ data?: ApiDocument }>("/v2/scrape", { url });
  const answers = await Promise.all(Array.from({ length: SCRAPES }, scrape));
  const states = answers.map(({ status, body }) => String(body.data?.metadata.cacheState ?? `got ${status}`));
  const { closed: fetches } = await sites.requests("slow");
  const allAreGood = isCached ? states.every((state) => state === "hit") : answers.every(({ body }) => body.data);
  return { figure: `${tally(states)}; fetches: ${fetches}`, isMet: allAreGood && fetches === 1 };
}

/** Over five upkeep rounds, once the jobs have been taken in. */
async function redisRate({ redisUrl }: Cluster, mostPerSecond: number): Promise<Measured> {
  await sleep(5_000);
  const { perSecond } = await redisCommandsDuring(redisUrl, () => sleep(15_000));
  return { figure: `${Math.round(perSecond)} Redis commands/s`, isMet: perSecond < mostPerSecond };
}

export const LOAD_ROWS: Row[] = [
  {
    name: "memory",
    situation: "250 pages of 17 MB at once",
    target: `a fetcher stays under ${MOST_MEBIBYTES} MiB`,
    async measure() {
      await using cluster = await startCluster({ hosts: 250, fetchers: 0 });
      const { pid } = await cluster.addFetcher();
      const job = await cluster.api.startBatch(cluster.sites.urls(cluster.sites.take(250), "huge"));
      // A fetcher far over the bound is not left to fill the machine.
      const isOver = async () => peakMebibytesOf(pid) > 2 * MOST_MEBIBYTES || hasEnded(job)();
      const { figure: time } = timeFigure(await secondsUntil(isOver, 300), 300, 300);

      const [peak, { completed }] = [peakMebibytesOf(pid), await progressOf(job)];
      return { figure: `${peak} MiB; ${completed} stored, ${time}`, isMet: peak < MOST_MEBIBYTES && completed === 250 };
    },
  },
  {
    name: "cache-warm",
    situation: `${SCRAPES} scrapes at once of a cached page`,
    target: "all are hits",
    measure: () => scrapeAllAtOnce({ isCached: true }),
  },
  {
    name: "cache-cold",
    situation: `${SCRAPES} scrapes at once of a page that is not cached`,
    target: "they share one fetch",
    measure: () => scrapeAllAtOnce({ isCached: false }),
  },
  {
    name: "redis-waiting",
    situation: "100 jobs wait for one domain at 5 requests/s",
    target: "under 600",
    async measure() {
      await using cluster = await startCluster({ hosts: 1 });
      const { api, sites } = cluster;
      const host = sites.take(1);
      const lists = Array.from({ length: 100 }, () => sites.urls(host, "page", 50));
      await startBatches(api, lists);
      const before = (await sites.requests("page")).closed;
      const { figure, isMet } = await redisRate(cluster, 600);
      // Few commands mean nothing if the domain's 100 tokens of that time went unused.
      const pages = (await sites.requests("page")).closed - before;
      return { figure: `${figure}, ${pages} pages in 20 s`, isMet: isMet && pages >= 80 };
    },
  },
  {
    name: "redis-no-fetcher",
    situation: "100 jobs of 1,000 hosts, no fetcher running",
    target: "under 2,000",
    async measure() {
      await using cluster = await startCluster({ hosts: 1_000, fetchers: 0 });
      const hosts = cluster.sites.take(1_000);
      const lists = Array.from({ length: 100 }, () => cluster.sites.urls(hosts, "page"));
      await startBatches(cluster.api, lists);
      return await redisRate(cluster, 2_000);
    },
  },
];
