import { hash } from "node:crypto";
import { afterAll, describe, expect, it } from "vitest";
import { BUCKET_SETTINGS, startBucket } from "../support/bucket.ts";
import { queryBucket } from "../support/duckdb.ts";
import { startReceiver } from "../support/receiver.ts";
import { query } from "../support/services.ts";
import { gate, hang, inTurn, numbered, refusingUrl, startSite, status } from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";
import { until } from "../support/wait.ts";
import { article, destinationOf, expectTrueManifest, holdNext, startWith, waitForStatus } from "./support.ts";

const bucket = await startBucket();
const { api, databaseUrl } = await sharedCluster({
  ...BUCKET_SETTINGS,
  LONGLINE_FETCH_ATTEMPTS: "1",
  LONGLINE_CIRCUIT_FAILURES: "0",
  LONGLINE_DESTINATION_PART_MEGABYTES: "0.01",
  LONGLINE_DESTINATION_PART_SECONDS: "0.3",
});
afterAll(bucket.close);

const toJsonl = (prefix: string) => ({ destination: bucket.destination(prefix, "jsonl") });
const writesTo = (prefix: string) =>
  bucket.requests.filter(
    ({ key, method }) => key.startsWith(`${prefix}/`) && !key.includes("_check") && method !== "HEAD",
  );

