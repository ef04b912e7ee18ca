import { Firecrawl } from "@mendable/firecrawl-js";
import { describe, expect, it } from "vitest";
import { API_KEY, tablesHolding } from "../models/support.ts";
import { anyPage, gate, startSite } from "../support/site.ts";
import { query, withRedis } from "../support/stores.ts";
import { sharedCluster } from "../support/suite.ts";
import { until } from "../support/wait.ts";
import { finished, RARELY, watch } from "./support.ts";

const cluster = await sharedCluster(
  {
    LONGLINE_API_KEY: API_KEY,
    LONGLINE_MONITOR_MIN_INTERVAL_SECONDS: "1",
    LONGLINE_WEBHOOK_ALLOW_NETWORKS: "127.0.0.0/8",
  },
  { workers: ["fetcher", "courier", "courier", "courier"] },
);
const { api } = cluster;
const client = new Firecrawl({ apiUrl: cluster.url, apiKey: API_KEY });
const site = await startSite(anyPage);
const targetsAt = (path, on = site) => [{ type: "scrape", urls: [on.url(path)] }];
const sql = (text) => query(cluster.databaseUrl, text);
// An idle courier tidies up once a minute, and a new one does so at once.
const tidyUp = () => cluster.startWorker("courier");
const checksOf = (id, count, status = "completed") =>
  until(`${count} ${status} checks`, async () => {
    const checks = (await client.listMonitorChecks(id)).filter((check) => check.status === status);
    return checks.length >= count && checks;
  });

describe.concurrent("a schedule", () => {
  it("fires once for each time, with three couriers and an emptied Redis, until it is paused", async () => {
    const { id } = await watch(client, targetsAt("/often"), { schedule: { cron: "* * * * * *" } });
    await checksOf(id, 1);
    await withRedis(cluster.redisUrl, (redis) => redis.flushall());
    await checksOf(id, 3);
    expect(await client.updateMonitor(id, { status: "paused" })).toMatchObject({ status: "paused", nextRunAt: null });
    await until("the last check to end", async () => (await client.getMonitor(id)).currentCheckId === null);

    const checks = await client.listMonitorChecks(id, { limit: 100 });
    expect(new Set(checks.map(({ scheduledFor }) => scheduledFor)).size).toBe(checks.length);
    expect(new Set(checks.map(({ trigger }) => trigger))).toEqual(new Set(["scheduled"]));
    const ran = checks.filter(({ status }) => status === "completed");
    expect(ran.map(({ summary }) => summary.new)).toEqual([...Array(ran.length - 1).fill(0), 1]);
    expect((await client.updateMonitor(id, { status: "active", schedule: RARELY })).nextRunAt).toMatch(
      /-02-29T07:07:00/,
    );
  });

  it("makes one check of all the times that were missed", async () => {
    const { id } = await watch(client, targetsAt("/missed"));
    await sql(`update monitors set next_run_at = now() - interval '9 years' where id = '${id}'`);
    await checksOf(id, 1);
    expect(await client.listMonitorChecks(id)).toHaveLength(1);
    expect(Date.parse((await client.getMonitor(id)).nextRunAt)).toBeGreaterThan(Date.now());
  });

  it("skips a time while a check still runs, and refuses a run by hand", async () => {
    const held = gate();
    const slow = await startSite(held.hold(anyPage));
    const { id } = await watch(client, targetsAt("/", slow));
    const running = await client.runMonitor(id);
    await expect(client.runMonitor(id)).rejects.toMatchObject({
      status: 409,
      message: expect.stringContaining(running.id),
    });
    await sql(`update monitors set next_run_at = now() where id = '${id}'`);
    await checksOf(id, 1, "skipped_overlap");
    held.release();
    expect((await finished(client, id, running.id)).status).toBe("completed");
  });

  it("keeps to its time zone, which a change of words leaves alone", async () => {
    const { id, schedule, nextRunAt } = await watch(client, targetsAt("/"), {
      schedule: { text: "daily at 9am", timezone: "Asia/Kolkata" },
    });
    expect([schedule, nextRunAt]).toEqual([
      { cron: "0 9 * * *", text: "daily at 9am", timezone: "Asia/Kolkata" },
      expect.stringContaining("T03:30:00"),
    ]);
    expect((await client.updateMonitor(id, { schedule: { text: "daily at 10:15" } })).nextRunAt).toContain("T04:45:00");
    await client.deleteMonitor(id);
  });
});

