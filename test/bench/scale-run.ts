import { memoryBytesOf } from "../../apps/renderer/src/chromium/processes.ts";
import { query, withRedis } from "../support/stores.ts";
import { sleep } from "../support/wait.ts";
import { cpuMsOf, round } from "./meter.ts";
import { type startSmallSites, timed } from "./small-sites.ts";
import { ended, progressOf, startRoles } from "./stack.ts";

type Sites = Awaited<ReturnType<typeof startSmallSites>>;

interface Variant {
  settings?: Record<string, string>;
  options?: object;
  /** What the clock waits for after the job has completed. */
  awaitEnd?(): Promise<void>;
}

const ms = async (work: () => Promise<unknown>) => Math.round(await timed(work));

/** Runs one batch on a cluster of its own, and prints how that fares. Gives its rate, and its cost for each page. */
export async function runLargeBatch(
  { pages, web, other }: { pages: number; web: Sites; other: Sites },
  { settings, options = {}, awaitEnd }: Variant = {},
) {
  const perRequest = Math.min(100_000, pages / 10);
  await using cluster = await startRoles(1, settings);
  const { api, roles, redisUrl, databaseUrl } = cluster;
  const [fetcher, courier] = ["fetcher 1", "courier"].map((name) => roles.get(name)?.pid) as [number, number];

  /** The time to accept one request, and the slowest health check meanwhile. */
  async function accept(fields: object) {
    const urls = web.urls(perRequest);
    let [isOver, slowestMs] = [false, 0];
    const startedAt = performance.now();
    const starting = api.startBatch(urls, { ...fields }).finally(() => {
      isOver = true;
    });
    for (; !isOver; await sleep(20)) slowestMs = Math.max(slowestMs, await ms(() => api.get("/healthz")));
    const tookMs = Math.round(performance.now() - startedAt);
    console.log(`${perRequest} URLs accepted in ${tookMs} ms; slowest health check ${slowestMs} ms`);
    return starting;
  }

  async function sample(completed: number) {
    const info = await withRedis(redisUrl, (redis) => redis.info("memory"));
    const sizes = [...roles].map(async ([name, { pid }]) => {
      const bytes = await memoryBytesOf([{ pid, parentPid: 0, groupId: 0, isZombie: false }]);
      return [`${name} MiB`, Math.round(bytes / 2 ** 20)];
    });
    return {
      "Redis peak MiB": round(Number(/used_memory_peak:(\d+)/.exec(info)?.[1]) / 2 ** 20, 1),
      ...Object.fromEntries(await Promise.all(sizes)),
      "status ms": await ms(() => job.status()),
      "last page ms": await ms(() => job.status(`?skip=${completed - 100}`)),
      "5 URLs ms": await ms(async () => ended(await api.startBatch(other.urls(5)), 20)),
    };
  }

  async function readCpuMs() {
    const [{ postgres, redis }, ofCourier, ofFetcher] = await Promise.all([
      cpuMsOf(process.pid),
      cpuMsOf(courier),
      cpuMsOf(fetcher),
    ]);
    return { postgres, redis, courier: ofCourier.longline, fetcher: ofFetcher.longline };
  }

  // Nothing is fetched until the whole job is in, so that every tenth is measured alike.
  process.kill(fetcher, "SIGSTOP");
  const job = await accept(options);
  for (let sent = perRequest; sent < pages; sent += perRequest) await accept({ appendToId: job.id });
  const cpuBefore = await readCpuMs();
  process.kill(fetcher, "SIGCONT");

  const startedAt = performance.now();
  let last = { at: startedAt, completed: 0 };
  let endedAt = startedAt;
  for (let tenth = 1; tenth <= 10; tenth++) {
    let progress = await progressOf(job);
    for (; progress.status === "scraping" && progress.completed < (tenth * pages) / 10; await sleep(250))
      progress = await progressOf(job);
    const now = { at: performance.now(), completed: progress.completed };
    if (tenth === 10) await awaitEnd?.();
    endedAt = performance.now();
    const rate = Math.round(((now.completed - last.completed) * 1_000) / (now.at - last.at));
    last = now;
    console.log(JSON.stringify({ tenth, "pages/s": rate, ...(await sample(now.completed)) }));
  }

  const cpu = await readCpuMs();
  const perPage = (part: keyof typeof cpu) => round((cpu[part] - cpuBefore[part]) / pages, 3);
  const { status, completed } = await progressOf(job);
  console.log(`${status} with ${completed} of ${pages}`);
  if (completed !== pages) process.exitCode = 1;
  console.table(
    await query(
      databaseUrl,
      `select relname as table, pg_total_relation_size(relid) / ${pages} as "bytes a page", seq_tup_read as "rows scanned",
        idx_tup_fetch as "rows by index", n_dead_tup as "dead rows", autovacuum_count as vacuums
      from pg_stat_user_tables where relname in ('pages', 'lanes', 'results', 'bodies', 'cache_entries')`,
    ),
  );

  // Cancelling is timed on a job that has a million settled pages and some open ones.
  await accept({ appendToId: job.id });
  console.log(`Cancel answers in ${await ms(job.cancel)} ms`);

  return {
    "pages/s": Math.round((pages * 1_000) / (endedAt - startedAt)),
    ...{ "fetcher CPU ms": perPage("fetcher"), "courier CPU ms": perPage("courier") },
    ...{ "Postgres CPU ms": perPage("postgres"), "Redis CPU ms": perPage("redis") },
  };
}
