// How long callers wait, how fetchers scale when sites are slow, and what an idle stack costs.
// Usage: npm run bench:latency [-- scrape|slow|scaling|idle|links ...]
import { rm } from "node:fs/promises";
import type { Job } from "../support/api.ts";
import { sleep } from "../support/wait.ts";
import { cpuMsOf, HARDWARE, measure, mebibytesOf, round, sum } from "./meter.ts";
import { quantile, startSmallSites, timed } from "./small-sites.ts";
import { makeDataDir, progressOf, startRoles, startStack } from "./stack.ts";

async function timeEach(urls: string[], work: (url: string) => Promise<unknown>): Promise<number[]> {
  const times: number[] = [];
  for (const url of urls) times.push(await timed(() => work(url)));
  return times;
}

/** Pages a second, over a stretch in the middle of a job. */
async function rateOf(job: Job, ms: number): Promise<number> {
  const [from, startedAt] = [(await progressOf(job)).completed, performance.now()];
  await sleep(ms);
  const { completed, status } = await progressOf(job);
  if (status !== "scraping") throw new Error("The job was too small to measure.");
  return ((completed - from) * 1_000) / (performance.now() - startedAt);
}

async function scrape(): Promise<void> {
  using web = await startSmallSites(500);
  using quiet = await startSmallSites(1);
  await using stack = await startStack();
  const scrapes = (count: number) => timeEach(quiet.urls(count), (url) => stack.api.scrape(url));
  await scrapes(700);
  const bare = quantile(await timeEach(quiet.urls(300), async (url) => (await fetch(url)).text()), 0.5);
  console.log(
    `A scrape adds ${round(quantile(await scrapes(300), 0.5) - bare, 1)} ms at the median to a bare fetch's ${round(bare, 1)} ms`,
  );

  const job = await stack.api.startBatch(web.urls(100_000));
  await sleep(3_000);
  const times = await scrapes(200);
  const [median, p99] = [0.5, 0.99].map((share) => Math.round(quantile(times, share)));
  console.log(`Beside a batch of 100,000 (${(await progressOf(job)).status}): median ${median} ms, p99 ${p99} ms`);
  await job.cancel();
}

async function slow(): Promise<void> {
  using web = await startSmallSites(500, 200);
  await using stack = await startStack();
  const job = await stack.api.startBatch(web.urls(100_000));
  await sleep(6_000);
  const { result, seconds, cpuMs } = await measure(stack.pid, () => rateOf(job, 8_000));
  const cores = round(sum(Object.values(cpuMs)) / 1_000 / seconds);
  console.log(`500 domains that take 200 ms: ${Math.round(result)} pages/s, with ${cores} cores busy`);
  await job.cancel();
}

async function scaling(): Promise<void> {
  using many = await startSmallSites(500, 200);
  using one = await startSmallSites(1, 200);
  await using cluster = await startRoles(1, { LONGLINE_FETCHER_CONCURRENCY: "16", LONGLINE_DOMAIN_CONCURRENCY: "64" });
  const rows: Record<string, Record<string, number>> = { "500 domains": {}, "one domain": {} };
  for (const fetchers of [1, 2, 4]) {
    while (cluster.roles.size - 2 < fetchers) await cluster.addFetcher();
    for (const [name, web] of [
      ["500 domains", many],
      ["one domain", one],
    ] as const) {
      const job = await cluster.api.startBatch(web.urls(10_000));
      await sleep(4_000);
      Object.assign(rows[name] ?? {}, { [fetchers]: Math.round(await rateOf(job, 8_000)) });
      await job.cancel();
    }
  }
  console.log("Pages/s by the number of fetchers, each with 16 slots, on sites that take 200 ms");
  for (const row of Object.values(rows)) row["% of linear"] = Math.round((25 * (row[4] ?? 0)) / (row[1] ?? 1));
  console.table(rows);
}

async function idle(): Promise<void> {
  const dataDir = await makeDataDir();
  await (await startStack({}, dataDir)).stop();
  const startedAt = performance.now();
  const stack = await startStack({}, dataDir);
  console.log(`A warm start takes ${round((performance.now() - startedAt) / 1_000)} s`);
  await sleep(20_000);
  const { seconds, cpuMs } = await measure(stack.pid, () => sleep(20_000));
  const memory = await mebibytesOf(stack.pid);
  const share = round(sum(Object.values(cpuMs)) / 10 / seconds);
  console.log(`Idle: ${share}% of a core`, cpuMs, `and ${sum(Object.values(memory))} MiB`, memory);
  await stack.stop();
  await rm(dataDir, { recursive: true, force: true });
}

async function links(): Promise<void> {
  using web = await startSmallSites(1);
  await using stack = await startStack();
  async function cpuOfMap(kind: string, count: number): Promise<number> {
    const before = sum(Object.values(await cpuMsOf(stack.pid)));
    const { body } = await stack.api.post<{ links: unknown[] }>("/v2/map", {
      url: `${web.origin}/${kind}/${count}/`,
      limit: 100_000,
      ...(kind === "map" ? { sitemap: "only" } : { sitemap: "skip", maxDiscoveryDepth: 1 }),
    });
    if (body.links.length < count) throw new Error(`Only ${body.links.length} of ${count} URLs were found.`);
    return sum(Object.values(await cpuMsOf(stack.pid))) - before;
  }
  for (const [kind, name] of [
    ["links", "links on a page"],
    ["map", "URLs in a sitemap"],
  ] as const) {
    await cpuOfMap(kind, 20_000);
    const [few, many] = [await cpuOfMap(kind, 5_000), await cpuOfMap(kind, 50_000)];
    console.log(`5,000 and 50,000 ${name}: ${few} and ${many} ms of CPU, a ratio of ${round(many / few, 1)}`);
  }
}

console.log(HARDWARE);
const chosen = process.argv.slice(2);
for (const [name, run] of Object.entries({ scrape, slow, scaling, idle, links })) {
  if (chosen.length === 0 || chosen.includes(name)) await run();
}
