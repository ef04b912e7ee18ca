import { readdirSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { Longline } from "../../packages/client/src/index.ts";
import { type Env, longline, scratchDir } from "../setup/harness.ts";
import { BUCKET_KEYS, BUCKET_SETTINGS, startBucket } from "../support/bucket.ts";
import { queryBucket } from "../support/duckdb.ts";
import { gate, page, startSite, status } from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";
import { listOf } from "./support.ts";

const folder = await mkdtemp(join(tmpdir(), "longline-lake-"));
const bucket = await startBucket();
const LONGLINE_DESTINATIONS = JSON.stringify({ lake: { url: `file://${folder}` } });
const cluster = await sharedCluster({ ...BUCKET_SETTINGS, LONGLINE_DESTINATIONS });
afterAll(() => Promise.all([bucket.close(), rm(folder, { recursive: true, force: true })]));

const ENV = {
  LONGLINE_URL: cluster.url,
  AWS_ACCESS_KEY_ID: BUCKET_KEYS.accessKeyId,
  AWS_SECRET_ACCESS_KEY: BUCKET_KEYS.secretAccessKey,
  // Whatever the developer's own environment holds, no request goes to another service.
  ...{ AWS_ENDPOINT_URL_S3: bucket.endpoint, AWS_SESSION_TOKEN: "" },
};
const begin = (args: string[], env: Env = {}) => longline(args, { ...ENV, ...env });
const run = (...args: string[]) => begin(args).ended;

/** A page that is held back until the destination has been accepted and then broken. */
async function heldPage() {
  const held = gate();
  const site = await startSite({ "/a": held.hold(page("A")) });
  return { held, url: site.url("/a") };
}

describe("--destination", () => {
  it("prints only the manifest's place, once it is written, and still reports bad pages", async () => {
    const site = await startSite({ "/a": page("A"), "/b": status(404) });
    const list = listOf(["id,url", `a,${site.url("/a")}`, `b,${site.url("/b")}`]);
    const { code, stdout, stderr } = await run("batch", list, "--destination", "s3://lake/one");
    expect({ code, stdout }).toEqual({ code: 3, stdout: "s3://lake/one/_manifest.json\n" });
    expect(bucket.manifest("one")).toMatchObject({ rows: 2 });
    expect(stderr).toMatch(
      /\(id "b"\): The site answered with status 404.*Wrote 2 rows.*Scraped 1 page, and 1 failed/s,
    );
    expect(await queryBucket(bucket, "one", "parquet", "select custom_id, outcome from pages order by 1")).toEqual([
      { custom_id: "a", outcome: "ok" },
      { custom_id: "b", outcome: "httpError" },
    ]);
  });

  it("takes the operator's by name, and goes with --out", async () => {
    expect((await run("destinations", "list")).stdout).toMatch(/^lake +parquet$/m);
    const [site, out] = [await startSite({ "/": page("Home") }), scratchDir()];
    const { code, stdout } = await run("crawl", site.url(), "--destination", "lake", "--out", out);
    const [id] = readdirSync(folder);
    expect({ code, stdout }).toEqual({ code: 0, stdout: `file://${folder}/${id}/_manifest.json\n` });
    expect(readdirSync(out)).toHaveLength(1);
  });

  it("starts nothing with a key that is refused, and does not show the secret", async () => {
    const site = await startSite({ "/": page("Home") });
    const ended = await begin(["crawl", site.url(), "--destination", "s3://lake/no"], { AWS_ACCESS_KEY_ID: "old" })
      .ended;
    expect(ended).toEqual({ code: 2, stdout: "", stderr: expect.stringContaining("InvalidAccessKeyId") });
    expect(ended.stderr).not.toContain(BUCKET_KEYS.secretAccessKey);
    expect(site.visits).toEqual([]);
  });

  it("shows a destination that fails, exits with 1 if it is given up, and goes on with new keys", async () => {
    const { held, url } = await heldPage();
    bucket.accessKeyIds.add("expiring");
    const args = ["batch", listOf([url]), "--destination", "s3://lake/two", "--destination-format", "jsonl"];
    const running = begin([...args, "--name", "two"], { AWS_ACCESS_KEY_ID: "expiring" });
    await held.reached;
    bucket.accessKeyIds.delete("expiring");
    held.release();
    await running.waitFor(/Could not write to s3:\/\/lake\/two.*InvalidAccessKeyId/);

    const [{ id }] = JSON.parse((await run("jobs", "list", "--name", "two", "--json")).stdout);
    expect((await run("destinations", "abandon", id)).code).toBe(0);
    expect(await running.ended).toMatchObject({ code: 1, stdout: "", stderr: expect.stringContaining("given up") });
    expect((await run("destinations", "retry", id, "--new-keys")).code).toBe(0);
    expect(await run("jobs", "watch", id)).toMatchObject({
      code: 0,
      stderr: expect.stringContaining("_manifest.json"),
    });
    expect(bucket.rows("two")).toMatchObject([{ url, outcome: "ok" }]);
  });
});

it("the SDK uploads a list for a bucket, and waits for the manifest through an outage", async () => {
  const urls = [];
  const client = new Longline({ baseUrl: cluster.url, fetch: (url, init) => urls.push(url) && fetch(url, init) });
  const { held, url } = await heldPage();
  const { id } = await client.upload(url, { options: { destination: bucket.destination("three") } });
  expect(decodeURIComponent(urls.join())).not.toContain(BUCKET_KEYS.secretAccessKey);
  await bucket.down();
  held.release();
  const onProgress = ({ destination }) => void (destination.status === "failing" && bucket.up());
  expect(await client.waitForManifest(id, { pollMs: 50, onProgress })).toMatchObject({
    status: "completed",
    destination: { status: "done", rows: 1, manifest: "s3://lake/three/_manifest.json" },
  });
  expect(bucket.manifest("three")).toMatchObject({ jobId: id });
});
