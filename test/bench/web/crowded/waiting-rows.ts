// Work that must not wait behind other work.
import type { Job } from "../../../support/api.ts";
import { startBatches } from "../../../support/crowd.ts";
import { whileJobIsLocked } from "../../../support/postgres-trouble.ts";
import { sleep } from "../../../support/wait.ts";
import { progressOf } from "../../stack.ts";
import { type Cluster, startCluster } from "./cluster.ts";
import { type Measured, type Row, secondsUntil, timeFigure } from "./row.ts";
import { CRAWL_LEVELS } from "./sites.ts";

const GIVE_UP_SECONDS = 30;
// For the crowd to take all that it will take.
const SETTLE_MS = 5_000;

async function smallJobAfterSettling(cluster: Cluster, targetSeconds: number, kind?: "article"): Promise<Measured> {
  await sleep(SETTLE_MS);
  return timeFigure(await cluster.smallJobSeconds(GIVE_UP_SECONDS, kind), targetSeconds, GIVE_UP_SECONDS);
}

const hasStored = (job: Job, pages: number) => async () => (await progressOf(job)).completed >= pages;

/** A batch whose hosts allow 1,000 pages a second, once it is storing them. */
async function startBusyBatch({ api, sites }: Cluster) {
  const hosts = sites.take(200);
  const job = await api.startBatch(sites.urls(hosts, "page", 50_000));
  if (!Number.isFinite(await secondsUntil(hasStored(job, 1_000), 60))) throw new Error("The batch never got busy.");
  return { job, hosts };
}

async function behindOneUrlJobs(hosts: number, kind: "silent" | "page"): Promise<Measured> {
  await using cluster = await startCluster({ hosts });
  const lists = cluster.sites.urls(cluster.sites.take(hosts), kind, 2_500).map((url) => [url]);
  await startBatches(cluster.api, lists);
  return timeFigure(await cluster.smallJobSeconds(GIVE_UP_SECONDS), 5, GIVE_UP_SECONDS);
}

export const WAITING_ROWS: Row[] = [
  {
    name: "silent-jobs",
    situation: "Small job beside two jobs of 750 hosts that accept and never answer",
    target: "4 s",
    async measure() {
      await using cluster = await startCluster({ hosts: 1_500 });
      const { api, sites } = cluster;
      await startBatches(api, [sites.urls(sites.take(750), "silent"), sites.urls(sites.take(750), "silent")]);
      return await smallJobAfterSettling(cluster, 4);
    },
  },
  {
    name: "silent-sixth",
    situation: "The healthy 5,000 of 6,000 hosts, of which every sixth is silent",
    target: "75 s",
    async measure() {
      await using cluster = await startCluster({ hosts: 6_000 });
      const { api, sites } = cluster;
      const urls = sites.take(6_000).flatMap((host, index) => sites.urls([host], index % 6 === 5 ? "silent" : "page"));
      const startedAt = performance.now();
      const job = await api.startBatch(urls);
      const { figure, isMet } = timeFigure(await secondsUntil(hasStored(job, 5_000), 90, startedAt), 75, 90);
      return { figure: `${figure}, ${(await progressOf(job)).completed} stored`, isMet };
    },
  },
  {
    name: "flood-silent",
    situation: "Small job behind 2,500 one-URL jobs on silent hosts",
    target: "5 s",
    measure: () => behindOneUrlJobs(2_500, "silent"),
  },
  {
    name: "flood-limited",
    situation: "Small job behind 2,500 one-URL jobs on one domain",
    target: "5 s",
    measure: () => behindOneUrlJobs(1, "page"),
  },
  {
    name: "pdfs",
    situation: "Small job of 100 KB pages beside 1,200 long PDFs",
    target: "5 s",
    async measure() {
      await using cluster = await startCluster({ hosts: 300 });
      await cluster.api.startBatch(cluster.sites.urls(cluster.sites.take(300), "pdf", 1_200));
      return await smallJobAfterSettling(cluster, 5, "article");
    },
  },
  {
    name: "append",
    situation: "The slowest small job while 250,000 URLs are appended to a busy batch",
    target: "4 s",
    async measure() {
      await using cluster = await startCluster({ hosts: 200 });
      const { job, hosts } = await startBusyBatch(cluster);
      const appending = cluster.api.startBatch(cluster.sites.urls(hosts, "page", 250_000), { appendToId: job.id });
      let isAppending = true;
      void Promise.allSettled([appending]).then(() => {
        isAppending = false;
      });
      let slowest = 0;
      for (; isAppending && Number.isFinite(slowest); await sleep(250)) {
        slowest = Math.max(slowest, await cluster.smallJobSeconds(GIVE_UP_SECONDS));
      }
      if (!isAppending) await appending;
      return timeFigure(slowest, 4, GIVE_UP_SECONDS);
    },
  },
  {
    name: "locked",
    situation: "Small job while a busy batch's row is locked",
    target: "4 s",
    async measure() {
      await using cluster = await startCluster({ hosts: 200 });
      const { job } = await startBusyBatch(cluster);
      return await whileJobIsLocked(cluster.databaseUrl, job.id, () => smallJobAfterSettling(cluster, 4));
    },
  },
  {
    name: "crawl",
    situation: `All ${CRAWL_LEVELS} levels of a crawl with one silent page near the top`,
    target: "within seconds: 10 s",
    async measure() {
      await using cluster = await startCluster({ hosts: 1 });
      const startedAt = performance.now();
      const job = await cluster.api.startCrawl(`${cluster.sites.take(1)[0]}/levels/0`, { crawlEntireDomain: true });
      const seconds = await secondsUntil(hasStored(job, CRAWL_LEVELS), GIVE_UP_SECONDS, startedAt);
      if ((await cluster.sites.requests("silent")).peak === 0) throw new Error("The silent page was never asked for.");
      return timeFigure(seconds, 10, GIVE_UP_SECONDS);
    },
  },
];
