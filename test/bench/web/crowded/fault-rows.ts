// What becomes of good pages when fetchers die, or Postgres refuses a commit.
import { refuseResults, SQLSTATE, setForDatabase, whileJobIsLocked } from "../../../support/postgres-trouble.ts";
import { sleep } from "../../../support/wait.ts";
import { progressOf } from "../../stack.ts";
import { type Cluster, startCluster } from "./cluster.ts";
import { hasEnded, type Measured, type Row, secondsUntil } from "./row.ts";

const PAGES = 50;
const LOAD_MS = 2_000;

/** Fetches one good page, whose commit meets the trouble that `prepare` or `meanwhile` makes. */
async function commitDespite(
  prepare: (databaseUrl: string) => Promise<unknown>,
  meanwhile?: (cluster: Cluster, jobId: string) => Promise<unknown>,
): Promise<Measured> {
  await using cluster = await startCluster({ hosts: 1, fetchers: 0 });
  const { api, sites } = cluster;
  await prepare(cluster.databaseUrl);
  await cluster.addFetcher();
  const job = await api.startBatch(sites.urls(sites.take(1), `slow/${LOAD_MS}`));
  await secondsUntil(async () => (await sites.requests("slow")).peak > 0, 10);
  await meanwhile?.(cluster, job.id);

  const { documents, errors } = await job.result(60_000);
  const { closed: fetches } = await sites.requests("slow");
  const outcome = errors[0] ? `ended as ${errors[0].code ?? errors[0].error}` : "stored";
  return { figure: `${outcome}, fetches: ${fetches}`, isMet: documents.length === 1 && fetches === 1 };
}

const COMMIT_TARGET = "stored, fetches: 1";

const timeLimitRow = (setting: string): Row => ({
  name: setting.replace("_", "-"),
  situation: `A commit waits for a lock for longer than ${setting}`,
  target: COMMIT_TARGET,
  measure: () =>
    commitDespite(
      (databaseUrl) => setForDatabase(databaseUrl, setting, "1s"),
      ({ databaseUrl }, jobId) => whileJobIsLocked(databaseUrl, jobId, () => sleep(LOAD_MS + 1_500)),
    ),
});

const refusalRow = (name: string, failures: string, sqlState: string): Row => ({
  name,
  situation: `A commit meets three ${failures}`,
  target: COMMIT_TARGET,
  measure: () => commitDespite((databaseUrl) => refuseResults(databaseUrl, sqlState, 3)),
});

export const FAULT_ROWS: Row[] = [
  {
    name: "killed-twice",
    situation: `A fetcher with ${PAGES} pages in flight is killed twice`,
    target: `${PAGES} in flight again`,
    async measure() {
      await using cluster = await startCluster({ hosts: PAGES, fetchers: 0 });
      const { api, sites } = cluster;
      await api.startBatch(sites.urls(sites.take(PAGES), "silent"));
      const open = async () => (await sites.requests("silent")).open;
      const untilOpen = (count: number) => secondsUntil(async () => (await open()) === count, 30);

      for (let deaths = 0; deaths < 2; deaths++) {
        const fetcher = await cluster.addFetcher();
        if (!Number.isFinite(await untilOpen(PAGES))) throw new Error(`Only ${await open()} pages were in flight.`);
        await fetcher.kill("SIGKILL");
        await untilOpen(0);
      }
      await cluster.addFetcher();
      const isMet = Number.isFinite(await untilOpen(PAGES));
      return { figure: `${await open()} in flight`, isMet };
    },
  },
  {
    name: "fatal-page",
    situation: `One page beside ${PAGES} others kills every fetcher that asks for it`,
    target: "it alone ends as an error",
    async measure() {
      await using cluster = await startCluster({ hosts: PAGES + 1, fetchers: 0 });
      const { api, sites } = cluster;
      const [fatal = ""] = sites.urls(sites.take(1), "silent");
      const job = await api.startBatch([fatal, ...sites.urls(sites.take(PAGES), "slow/1000")]);
      let fetcher = await cluster.addFetcher();
      let deaths = 0;
      await secondsUntil(async () => {
        if ((await sites.requests("silent")).open === 0) return hasEnded(job)();
        await fetcher.kill("SIGKILL");
        deaths += 1;
        fetcher = await cluster.addFetcher();
        return false;
      }, 180);

      const [{ completed }, { errors }] = await Promise.all([progressOf(job), job.errors()]);
      return {
        figure: `${completed} stored and ${errors.length} failed, after ${deaths} deaths`,
        isMet: completed === PAGES && errors.length === 1 && errors[0]?.url === fatal,
      };
    },
  },
  timeLimitRow("lock_timeout"),
  timeLimitRow("statement_timeout"),
  refusalRow("serialisation", "serialisation failures", SQLSTATE.serialisationFailure),
  refusalRow("deadlock", "deadlocks", SQLSTATE.deadlock),
];
