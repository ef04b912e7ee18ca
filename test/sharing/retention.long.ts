import { once } from "node:events";
import { expect, it } from "vitest";
import { WebSocket } from "ws";
import { createApi } from "../support/api.ts";
import { startReceiver } from "../support/receiver.ts";
import { query } from "../support/services.ts";
import { hang, page, redirect, robots, startSite, status } from "../support/site.ts";
import { withRedis } from "../support/stores.ts";
import { LONG_TIMEOUT, ownCluster, sharedCluster } from "../support/suite.ts";
import { until } from "../support/wait.ts";

const SETTINGS = { LONGLINE_ZERO_RETENTION_GRACE_SECONDS: "3600", LONGLINE_WEBHOOK_ALLOW_NETWORKS: "127.0.0.0/8" };
const cluster = await sharedCluster(SETTINGS);
const second = await cluster.addGateway();
const [one, two] = [cluster.api, second.api];
const ZERO = { zeroDataRetention: true };
const JOB_TABLES = [
  "pages results bodies lanes assets robots_files passes cookie_jars hooks deliveries idempotency_keys jobs",
  "skipped_urls suspect_links waiting_copies crawl_marks",
].join(" ");

// Every path, text and cookie of this site has the word "hush" in it.
const site = await startSite({
  "/robots.txt": robots("User-agent: *", "Disallow: /hush/private"),
  "/sitemap.xml": status(500),
  "/hush/hang": hang,
  "/hush/loop": redirect("/hush/loop"),
  "*": {
    headers: { "content-type": "text/html", "set-cookie": "hush=1" },
    body: page("hush text", ["/hush/a", "/hush/b", "/hush/private"]),
  },
});
const urls = [site.url("/hush/a"), site.url("/hush/b")];
const sql = (text) => query(cluster.databaseUrl, text);

const READ_REDIS = {
  string: ["get"],
  hash: ["hgetall"],
  set: ["smembers"],
  list: ["lrange", 0, -1],
  zset: ["zrange", 0, -1],
  stream: ["xrange", "-", "+"],
};

/** The tables and Redis keys that hold the word. Documents are compressed, so any row of a job counts too. */
async function traces() {
  const found = [];
  for (const { tablename } of await sql("select tablename from pg_tables where schemaname = 'public'")) {
    const rows = await sql(`select t::text from ${tablename} t`);
    const isOfJobs = JOB_TABLES.split(" ").includes(tablename);
    if (isOfJobs ? rows.length > 0 : /hush|68757368/.test(JSON.stringify(rows))) found.push(tablename);
  }
  await withRedis(cluster.redisUrl, async (redis) => {
    for (const key of await redis.keys("*")) {
      const [command, ...rest] = READ_REDIS[await redis.type(key)] ?? ["exists"];
      if (JSON.stringify([key, await redis.call(command, key, ...rest)]).includes("hush")) found.push(key);
    }
  });
  return found;
}

// A routine that ran slowly pauses for up to a minute, which is longer than `until` waits by default.
const UPKEEP_MS = 90_000;
const untilErased = () => until("every trace to go", async () => (await traces()).length === 0, UPKEEP_MS);
const has = async (job, condition) =>
  (await sql(`select 1 from jobs where id = '${job.id}' and ${condition}`)).length > 0;
const untilEnded = (job) => until("the job's end", () => has(job, "ended_at is not null"));
const isMarkedForErasure = (job) => has(job, "handed_over_at >= ended_at");

/** Moves a job back in time, past its grace. */
async function passGrace(job) {
  await until("the mark for erasure", () => isMarkedForErasure(job), UPKEEP_MS);
  const earlier = (name) => `${name} = ${name} - interval '2 hours'`;
  await sql(`update jobs set ${earlier("ended_at")}, ${earlier("handed_over_at")} where id = '${job.id}'`);
}

/** Upkeep has made a whole round once it has erased another job. */
async function upkeepRound() {
  const other = await one.startBatch(urls, ZERO);
  await other.result();
  await passGrace(other);
  await until("the other job to go", async () => !(await has(other, "true")));
}

it.each([
  ["a scrape", "/v2/scrape", { url: urls[0] }, 200],
  ["a v1 scrape", "/v1/scrape", { url: urls[0] }, 200],
  ["a map", "/v2/map", { url: site.url("/hush/") }, 200],
  ["a scrape that fails", "/v2/scrape", { url: site.url("/hush/loop") }, 500],
  ["a scrape that times out", "/v2/scrape", { url: site.url("/hush/hang"), timeout: 300 }, 408],
])("has erased %s when it answers, through two gateways under one key", async (_, route, body, expected) => {
  const send = (api) => api.post(route, { ...body, ...ZERO }, { "x-idempotency-key": "hush" });
  const answers = await Promise.all([one, two].map(send));
  expect(answers.map((answer) => answer.status)).toEqual([expected, expected]);
  expect(await traces()).toEqual([]);
});

async function startHangingScrape(gatewayUrl, options, signal) {
  const before = site.hits("/hush/hang");
  const body = JSON.stringify({ url: site.url("/hush/hang"), ...ZERO, ...options });
  fetch(`${gatewayUrl}/v2/scrape`, { method: "POST", body, signal }).catch(() => {});
  await until("the fetch", () => site.hits("/hush/hang") > before);
  const [job] = await sql("select id from jobs");
  return job;
}

