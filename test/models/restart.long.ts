import { expect, it } from "vitest";
import { CALLER_KEY, SERVER_KEY } from "../support/models.ts";
import { anyPage, numbered, startSite } from "../support/site.ts";
import { query, withRedis } from "../support/stores.ts";
import { LONG_TIMEOUT } from "../support/suite.ts";
import { until } from "../support/wait.ts";
import { clusterWithModel, PRODUCT, product, readsProducts } from "./support.ts";

const { model, cluster, api, client } = await clusterWithModel(
  { LONGLINE_LEASE_SECONDS: "2", LONGLINE_LLM_CONCURRENCY: "3" },
  { workers: ["courier"] },
);

it.each(["SIGKILL", "SIGTERM"])(
  "a fetcher's %s and an emptied Redis lose no model call",
  LONG_TIMEOUT,
  async (signal) => {
    const site = await startSite(anyPage);
    model.reply({ hang: true });
    const first = await cluster.spawn("fetcher");
    const urls = numbered(10).map((path) => site.url(path));
    const job = await api.startBatch(urls, { formats: ["summary"], llmApiKey: CALLER_KEY });
    await until(
      "every page to be a draft",
      async () => (await query(cluster.databaseUrl, "select from tasks")).length === 10,
    );
    await until("the model to be asked", () => model.active() === 3);
    await first.kill(signal);
    await withRedis(cluster.redisUrl, (redis) => redis.flushall());

    model.reply((request) =>
      request.data.includes("/p/0") ? { status: 400, message: `Bad key ${CALLER_KEY}` } : readsProducts(request),
    );
    const second = await cluster.spawn("fetcher");
    const { documents } = await job.result();
    expect(documents.map(({ metadata }) => metadata.sourceURL).sort()).toEqual(urls.sort());
    expect(documents.filter(({ summary }) => summary)).toHaveLength(9);
    expect(site.visits).toHaveLength(10);
    await second.kill("SIGTERM");
    for (const key of [CALLER_KEY, SERVER_KEY])
      expect(first.output() + second.output() + JSON.stringify(documents)).not.toContain(key);
  },
);

it("a change is reported although its check's fetcher dies while a model reads it", LONG_TIMEOUT, async () => {
  const routes = { "/": product("Reel", 40) };
  const site = await startSite(routes);
  const first = await cluster.spawn("fetcher");
  const scrapeOptions = { formats: [{ type: "changeTracking", modes: ["json"], schema: PRODUCT }] };
  const targets = [{ type: "scrape", urls: [site.url()], scrapeOptions }];
  const monitor = await client.createMonitor({ name: "Reel", schedule: { cron: "0 0 29 2 *" }, targets });
  const ended = ({ id }) =>
    until("the check", () => client.getMonitorCheck(monitor.id, id).then((check) => check.finishedAt && check));
  await ended(await client.runMonitor(monitor.id));

  routes["/"] = product("Reel", 35);
  model.reply({ hang: true });
  const running = await client.runMonitor(monitor.id);
  await until("the model to be asked", () => model.active() === 1);
  await first.kill("SIGKILL");
  model.reply(readsProducts);
  const second = await cluster.spawn("fetcher");
  expect((await ended(running)).pages).toMatchObject([
    { status: "changed", diff: { json: { price: { previous: 40, current: 35 } } } },
  ]);
  await second.kill("SIGTERM");
});

it("a page whose reading keeps killing workers keeps its Markdown", LONG_TIMEOUT, async () => {
  const site = await startSite(anyPage);
  model.reply({ hang: true });
  const job = await api.startBatch([site.url()], { formats: ["summary"] });
  for (let deaths = 1; deaths <= 4; deaths++) {
    const fetcher = await cluster.spawn("fetcher");
    await until("the model to be asked", () => model.requests.length === deaths);
    await fetcher.kill("SIGKILL");
  }
  await cluster.spawn("fetcher");
  expect((await job.result()).documents).toMatchObject([
    { markdown: expect.any(String), formatErrors: [{ code: "worker_crashed" }] },
  ]);
});
