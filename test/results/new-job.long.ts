import { setTimeout as sleep } from "node:timers/promises";
import { expect, it } from "vitest";
import { query } from "../support/services.ts";
import { anyPage, startSite, status } from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";
import { retry, rowsOf } from "./support.ts";

const { api, databaseUrl } = await sharedCluster();

const TABLES = ["pages", "entries", "results"];
const URLS = 4_000;
/** An idle connection reports what it has read within ten seconds. */
const REPORTED_WITHIN_MS = 11_000;

const entriesOn = (site, count, paths) =>
  Array.from({ length: count }, (_, customId) => ({ url: site.url(`/${customId % paths}`), customId }));

/** Postgres then takes any later job for as small as these. */
async function analyseSmallJobs() {
  const site = await startSite(anyPage);
  for (const table of TABLES) await query(databaseUrl, `alter table ${table} set (autovacuum_enabled = off)`);
  await Promise.all(Array.from({ length: 60 }, async () => (await api.startBatch(entriesOn(site, 30, 3))).result()));
  await query(databaseUrl, "analyze");
}

it("reads few entries for each id of a batch that is newer than Postgres's statistics", async () => {
  await analyseSmallJobs();
  const urls = entriesOn(await startSite(status(404)), URLS, URLS / 2);
  const job = await api.startBatch(urls, { onlyChanged: "new", renderJs: false });
  const end = () => job.waitFor(({ status }) => status === "completed", 120_000);
  await end();
  expect((await api.post("/v2/batch/scrape", { urls, appendToId: job.id })).status).toBe(200);
  expect((await retry(api, job.id, ["httpError"])).body.data.retrying).toBe(URLS);
  await end();

  const silent = await startSite(() => new Promise(() => {}));
  const cancelled = await api.startBatch(entriesOn(silent, URLS, URLS / 2));
  await cancelled.cancel();
  expect(await rowsOf(api, cancelled.id, "?outcome=untried&search=http")).toHaveLength(URLS);

  await sleep(REPORTED_WITHIN_MS);
  const [{ rows }] = await query(
    databaseUrl,
    `select seq_tup_read + (select sum(idx_tup_read) from pg_stat_user_indexes where relid = tables.relid) as rows
      from pg_stat_user_tables as tables where relname = 'entries'`,
  );
  expect(rows / URLS).toBeGreaterThan(1);
  expect(rows / URLS).toBeLessThan(100);
});
