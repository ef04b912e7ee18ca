import { hash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { migrateDatabase } from "@longline/pipeline";
import pg from "pg";
import { expect, it } from "vitest";
import { startReceiver } from "../support/receiver.ts";
import { createServices, query } from "../support/services.ts";
import { anyPage, startSite } from "../support/site.ts";
import { ownCluster } from "../support/suite.ts";
import { until } from "../support/wait.ts";

const MIGRATIONS = new URL("../../packages/store/migrations/", import.meta.url);

/** Rebuilds a database as the release that wrote these rows had it. */
async function restore(databaseUrl, tables) {
  const client = new pg.Client(databaseUrl);
  await client.connect();
  const applied = readdirSync(MIGRATIONS)
    .filter((name) => name.endsWith(".sql"))
    .sort()
    .slice(0, tables.longline_migrations.length);
  for (const name of applied) await client.query(readFileSync(new URL(name, MIGRATIONS), "utf8"));
  await client.query(
    "create table longline_migrations (version integer primary key, applied_at timestamptz not null default now())",
  );
  await client.query("delete from teams");
  for (const [table, rows] of Object.entries(tables)) {
    await client.query(`insert into ${table} select * from json_populate_recordset(null::${table}, $1)`, [
      JSON.stringify(rows),
    ]);
  }
  await client.query("select setval('deliveries_sequence_seq', max(sequence)) from deliveries");
  await client.end();
}

it("opens what the release before models and monitors stored, and finishes its work", async (test) => {
  const [site, receiver, services] = await Promise.all([startSite(anyPage), startReceiver(), createServices()]);
  test.onTestFinished(() => Promise.all([site.close(), receiver.close()]));
  const stored = JSON.parse(readFileSync(new URL("fixtures/before-tasks.json", import.meta.url), "utf8"));
  // The waiting job's site and receiver are long gone, so these two stand in for them.
  const waitingPage = stored.tables.pages.find((page) => page.job_id === stored.waiting);
  Object.assign(waitingPage, { url: site.url("/waiting"), domain: site.host });
  stored.tables.lanes[0].domain = site.host;
  stored.tables.hooks[0].url = receiver.url();
  await restore(services.databaseUrl, stored.tables);

  const forEver = {
    LONGLINE_RETENTION_HOURS: "876000",
    LONGLINE_CACHE_HOURS: "876000",
    LONGLINE_WEBHOOK_RETRY_HOURS: "8760",
  };
  const settings = {
    LONGLINE_SECRET_KEY: "the secret key of the stored fixture",
    LONGLINE_WEBHOOK_ALLOW_NETWORKS: "127.0.0.0/8",
  };
  const { api } = await ownCluster(test, { ...forEver, ...settings }, { services });

  const done = await api.job(`/v2/batch/scrape/${stored.done}`).result();
  expect(done.paths).toEqual(["/done", "/gone"]);
  expect(done.documents.map(({ markdown }) => markdown).join()).toContain("This is the page called /done.");
  expect((await api.get(`/v1/jobs/${stored.done}`)).body.data).toMatchObject({
    outcomes: { ok: 1, httpError: 1, failed: 0, untried: 0 },
    results: expect.arrayContaining([expect.objectContaining({ url: `${stored.site}/gone`, outcome: "httpError" })]),
  });
  const cached = await api.scrape(`${stored.site}/done`, { maxAge: Number.MAX_SAFE_INTEGER });
  expect(cached.metadata).toMatchObject({ cacheState: "hit", contentHash: hash("sha256", cached.markdown) });

  expect((await api.job(`/v2/batch/scrape/${stored.waiting}`).result()).paths).toEqual(["/waiting"]);
  expect(site.visits[0].headers.cookie).toBe("kept=1");
  await receiver.waitFor("completed");
  expect(receiver.accepted().map(({ body }) => body.type)).toEqual(
    ["started", "page", "completed"].map((event) => `batch_scrape.${event}`),
  );
  const { periods } = (await api.get("/v2/team/credit-usage/historical")).body;
  expect(periods.reduce((sum, { creditsUsed }) => sum + creditsUsed, 0)).toBe(3);
});

it.for([
  ["jobs", "pages"],
  ["results", "jobs"],
])("migrates beside a transaction that reads %s and then %s, and aborts neither", async ([first, second], test) => {
  const { databaseUrl, close } = await createServices();
  const running = new pg.Client(databaseUrl);
  test.onTestFinished(() => running.end().then(close));
  await restore(
    databaseUrl,
    JSON.parse(readFileSync(new URL("fixtures/before-tasks.json", import.meta.url), "utf8")).tables,
  );
  await running.connect();
  await running.query(`begin; select from ${first}`);

  const migrating = migrateDatabase(databaseUrl);
  const waiting = "select from pg_stat_activity where datname = current_database() and wait_event = 'relation'";
  await until("the migration to wait", async () => (await query(databaseUrl, waiting)).length > 0);
  await running.query(`select from ${second}; commit`);
  await migrating;
  expect(await query(databaseUrl, "select count(*)::int from entries")).toEqual([{ count: 0 }]);
});
