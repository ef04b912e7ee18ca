// Pages that wait for a renderer or a tab.
import { startBatches } from "../../../support/crowd.ts";
import { progressOf } from "../../stack.ts";
import { type Cluster, startCluster } from "./cluster.ts";
import { hasEnded, type Row, secondsUntil, timeFigure } from "./row.ts";

const SHELLS = 60;
const TABS = 4;
const GIVE_UP_SECONDS = 90;

/** A batch of app shells of which a few are rendered, and most still wait. */
async function startShells({ api, sites, addRenderer }: Cluster) {
  const renderer = await addRenderer();
  const job = await api.startBatch(sites.urls(sites.take(SHELLS), "shell"));
  const seconds = await secondsUntil(async () => (await progressOf(job)).completed > 0, GIVE_UP_SECONDS);
  if (!Number.isFinite(seconds)) throw new Error("No shell was rendered.");
  return { renderer, job };
}

export const BROWSER_ROWS: Row[] = [
  {
    name: "last-renderer",
    situation: "The last renderer stops while pages wait for it",
    target: "the job ends in 60 s, its shells with a warning",
    async measure() {
      await using cluster = await startCluster({ hosts: SHELLS });
      const { renderer, job } = await startShells(cluster);
      await renderer.kill("SIGTERM");
      const { figure, isMet } = timeFigure(await secondsUntil(hasEnded(job), GIVE_UP_SECONDS), 60, GIVE_UP_SECONDS);

      const documents = await job.documents();
      const shells = documents.filter(({ metadata }) => metadata.renderedWith === "http");
      const warned = shells.filter(({ warning }) => warning).length;
      return {
        figure: `${figure}; ${documents.length} of ${SHELLS} stored, ${warned} of ${shells.length} shells with a warning`,
        isMet: isMet && documents.length === SHELLS && warned > 0 && warned === shells.length,
      };
    },
  },
  {
    name: "renderer-restart",
    situation: "The only renderer is restarted while pages wait for it",
    target: "no page is degraded",
    async measure() {
      await using cluster = await startCluster({ hosts: SHELLS });
      const { renderer, job } = await startShells(cluster);
      await renderer.kill("SIGTERM");
      await cluster.addRenderer();
      await secondsUntil(hasEnded(job), 2 * GIVE_UP_SECONDS);

      const rendered = (await job.documents()).filter(({ metadata }) => metadata.renderedWith === "playwright").length;
      return { figure: `${rendered} of ${SHELLS} rendered`, isMet: rendered === SHELLS };
    },
  },
  {
    name: "tabs",
    situation: "Browser pages of six jobs, with one attempt of 10 s, wait 15 s for tabs",
    target: "none times out",
    async measure() {
      // A second attempt would hide that the first had timed out.
      await using cluster = await startCluster({ hosts: TABS + 24, env: { LONGLINE_FETCH_ATTEMPTS: "1" } });
      const { api, sites } = cluster;
      await cluster.addRenderer();
      const holders = sites.urls(sites.take(TABS), "slow/15000");
      const holding = Promise.allSettled(holders.map((url) => api.scrape(url, { waitFor: 1, timeout: 60_000 })));
      await secondsUntil(async () => (await sites.requests("slow")).open === TABS, 30);

      const lists = Array.from({ length: 6 }, () => sites.urls(sites.take(4), "slow/1000"));
      const jobs = await startBatches(api, lists, { waitFor: 1, timeout: 10_000 });
      const results = await Promise.all(jobs.map((job) => job.result(GIVE_UP_SECONDS * 1_000)));
      await holding;
      const failed = results.flatMap(({ errors }) => errors).length;
      return { figure: `${failed} of ${lists.flat().length} failed`, isMet: failed === 0 };
    },
  },
];
