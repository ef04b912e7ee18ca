import { createApi } from "../../../support/api.ts";
import { DEFAULT_RATE, newTeam, WITH_TEAMS } from "../../../support/crowd.ts";
import { type LonglineProcess, spawnLongline } from "../../../support/process.ts";
import { BENCH_SETTINGS, progressOf, startRoles } from "../../stack.ts";
import { hasEnded, secondsUntil } from "./row.ts";
import { forkSites } from "./sites.ts";

export type Cluster = Awaited<ReturnType<typeof startCluster>>;

const SMALL_JOB_URLS = 3;

interface Options {
  hosts: number;
  fetchers?: number;
  env?: Record<string, string>;
}

/** Separate roles with default settings, and `hosts` sites for them to fetch. */
export async function startCluster({ hosts, fetchers = 1, env = {} }: Options) {
  await using starting = new AsyncDisposableStack();
  const settings = { ...DEFAULT_RATE, ...WITH_TEAMS, ...env };
  const sites = starting.use(await forkSites(hosts + SMALL_JOB_URLS));
  const { roles, addFetcher, databaseUrl, redisUrl } = starting.use(await startRoles(fetchers, settings));
  const url = /http:\/\/127\.0\.0\.1:\d+/.exec(roles.get("gateway")?.output() ?? "")?.[0] ?? "";
  const api = createApi(url, WITH_TEAMS.LONGLINE_API_KEY);
  const otherTeam = await newTeam({ url, api });
  const otherHosts = sites.take(SMALL_JOB_URLS);
  const started = starting.move();

  return {
    api,
    sites,
    addFetcher,
    databaseUrl,
    redisUrl,

    async addRenderer(): Promise<LonglineProcess> {
      const stores = { DATABASE_URL: databaseUrl, REDIS_URL: redisUrl };
      const renderer = spawnLongline(["renderer"], {
        ...BENCH_SETTINGS,
        ...settings,
        ...stores,
        LONGLINE_LOG_LEVEL: "info",
      });
      started.defer(async () => void (await renderer.kill("SIGTERM")));
      await renderer.waitForOutput(/"renderer started"/);
      return renderer;
    },

    /** How long another team's three URLs take, from the request until they are stored. */
    async smallJobSeconds(limitSeconds: number, kind: "page" | "article" = "page"): Promise<number> {
      const startedAt = performance.now();
      const job = await otherTeam.startBatch(sites.urls(otherHosts, kind));
      const seconds = await secondsUntil(hasEnded(job), limitSeconds, startedAt);
      const { completed } = await progressOf(job);
      if (Number.isFinite(seconds) && completed < SMALL_JOB_URLS) throw new Error("The small job lost pages.");
      return seconds;
    },

    [Symbol.asyncDispose]: () => started.disposeAsync(),
  };
}