it("erases a scrape whose caller hangs up", async () => {
  const caller = new AbortController();
  await startHangingScrape(second.url, {}, caller.signal);
  expect(await traces()).toEqual(expect.arrayContaining(["jobs", "pages"]));
  caller.abort();
  await untilErased();
});

it("erases a scrape whose gateway died", LONG_TIMEOUT, async () => {
  const gateway = await cluster.spawn("gateway");
  const [, url] = await gateway.waitForOutput(/"url":"([^"]+)"/);
  const job = await startHangingScrape(url, { timeout: 200_000 });
  await gateway.kill("SIGKILL");
  await sql("update jobs set deadline_at = now() - interval '1 minute'");
  await untilEnded(job);
  await sql("update jobs set ended_at = now() - interval '1 minute'");
  await passGrace(job);
  await untilErased();
  expect(await has(job, "true")).toBe(false);
});

it.each([
  ["status paging", (job) => two.job(job.path).documents()],
  ["Reader's paging", (job) => two.get(`/v1/jobs/${job.id}`)],
  ["an export", (job) => fetch(`${second.url}/v1/jobs/${job.id}/export`).then((answer) => answer.text())],
  ["a watcher", (job) => once(new WebSocket(second.url.replace("http", "ws") + job.path), "close")],
  ["Reader's stream", (job) => two.get(`/v1/jobs/${job.id}/stream`)],
])("erases a crawl when its grace period is over, once %s has served its last result", async (_, read) => {
  const request = { url: site.url("/hush/"), ...ZERO, scrapeOptions: { zeroDataRetention: false } };
  const job = two.job(`/v2/crawl/${(await one.post("/v2/crawl", request, { "x-idempotency-key": "k" })).body.id}`);
  await untilEnded(job);
  for (const peek of [`${job.path}?limit=1`, `${job.path}?skip=99`, `/v1/jobs/${job.id}?limit=1`]) await two.get(peek);
  await fetch(second.url + job.path, { method: "HEAD" });
  expect(await isMarkedForErasure(job)).toBe(false);

  await read(job);
  await until("the mark for erasure", () => isMarkedForErasure(job));
  expect((await job.result()).documents).toHaveLength(3);
  await passGrace(job);
  await untilErased();
  expect((await one.get(job.path)).status).toBe(404);
});

it("keeps a batch that has gained unread pages since it was marked for erasure", async () => {
  const job = await one.startBatch([urls[0]], ZERO);
  await job.result();
  await two.post("/v2/batch/scrape", { urls: [urls[1]], appendToId: job.id });
  await untilEnded(job);
  await sql(`update jobs set handed_over_at = handed_over_at - interval '2 hours' where id = '${job.id}'`);
  await upkeepRound();
  expect(await job.documents()).toHaveLength(2);
  await passGrace(job);
  await untilErased();
});

it("erases a batch whose page webhooks were delivered, and never before", async (test) => {
  let answer = 503;
  const receiver = await startReceiver(() => answer);
  test.onTestFinished(receiver.close);
  const start = () => one.startBatch(urls, { ...ZERO, webhook: receiver.url() });
  const [read, unread] = [await start(), await start()];
  await read.result();
  await passGrace(read);
  await upkeepRound();
  expect([await has(read, "true"), await isMarkedForErasure(unread)]).toEqual([true, false]);

  answer = 200;
  await passGrace(unread);
  await untilErased();
});

it("still counts the credits of what it has erased", async () => {
  const used = async () => Number((await sql("select coalesce(sum(credits), 0) as used from credit_usage"))[0].used);
  const before = await used();
  await two.scrape(urls[0], ZERO);
  expect([(await used()) - before, await traces()]).toEqual([1, []]);
});

it("gives a scrape's screenshots and PDFs as data: URLs", LONG_TIMEOUT, async () => {
  await cluster.startWorker("renderer");
  const document = await two.scrape(urls[0], { ...ZERO, formats: ["screenshot"], actions: [{ type: "pdf" }] });
  expect(document.screenshot).toMatch(/^data:image\/png;base64,iVBOR/);
  expect(document.actions.pdfs[0]).toMatch(/^data:application\/pdf;base64,JVBER/);
  expect(await traces()).toEqual([]);
});

it("refuses to add to a batch that retains its pages, and leaves that batch alone", async () => {
  const job = await one.startBatch([urls[0]]);
  await job.result();
  const { status, body } = await two.post("/v2/batch/scrape", { urls, appendToId: job.id, ...ZERO });
  expect([status, body.error]).toEqual([409, expect.stringContaining("zeroDataRetention")]);
  expect(await isMarkedForErasure(job)).toBe(false);
});

it("logs neither the site nor its pages", LONG_TIMEOUT, async (test) => {
  const own = await ownCluster(test, SETTINGS, { workers: [] });
  const [gateway, fetcher] = await Promise.all([own.spawn("gateway"), own.spawn("fetcher")]);
  const api = createApi((await gateway.waitForOutput(/"url":"([^"]+)"/))[1]);
  const broken = await startSite({ "/sitemap.xml": redirect("/sitemap.xml"), "/hush/": page("hush text") });
  await api.crawl(broken.url("/hush/"), ZERO);
  await api.post("/v2/scrape", { url: site.url("/hush/loop"), ...ZERO });
  await fetcher.waitForOutput(/sitemap skipped/);
  await gateway.waitForOutput(/too_many_redirects/);
  expect(gateway.output() + fetcher.output()).not.toMatch(new RegExp(`hush|${site.host}|${broken.host}`));
});
