import { describe, expect, it, type TestContext } from "vitest";
import { BUCKET_SETTINGS, startBucket } from "../support/bucket.ts";
import { queryBucket } from "../support/duckdb.ts";
import { startReceiver } from "../support/receiver.ts";
import { query } from "../support/services.ts";
import { gate, hang, inTurn, numbered, page, startSite, status } from "../support/site.ts";
import { LONG_TIMEOUT, ownCluster } from "../support/suite.ts";
import { until } from "../support/wait.ts";
import { article, destinationOf, expectTrueManifest, holdNext, startWith, waitForStatus } from "./support.ts";

async function start(test: TestContext, settings: Record<string, string>, workers: ("fetcher" | "courier")[]) {
  const bucket = await startBucket();
  test.onTestFinished(bucket.close);
  const cluster = await ownCluster(test, { ...BUCKET_SETTINGS, ...settings }, { workers });
  return { bucket, cluster, api: cluster.api, destination: bucket.destination("p", "jsonl") };
}

describe(
  "a courier that is frozen in the middle of a request, which arrives after the job was retried",
  LONG_TIMEOUT,
  () => {
    it.for([
      ["PUT", "part-000000", "wakes"],
      ["PUT", "part-000001", "wakes"],
      ["PUT", "_manifest", "wakes"],
      ["PUT", "part-000001", "is killed"],
    ] as const)("leaves nothing wrong behind (%s %s, and it %s)", async ([method, name, fate], test) => {
      const { bucket, cluster, api, destination } = await start(test, { LONGLINE_LEASE_SECONDS: "2" }, ["fetcher"]);
      const site = await startSite({
        "/missing": inTurn(status(404), article("Found")),
        "/slow": inTurn(hang, article("Slow")),
      });
      const job = await startWith(api, ["/missing", "/slow"].map(site.url), { destination });
      await job.waitFor(({ completed }) => completed === 1 && site.hits("/slow") === 1);
      await job.cancel();

      const late = holdNext(bucket, method, new RegExp(name));
      const frozen = await cluster.spawn("courier");
      await late.reached;
      void frozen.kill("SIGSTOP");
      await cluster.startWorker("courier");
      await waitForStatus(job, "done");
      await api.post(`/v1/jobs/${job.id}/retry`, { outcomes: ["httpError", "untried"] });
      await waitForStatus(job, "done");
      const right = bucket.files("p");
      expect(expectTrueManifest(bucket, "p").map(({ outcome }) => outcome)).toEqual(["ok", "ok"]);

      late.release();
      await until("the late request to do its harm", () => bucket.requests.every(({ status }) => status !== null));
      expect(bucket.files("p")).not.toEqual(right);
      const before = bucket.requests.length;
      if (fate === "wakes") void frozen.kill("SIGCONT");
      else {
        await frozen.kill("SIGKILL");
        // Nobody reports the request, so it is made good when its signature has run out. That time is brought forward.
        const isWaiting =
          "select from destinations where lease is null and available_at > now() + interval '15 minutes'";
        await until(
          "a later look to be planned",
          async () => (await query(cluster.databaseUrl, isWaiting)).length === 1,
        );
        await query(
          cluster.databaseUrl,
          `update destinations set available_at = now(),
          open_requests = regexp_replace(open_requests::text, '"untilMs":\\d+', '"untilMs":0', 'g')::json`,
        );
      }
      const isRewritten = ({ method, key }: { method: string; key: string }) =>
        method === "PUT" && key.includes("_manifest");
      await until("the manifest to be written again", () => bucket.requests.slice(before).some(isRewritten));
      await waitForStatus(job, "done");
      expect(bucket.files("p")).toEqual(right);
    });
  },
);

describe("a job whose destination is down", LONG_TIMEOUT, () => {
  it("neither expires nor is erased until its files are written", async (test) => {
    const settings = { LONGLINE_RETENTION_HOURS: "0.0003", LONGLINE_ZERO_RETENTION_GRACE_SECONDS: "0.5" };
    const { bucket, cluster, api } = await start(test, settings, ["fetcher", "courier"]);
    const { hold, release } = gate();
    const site = await startSite({ "*": hold(article("A page")) });
    const destination = bucket.destination("{jobId}", "jsonl");
    const jobs = [
      await startWith(api, [site.url()], { destination }),
      await startWith(api, [site.url()], { destination, zeroDataRetention: true }),
    ];
    await bucket.down();
    release();
    for (const job of jobs) await job.result();

    const isGone = async ({ path }: { path: string }) => (await api.get(path)).status === 404;
    const later = await api.startBatch([site.url()]);
    await until("a later job without a destination to expire", () => isGone(later));
    for (const job of jobs) expect((await destinationOf(job)).status).toBe("failing");
    const metrics = (await api.get("/metrics")).text;
    expect(metrics).toContain('longline_open_destinations{status="failing"} 2');
    expect(metrics).toMatch(/^longline_destination_failing_seconds [1-9]/m);

    await bucket.up();
    for (const job of jobs) {
      await until("the job to be deleted", () => isGone(job));
      expect(expectTrueManifest(bucket, job.id)).toHaveLength(1);
    }
    expect(
      await query(cluster.databaseUrl, "select job_id from destinations union select job_id from destination_parts"),
    ).toEqual([]);
  });

  it("gets its final event when the destination has failed for too long", async (test) => {
    const { bucket, cluster, api, destination } = await start(test, { LONGLINE_DESTINATION_RETRY_HOURS: "0.0003" }, [
      "fetcher",
    ]);
    const [site, receiver] = [await startSite({ "*": article("A page") }), await startReceiver()];
    test.onTestFinished(receiver.close);
    await startWith(api, [site.url()], { destination, webhook: receiver.url() });
    await bucket.down();
    await cluster.startWorker("courier");

    const [event] = await receiver.waitFor("completed");
    expect(event?.body).toMatchObject({
      success: false,
      destination: { status: "abandoned", error: expect.stringMatching(/too long.*refused/) },
    });
    expect(await query(cluster.databaseUrl, "select keys from destinations")).toEqual([{ keys: null }]);
  });
});