describe.concurrent("a job with a destination", () => {
  it.for(["parquet", "jsonl"] as const)("gives DuckDB one table of %s", async (format) => {
    const title = `Zoë's "quay" 🐟`;
    const site = await startSite({
      "/good": article(title, 6, '<a href="/next">Next</a>'),
      "/missing": status(404),
      "*": ({ path }) => article(path),
    });
    const [good, dead] = [site.url("/good"), await refusingUrl()];
    const urls = [
      { url: good, customId: "007", metadata: { shop: { id: 1 } } },
      { url: good, customId: 8, metadata: { shop: "two", more: [true] } },
      { url: dead, customId: "dead" },
      site.url("/missing"),
      ...numbered(8).map(site.url),
    ];
    const job = await startWith(api, urls, {
      formats: ["markdown", "links"],
      destination: bucket.destination(format, format),
    });
    expect((await waitForStatus(job, "done")).parts).toBeGreaterThan(1);
    const ask = (sql: string) => queryBucket(bucket, format, format, sql);

    const [document] = (await job.documents()).filter(({ metadata }) => metadata.customId === "007");
    const { markdown = "", metadata } = document ?? expect.unreachable();
    const columns = `url, custom_id, custom, outcome, status_code::int as status_code, title, markdown, content_hash,
      epoch_ms(fetched_at)::double as fetched_ms, links, error_code, error, job_id::text as job_id`;
    const [first, second, failed, missing] = await ask(
      `select ${columns} from pages where url not like '%/p/%' order by custom_id`,
    );
    expect(first).toEqual({
      ...{ url: good, custom_id: "007", custom: '{"shop":{"id":1}}', outcome: "ok", status_code: 200, title, markdown },
      ...{ content_hash: hash("sha256", markdown), fetched_ms: Date.parse(String(metadata.fetchedAt)) },
      ...{ links: [site.url("/next")], error_code: null, error: null, job_id: job.id },
    });
    expect(second).toEqual({ ...first, custom_id: "8", custom: '{"shop":"two","more":[true]}' });
    expect(failed).toMatchObject({ url: dead, outcome: "failed", error_code: "connection_failed", status_code: null });
    expect(failed).toMatchObject({ error: expect.stringContaining("refused"), markdown: null, links: null });
    expect(missing).toMatchObject({ custom_id: null, outcome: "httpError", status_code: 404 });
    expect(await ask("select count(*)::int as count from pages")).toEqual([{ count: 12 }]);

    const types = Object.fromEntries((await ask("describe pages")).map((row) => [row.column_name, row.column_type]));
    expect(Object.keys(types)).toEqual(Object.keys(bucket.manifest(format)?.columns as object));
    expect(types).toMatchObject({
      custom_id: "VARCHAR",
      links: "VARCHAR[]",
      fetched_at: expect.stringMatching(/^TIMESTAMP/),
    });
    if (format === "parquet")
      expect(types).toMatchObject({ status_code: "INTEGER", raw_html: "VARCHAR", images: "VARCHAR[]" });
  });

  it("writes parts while it runs, and the manifest only at its end", async () => {
    const { hold, release } = gate();
    const site = await startSite({ "/last": hold(article("Last")), "*": ({ path }) => article(path) });
    const job = await startWith(api, [...numbered(9), "/last"].map(site.url), {
      ...toJsonl("running"),
      name: "Week 1",
      metadata: { a: 1 },
    });
    await until("all but the last page to be written", async () => (await destinationOf(job)).rows === 9);
    expect([(await destinationOf(job)).status, bucket.manifest("running")]).toEqual(["writing", undefined]);

    release();
    const done = await waitForStatus(job, "done");
    expect(expectTrueManifest(bucket, "running")).toHaveLength(10);
    expect(bucket.manifest("running")).toMatchObject({
      jobId: job.id,
      status: "completed",
      name: "Week 1",
      metadata: { a: 1 },
    });
    expect(writesTo("running").at(-1)?.key).toBe("running/_manifest.json");
    const [url, parts] = ["s3://lake/running", bucket.files("running").size - 1];
    expect(done).toEqual({ url, format: "jsonl", status: "done", parts, rows: 10, manifest: `${url}/_manifest.json` });
    expect((await api.get(`/v1/jobs/${job.id}`)).body.data).toMatchObject({ destination: done });
  });

  it("has its untried URLs written after a cancel, and replaced after a retry", async () => {
    let isMended = false;
    const site = await startSite((visit, response) =>
      isMended || visit.path === "/p/0" ? article(visit.path) : hang(visit, response),
    );
    const urls = numbered(30).flatMap((path) => ["a", "b"].map((customId) => ({ url: site.url(path), customId })));
    const job = await startWith(api, urls, toJsonl("cancelled"));
    await job.waitFor(({ completed }) => completed === 2);
    await job.cancel();
    await waitForStatus(job, "done");
    expect(expectTrueManifest(bucket, "cancelled")).toHaveLength(60);
    expect(bucket.manifest("cancelled")).toMatchObject({ status: "cancelled", outcomes: { ok: 2, untried: 58 } });
    expect(bucket.files("cancelled").size).toBeGreaterThan(3);

    isMended = true;
    const before = writesTo("cancelled").length;
    expect((await api.post(`/v1/jobs/${job.id}/retry`, { outcomes: ["untried"] })).status).toBe(200);
    await waitForStatus(job, "done");
    expect(expectTrueManifest(bucket, "cancelled")).toHaveLength(60);
    expect(bucket.manifest("cancelled")).toMatchObject({ status: "completed", outcomes: { ok: 60, untried: 0 } });
    const later = writesTo("cancelled").slice(before);
    expect(later[0]?.key).toBe("cancelled/_manifest.json");
    expect(later.map(({ method }) => method).join(" ")).toMatch(/^(DELETE )+(PUT ?)+$/);
  });

  it("has only the parts that a retry changed written again, and cut to size", async () => {
    const site = await startSite({ "/good": article("Good", 120), "*": inTurn(status(404), article("Found", 120)) });
    const job = await startWith(api, [site.url("/good")], toJsonl("retried"));
    await waitForStatus(job, "done");
    await startWith(api, numbered(4).map(site.url), { appendToId: job.id });
    await waitForStatus(job, "done");
    expect(expectTrueManifest(bucket, "retried")).toHaveLength(5);

    await api.post(`/v1/jobs/${job.id}/retry`, { outcomes: ["httpError"] });
    await waitForStatus(job, "done");
    expect(expectTrueManifest(bucket, "retried").map(({ outcome }) => outcome)).toEqual(Array(5).fill("ok"));
    expect(bucket.manifest("retried")?.parts.map(({ rows }) => rows)).toEqual([1, 1, 1, 1, 1]);
    expect(writesTo("retried").filter(({ key }) => key.includes("part-000000"))).toHaveLength(1);
  });

  it("has its keys erased once nothing can reopen it", async () => {
    const site = await startSite({ "/": article("Home") });
    const job = await api.startCrawl(site.url(), toJsonl("crawl"));
    await waitForStatus(job, "done");
    expect(expectTrueManifest(bucket, "crawl")).toMatchObject([{ url: site.url(), title: "Home" }]);
    expect(await query(databaseUrl, `select keys from destinations where job_id = '${job.id}'`)).toEqual([
      { keys: null },
    ]);
  });
});

describe("the final event", () => {
  it("waits for the manifest and names it, for a job's webhook and for a subscription", async (test) => {
    const [site, own, standing] = [
      await startSite({ "/": article("Home") }),
      await startReceiver(),
      await startReceiver(),
    ];
    test.onTestFinished(async () => void (await Promise.all([own.close(), standing.close()])));
    await api.post("/v1/webhooks", { url: standing.url(), name: "all", events: ["job.completed"] });
    const { reached, release } = holdNext(bucket, "PUT", /_manifest/);
    const job = await startWith(api, [site.url()], { ...toJsonl("announced"), webhook: own.url() });
    await reached;
    await own.waitFor("page");
    expect(await job.status()).toMatchObject({ status: "completed", destination: { status: "writing" } });
    expect(
      await query(databaseUrl, `select from deliveries where job_id = '${job.id}' and event = 'completed'`),
    ).toEqual([]);

    release();
    const destination = await waitForStatus(job, "done");
    for (const receiver of [own, standing]) {
      const [event] = await receiver.waitFor("completed");
      expect(event?.body).toMatchObject({
        manifest: "s3://lake/announced/_manifest.json",
        destination,
        outcomes: { ok: 1 },
      });
    }
  });
});
