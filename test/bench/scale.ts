// One batch of a million small pages over 10,000 domains, and how the cluster answers meanwhile.
// Usage: npm run bench:scale [-- PAGES]
import { memoryBytesOf } from "../../apps/renderer/src/chromium/processes.ts";
import { query, withRedis } from "../support/stores.ts";
import { sleep } from "../support/wait.ts";
import { cpuMsOf, HARDWARE, round } from "./meter.ts";
import { startSmallSites, timed } from "./small-sites.ts";
import { ended, progressOf, startRoles } from "./stack.ts";

const pages = Number(process.argv[2] ?? 1_000_000);
const PER_REQUEST = Math.min(100_000, pages / 10);

using web = await startSmallSites(Math.min(10_000, pages / 100));
using other = await startSmallSites(1);
await using cluster = await startRoles(1);
const { api, roles, redisUrl, databaseUrl } = cluster;
const ms = async (work: () => Promise<unknown>) => Math.round(await timed(work));

/** The time to accept one request, and the slowest health check meanwhile. */
async function accept(options: object) {
  const urls = web.urls(PER_REQUEST);
  let [isOver, slowestMs] = [false, 0];
  const startedAt = performance.now();
  const starting = api.startBatch(urls, options).finally(() => {
    isOver = true;
  });
  for (; !isOver; await sleep(20)) slowestMs = Math.max(slowestMs, await ms(() => api.get("/healthz")));
  console.log(
    `${PER_REQUEST} URLs accepted in ${Math.round(performance.now() - startedAt)} ms; slowest health check ${slowestMs} ms`,
  );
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

console.log(`${HARDWARE}; a gateway, a courier and one fetcher`);
// Nothing is fetched until the whole job is in, so that every tenth is measured alike.
const fetcher = roles.get("fetcher 1")?.pid as number;
process.kill(fetcher, "SIGSTOP");
const job = await accept({});
for (let sent = PER_REQUEST; sent < pages; sent += PER_REQUEST) await accept({ appendToId: job.id });
const cpuBefore = await cpuMsOf(process.pid);
process.kill(fetcher, "SIGCONT");

let last = { at: performance.now(), completed: 0 };
for (let tenth = 1; tenth <= 10; tenth++) {
  let progress = await progressOf(job);
  for (; progress.status === "scraping" && progress.completed < (tenth * pages) / 10; await sleep(250))
    progress = await progressOf(job);
  const now = { at: performance.now(), completed: progress.completed };
  const rate = Math.round(((now.completed - last.completed) * 1_000) / (now.at - last.at));
  last = now;
  console.log(JSON.stringify({ tenth, "pages/s": rate, ...(await sample(now.completed)) }));
}

const cpu = await cpuMsOf(process.pid);
const perPage = (part: "postgres" | "redis") => round((cpu[part] - cpuBefore[part]) / pages);
const { status, completed } = await progressOf(job);
console.log(
  `${status} with ${completed} of ${pages}; CPU ms a page: Postgres ${perPage("postgres")}, Redis ${perPage("redis")}`,
);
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
