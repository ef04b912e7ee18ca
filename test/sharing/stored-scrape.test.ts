import { randomUUID } from "node:crypto";
import { expect, it } from "vitest";
import { query } from "../support/services.ts";
import { anyPage, refusingUrl, startSite } from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";
import { until } from "../support/wait.ts";

const cluster = await sharedCluster();
const [one, two] = [cluster.api, (await cluster.addGateway()).api];
const site = await startSite(anyPage);
const sql = (text) => query(cluster.databaseUrl, text);
const scrapeId = async (path, options) => (await one.scrape(site.url(path), options)).metadata.scrapeId;
const statusOf = async (id) => (await two.get(`/v2/scrape/${id}`)).status;

it.each(["/v2", "/v1"])("returns a scrape's document on %s through another gateway, with no fetch", async (prefix) => {
  for (const _ of ["fetched", "from the cache"]) {
    const document = await one.scrape(site.url(prefix), { formats: ["markdown", "links"] });
    const { body } = await two.get(`${prefix}/scrape/${document.metadata.scrapeId}`);
    expect(body).toEqual({ success: true, data: document });
  }
  expect(site.hits(prefix)).toBe(1);
});

it("gives a failed scrape's error again", async () => {
  const failed = await one.post("/v2/scrape", { url: await refusingUrl() });
  const [{ id }] = await sql("select id from jobs order by created_at desc limit 1");
  const again = await two.get(`/v2/scrape/${id}`);
  expect(failed.body.code).toBe("SCRAPE_SITE_ERROR");
  expect([again.status, again.body]).toEqual([failed.status, failed.body]);
});

it("answers 404 for a malformed or unknown id, a batch and an erased scrape", async () => {
  const batch = await one.startBatch([site.url("/batch")]);
  const ids = ["1", randomUUID(), batch.id, await scrapeId("/erased", { zeroDataRetention: true })];
  expect(await Promise.all(ids.map(statusOf))).toEqual([404, 404, 404, 404]);
});

it("answers 404 for another team's scrape", async () => {
  const id = await scrapeId("/theirs");
  const [team] = await sql(`insert into teams (id, name) values ('${randomUUID()}', 'others') returning id`);
  await sql(`update jobs set team_id = '${team.id}' where id = '${id}'`);
  expect(await statusOf(id)).toBe(404);
});

it("answers 404 once the scrape has expired", async () => {
  const id = await scrapeId("/old");
  expect(await statusOf(id)).toBe(200);
  await sql(`update jobs set ended_at = now() - interval '25 hours' where id = '${id}'`);
  await until("its expiry", async () => (await statusOf(id)) === 404);
});
