import { mkdtemp, readdir, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { createApi } from "../support/api.ts";
import { BUCKET_KEYS, startBucket } from "../support/bucket.ts";
import { queryFolder } from "../support/duckdb.ts";
import { query } from "../support/services.ts";
import { refusingUrl, startSite } from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";
import { createTeam } from "../support/teams.ts";
import { article, expectTrueManifest, startWith, waitForStatus } from "./support.ts";

const FIRST_TEAM = "00000000-0000-4000-8000-000000000001";
const folder = await mkdtemp(join(tmpdir(), "longline-folder-"));
// `internal` is on an address that callers may not reach.
const [bucket, odd, internal] = [await startBucket(), await startBucket(), await startBucket({ host: "127.0.0.1" })];
const closed = new URL(await refusingUrl());
const cluster = await sharedCluster({
  LONGLINE_API_KEY: "operator",
  LONGLINE_WEBHOOK_ALLOW_NETWORKS: [bucket.host, odd.host, closed.hostname].join(),
  LONGLINE_DESTINATIONS: JSON.stringify({
    disk: { url: `file://${folder}`, teams: [FIRST_TEAM] },
    unmounted: { url: `file://${folder}/missing`, teams: [FIRST_TEAM] },
    lake: internal.destination("shared", "jsonl"),
  }),
});
const { api, databaseUrl } = cluster;
afterAll(() => Promise.all([bucket.close(), odd.close(), internal.close(), rm(folder, { recursive: true })]));

const site = await startSite({ "*": article("A page") });
const urls = [site.url()];
const submit = (destination: unknown, headers = {}, as = api) =>
  as.post("/v2/batch/scrape", { urls, destination }, headers);
const countJobs = async () => (await query(databaseUrl, "select from jobs")).length;

describe("a destination that cannot be written", () => {
  it.each([
    [{ url: `file://${folder}` }, "url cannot be a folder"],
    [{ url: "/var/lib" }, "url must be like s3://bucket/prefix"],
    [{ url: "s3://lake/a/../../b" }, "url must not have an empty segment, . or .."],
    [{ url: "s3://id:hunter2@lake/a" }, "url must have a bucket's name"],
    [{ url: "s3://lake/{date}" }, "url may have braces only in {jobId}"],
    [{ format: "csv" }, "format must be parquet or jsonl"],
    [{ region: "hunter2.example/" }, "region must be a name such as eu-west-1"],
    [{ endpoint: `http://id:hunter2@${bucket.host}` }, "endpoint must be a URL that starts with http"],
    [{ accessKeyId: null, secretAccessKey: "" }, "accessKeyId is required; secretAccessKey is required"],
    [{ secretAccessKey: "hunter2\n" }, "secretAccessKey must be printable ASCII"],
    [{ accessKeyId: "hunter2" }, "403 InvalidAccessKeyId: The request failed. Check accessKeyId."],
    [{ url: "s3://pond/a" }, "404 NoSuchBucket"],
    [{ endpoint: closed.origin }, `Could not reach ${closed.host}: it refused the connection.`],
  ])("is refused with the cause, and without its keys: %o", async (change, cause) => {
    const { status, body, text } = await submit({ ...bucket.destination("a"), ...change });
    expect([status, body.error]).toEqual([400, expect.stringContaining(cause)]);
    expect(text).not.toContain("hunter2");
    expect([await countJobs(), bucket.objects.size]).toEqual([0, 0]);
  });

  it.each([internal.endpoint, `http://localhost:${internal.port}`])(
    "is never asked at %s, which the guard bars",
    async (endpoint) => {
      const { status, body } = await submit({ ...bucket.destination("a"), endpoint });
      expect([status, body.error]).toEqual([403, expect.stringContaining("LONGLINE_WEBHOOK_ALLOW_NETWORKS")]);
      expect(internal.requests).toEqual([]);
    },
  );

  it.each([
    [{ status: 307, headers: { location: `${internal.endpoint}/lake/a` } }, "Redirects are not followed."],
    [{ status: 301, headers: { "x-amz-bucket-region": "eu-west-1" } }, "Set region to eu-west-1."],
    [{ status: 200, headers: { "content-type": "text/html" } }, "it is not an S3 API"],
    [{ status: 403, message: `${BUCKET_KEYS.accessKeyId} has expired` }, ": [key] has expired."],
  ])("is refused when it answers %o", async (answer, cause) => {
    odd.misbehave(answer);
    expect((await submit(odd.destination("a"))).body.error).toContain(cause);
    expect(internal.requests).toEqual([]);
  });

  it("is refused when it is silent", async () => {
    odd.misbehave("hang");
    const impatient = await cluster.addGateway({ LONGLINE_DESTINATION_TIMEOUT_SECONDS: "0.2" });
    expect((await submit(odd.destination("a"), {}, impatient.api)).body.error).toMatch(/was silent|took too long/);
  });

  it("is refused on every route that starts a job", async () => {
    const destination = { ...bucket.destination("a"), url: "s3://pond" };
    for (const [path, body] of [
      ["/v1/batch/scrape", { urls }],
      ["/v2/crawl", { url: site.url() }],
      ["/v1/read", { urls }],
    ] as const) {
      expect(await api.post(path, { ...body, destination })).toMatchObject({
        status: 400,
        text: expect.stringContaining("NoSuchBucket"),
      });
    }
    expect(await countJobs()).toBe(0);
  });
});

describe.concurrent("a prefix", () => {
  it("belongs to one job, even after that has expired, and a repeated request gets that job", async () => {
    const destination = bucket.destination("taken", "jsonl");
    const keys = ["one", "two"].map((key) => ({ "idempotency-key": key }));
    const answers = await Promise.all(keys.map((key) => submit(destination, key)));
    expect(answers.map(({ status }) => status).sort()).toEqual([200, 409]);
    const first = answers.findIndex(({ status }) => status === 200);
    const { jobId } = await bucket.waitForManifest("taken");
    expect((await submit(destination, keys[first])).body).toMatchObject({ id: jobId });

    await query(databaseUrl, `delete from destinations where job_id = '${jobId}'`);
    const again = await submit({ ...destination, url: "s3://lake/taken/", format: "parquet" });
    expect([again.status, again.body.error]).toEqual([
      409,
      expect.stringMatching(/holds another job's _manifest.json.*\{jobId\}/),
    ]);
    expect(expectTrueManifest(bucket, "taken")).toHaveLength(1);
  });

  it("may have {jobId} and odd characters in it", async () => {
    const job = await startWith(api, urls, { destination: bucket.destination("ü a+b%20?#/{jobId}", "jsonl") });
    expect((await waitForStatus(job, "done")).url).toBe(`s3://lake/ü a+b%20?#/${job.id}`);
    expect(expectTrueManifest(bucket, `ü a+b%20?#/${job.id}`)).toHaveLength(1);
    expect(JSON.stringify(await query(databaseUrl, "select d::text, j::text from destinations d, jobs j"))).not.toMatch(
      new RegExp(Object.values(BUCKET_KEYS).join("|")),
    );
  });

  it("that the keys may not read is taken with a warning", async () => {
    odd.misbehave(({ method }) => (method === "HEAD" ? { status: 403 } : undefined));
    expect((await submit(odd.destination("blind"))).body.warning).toContain("could not check");
  });

  it("can be given to an upload, with the secret key in a header", async () => {
    const { secretAccessKey, ...destination } = bucket.destination("uploaded", "jsonl");
    const upload = async (options: object, headers: object) => {
      const path = `/v2/batch/scrape/urls?options=${encodeURIComponent(JSON.stringify(options))}`;
      const init = { method: "POST", headers: { "x-api-key": "operator", ...headers }, body: site.url() };
      return (await (await fetch(cluster.url + path, init)).json()) as { id: string; warning?: string };
    };
    const { id, warning } = await upload({ destination }, { "x-destination-secret-access-key": secretAccessKey });
    expect([(await bucket.waitForManifest("uploaded")).jobId, warning]).toEqual([id, undefined]);
    expect((await upload({ destination: bucket.destination("{jobId}") }, {})).warning).toContain(
      "x-destination-secret-access-key",
    );
  });
});

describe("the operator's destinations", () => {
  it("give each job a folder of its own, and need no place on the guard's list", async () => {
    const [onDisk, inLake] = [
      await startWith(api, urls, { destination: "disk" }),
      await startWith(api, urls, { destination: "lake" }),
    ];
    const { manifest } = await waitForStatus(onDisk, "done");
    const own = join(folder, onDisk.id);
    expect(manifest).toBe(`file://${own}/_manifest.json`);
    expect((await readdir(own)).sort()).toEqual(["_manifest.json", "part-000000.parquet"]);
    expect(JSON.parse(await readFile(join(own, "_manifest.json"), "utf8"))).toMatchObject({ rows: 1 });
    expect(await queryFolder(own, "parquet", "select url from pages")).toEqual([{ url: site.url() }]);
    await waitForStatus(inLake, "done");
    expect(expectTrueManifest(internal, `shared/${inLake.id}`)).toHaveLength(1);
    expect((await submit("unmounted")).body.error).toContain(`${folder}/missing does not exist`);
  });

  it("are offered only to their teams, and never with their keys", async () => {
    const stranger = createApi(cluster.url, (await createTeam(cluster)).key);
    expect((await stranger.get("/v1/destinations")).body).toEqual({
      success: true,
      data: [{ name: "lake", format: "jsonl" }],
    });
    const [barred, unknown] = [await submit("disk", {}, stranger), await submit("constructor", {}, stranger)];
    expect([barred.status, barred.text]).toEqual([400, unknown.text]);
    expect((await submit("disk/../other")).body.error).toContain("or the name of a destination");
  });
});