describe.concurrent("a monitor", () => {
  it("is read, listed and changed, and never shows or stores its secrets in the clear", async () => {
    const targets = [
      {
        type: "scrape",
        urls: [site.url("/private")],
        scrapeOptions: { formats: ["markdown"], headers: { Cookie: "hush-cookie" } },
      },
    ];
    const webhook = {
      url: site.url("/hook?token=hush-query"),
      headers: { "x-token": "hush-header" },
      events: ["monitor.page"],
    };
    const { id } = await client.createMonitor({ name: "<b>Mine</b>", schedule: RARELY, targets, webhook });
    const monitor = await client.getMonitor(id);
    expect(monitor).toMatchObject({
      ...{ name: "<b>Mine</b>", status: "active", retentionDays: 30, lastRunAt: null, goal: null },
      targets: [
        { id: expect.any(String), type: "scrape", urls: targets[0].urls, scrapeOptions: { formats: ["markdown"] } },
      ],
      webhook: { url: site.url("/hook"), events: ["monitor.page"] },
    });
    expect([JSON.stringify(monitor).includes("hush"), await tablesHolding(cluster.databaseUrl, "hush-")]).toEqual([
      false,
      [],
    ]);
    expect(await client.listMonitors()).toContainEqual(monitor);

    const changed = await client.updateMonitor(id, { name: "Renamed", webhook: null, retentionDays: 2 });
    expect(changed).toEqual({
      ...monitor,
      name: "Renamed",
      webhook: null,
      retentionDays: 2,
      updatedAt: expect.any(String),
    });
    await finished(client, id, (await client.runMonitor(id)).id);
    expect(site.visits.find(({ path }) => path === "/private").headers.cookie).toBe("hush-cookie");
  });

  it("is made once, and run once, under an idempotency key", async () => {
    const twice = async (path, body) => {
      const send = async () => (await api.post(path, body, { "x-idempotency-key": "once" })).body.data.id;
      return [await send(), await send()];
    };
    const [id, again] = await twice("/v2/monitor", { name: "Once", schedule: RARELY, targets: targetsAt("/once") });
    const [checkId, checkAgain] = await twice(`/v2/monitor/${id}/run`, {});
    expect([again, checkAgain]).toEqual([id, checkId]);
  });

  it("drops checks after its retention, and keeps its baselines", async () => {
    const monitor = await watch(client, targetsAt("/kept"), { retentionDays: 1 });
    const [old, recent] = [await monitor.check(), await monitor.check()];
    await sql(`update checks set created_at = now() - interval '25 hours' where id = '${old.id}'`);
    await tidyUp();
    await until("the old check to go", async () => (await client.listMonitorChecks(monitor.id)).length === 1);
    expect((await client.listMonitorChecks(monitor.id))[0].id).toBe(recent.id);
    expect(await sql(`select from check_pages where check_id = '${old.id}'`)).toEqual([]);
    expect((await monitor.check()).byPath).toEqual({ "/kept": "same" });
  });

  it("is deleted with its running check, its history and its baselines", async () => {
    const held = gate();
    const routes = { "/": anyPage };
    const monitor = await watch(client, targetsAt("/", await startSite(routes)));
    await monitor.check();
    routes["/"] = held.hold(anyPage);
    const running = await client.runMonitor(monitor.id);
    await held.reached;
    expect(await client.deleteMonitor(monitor.id)).toBe(true);
    await expect(client.getMonitor(monitor.id)).rejects.toMatchObject({ status: 404 });
    expect(await sql(`select from jobs where '${running.id}' in (id, parent_id) and ended_at is null`)).toEqual([]);

    const left = `select from monitors where id = '${monitor.id}' union all select from checks where monitor_id = '${monitor.id}'
      union all select from baselines where monitor_id = '${monitor.id}'`;
    await tidyUp();
    await until("its rows to go", async () => (await sql(left)).length === 0);
  });

  it("keeps a goal that no model can judge, and says so", async () => {
    const monitor = await client.createMonitor({
      name: "Goal",
      schedule: RARELY,
      targets: targetsAt("/"),
      goal: "Prices",
    });
    expect(monitor).toMatchObject({
      goal: "Prices",
      judgeEnabled: false,
      warning: expect.stringContaining("LONGLINE_LLM_PROVIDER"),
    });
  });

  const valid = { name: "A", schedule: RARELY, targets: targetsAt("/") };
  it.each([
    ["name", { name: " " }],
    ["schedule", { schedule: { timezone: "UTC" } }],
    ["schedule.cron", { schedule: { cron: "61 * * * *" } }],
    ["schedule.text", { schedule: { text: "now and then" } }],
    ["schedule.timezone", { schedule: { ...RARELY, timezone: "Mars/Olympus" } }],
    ["targets", { targets: [] }],
    ["targets.0.urls", { targets: [{ type: "scrape" }] }],
    ["targets.0.urls.1", { targets: [{ type: "scrape", urls: [site.url(), "ftp://a.test"] }] }],
    [
      "targets.0.scrapeOptions.llmApiKey",
      { targets: [{ type: "crawl", url: site.url(), scrapeOptions: { llmApiKey: "sk-1" } }] },
    ],
    ["targets.1.id", { targets: ["/a", "/b"].map((path) => ({ ...targetsAt(path)[0], id: "twin" })) }],
    ["webhook.events.0", { webhook: { url: site.url(), events: ["started"] } }],
    ["retentionDays", { retentionDays: 0 }],
  ])("is refused for its %s", async (name, fields) => {
    const { status, body } = await api.post("/v2/monitor", { ...valid, ...fields });
    expect([status, body.details[0].path.join(".")]).toEqual([400, name]);
  });
});