describe("a destination", LONG_TIMEOUT, () => {
  it("gets a series' unchanged pages as rows, and the number that are gone", async (test) => {
    const { bucket, api } = await start(test, { LONGLINE_DESTINATION_PART_MEGABYTES: "0.002" }, ["fetcher", "courier"]);
    const paths = numbered(12);
    const site = await startSite({
      "/": ({ nth }) => page("Home", paths.slice(nth - 1)),
      ...Object.fromEntries(paths.map((path) => [path, article(path)])),
    });
    for (const run of ["first", "second"]) {
      await waitForStatus(
        await api.startCrawl(site.url(), { onlyChanged: "weekly", destination: bucket.destination(run, "jsonl") }),
        "done",
      );
    }
    const unchanged = expectTrueManifest(bucket, "second").filter(({ outcome }) => outcome === "unchanged");
    const hashes = new Map(bucket.rows("first").map(({ url, content_hash }) => [url, content_hash]));
    expect(unchanged).toHaveLength(11);
    for (const row of unchanged) {
      expect(row).toMatchObject({
        content_hash: hashes.get(row.url),
        fetched_at: expect.stringMatching(/Z$/),
        markdown: null,
      });
    }
    expect(bucket.manifest("second")).toMatchObject({ onlyChanged: "weekly", gone: 1 });
  });

  it("catches up with a previous release that reopens or deletes its job", async (test) => {
    const { bucket, cluster, api } = await start(test, {}, ["fetcher", "courier"]);
    const site = await startSite({ "*": article("A page") });
    const options = { destination: bucket.destination("{jobId}", "jsonl") };
    const [reopened, deleted] = [
      await startWith(api, [site.url()], options),
      await startWith(api, [site.url()], options),
    ];
    for (const job of [reopened, deleted]) await waitForStatus(job, "done");
    await until(
      "both to be at rest",
      async () =>
        (await query(cluster.databaseUrl, "select from destinations where available_at is null")).length === 2,
    );
    await query(
      cluster.databaseUrl,
      `update jobs set reopenings = 1, name = 'Reopened' where id = '${reopened.id}'; delete from jobs where id = '${deleted.id}'`,
    );

    await cluster.addWorker("courier");
    await until("a new manifest", () => bucket.manifest(reopened.id)?.name === "Reopened");
    const left = "select job_id from destinations union select job_id from destination_parts";
    await until("the deleted job's keys to go", async () => (await query(cluster.databaseUrl, left)).length === 1);
  });

  it("gets a part that DuckDB can read from a job with no rows", async (test) => {
    const { bucket, cluster, api } = await start(test, {}, []);
    const site = await startSite({});
    const formats = ["parquet", "jsonl"] as const;
    for (const format of formats) await api.startCrawl(site.url(), { destination: bucket.destination(format, format) });
    // As a crawl ends whose only page was skipped.
    await query(cluster.databaseUrl, "update jobs set status = 'completed', ended_at = now(), open_pages = 0");
    await cluster.startWorker("courier");

    for (const format of formats) {
      expect(await bucket.waitForManifest(format)).toMatchObject({ rows: 0, parts: [{ rows: 0 }] });
      expect(await queryBucket(bucket, format, format, "from pages")).toEqual([]);
    }
    expect(await queryBucket(bucket, "parquet", "parquet", "select url, fetched_at, links from pages")).toEqual([]);
  });

  it("keeps its keys through a change of LONGLINE_SECRET_KEY, and logs none", async (test) => {
    const [from, to] = ["a".repeat(32), "b".repeat(32)];
    const { bucket, cluster, api, destination } = await start(test, { LONGLINE_SECRET_KEY: from }, ["fetcher"]);
    // Large enough to wait in a temporary file.
    const site = await startSite({ "*": article("A page", 5_000) });
    const job = await startWith(api, [site.url()], { destination });
    await cluster.addGateway({ LONGLINE_SECRET_KEY: to, LONGLINE_PREVIOUS_SECRET_KEY: from });
    bucket.misbehave({ status: 403, message: `No ${destination.accessKeyId} with ${destination.secretAccessKey}` });
    const courier = await cluster.spawn("courier", { LONGLINE_SECRET_KEY: to });
    await courier.waitForOutput(/No \[key\] with \[key\].*destination is failing/);
    bucket.misbehave();
    await waitForStatus(job, "done");
    expect(String(expectTrueManifest(bucket, "p")[0]?.markdown).length).toBeGreaterThan(500_000);
  });
});