describe.concurrent("with no model and no search provider", () => {
  const [url, json] = [site.url("/unset"), { type: "json", prompt: "The price" }];
  const monitor = (fields) => ({ name: "A", schedule: RARELY, targets: targetsAt("/unset"), ...fields });

  it.each([
    ["/v2/scrape", { url, formats: [json] }, "LONGLINE_LLM_PROVIDER"],
    ["/v1/scrape", { url, formats: ["summary"] }, "LONGLINE_LLM_PROVIDER"],
    ["/v2/batch/scrape", { urls: [url], formats: [{ type: "highlights", query: "a" }] }, "LONGLINE_LLM_PROVIDER"],
    [
      "/v2/crawl",
      { url, scrapeOptions: { formats: [{ type: "changeTracking", modes: ["json"], prompt: "a" }] } },
      "LONGLINE_LLM_PROVIDER",
    ],
    ["/v2/crawl", { url, prompt: "The blog" }, "LONGLINE_LLM_PROVIDER"],
    ["/v2/crawl/params-preview", { url, prompt: "The blog" }, "LONGLINE_LLM_PROVIDER"],
    ["/v2/extract", { urls: [url], prompt: "The price" }, "LONGLINE_LLM_PROVIDER"],
    ["/v1/read", { url, extract: { prompt: "The price" } }, "LONGLINE_LLM_PROVIDER"],
    ["/v2/search", { query: "a", answer: true }, "LONGLINE_LLM_PROVIDER"],
    ["/v2/monitor", monitor({ goal: "Prices", judgeEnabled: true }), "LONGLINE_LLM_PROVIDER"],
    [
      "/v2/monitor",
      monitor({ targets: [{ type: "crawl", url, scrapeOptions: { formats: [json] } }] }),
      "LONGLINE_LLM_PROVIDER",
    ],
    ["/v2/search", { query: "a" }, "LONGLINE_SEARXNG_URL"],
    ["/v2/extract", { prompt: "a", baseUrl: url, llmModel: "m" }, "LONGLINE_SEARXNG_URL"],
    ["/v2/monitor", monitor({ targets: [{ type: "search", queries: ["a"] }] }), "LONGLINE_SEARXNG_URL"],
  ])("%s answers 501, naming the setting (case %#)", async (path, body, setting) => {
    const answer = await api.post(path, body);
    expect([answer.status, answer.text, site.hits("/unset")]).toEqual([501, expect.stringContaining(setting), 0]);
  });
});
