import { describe, expect, it, type TestContext } from "vitest";
import { BUCKET_KEYS, BUCKET_SETTINGS, startBucket } from "../support/bucket.ts";
import { startReceiver } from "../support/receiver.ts";
import { query } from "../support/services.ts";
import { gate, startSite } from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";
import { until } from "../support/wait.ts";
import { article, destinationOf, expectTrueManifest, startWith, waitForStatus } from "./support.ts";

const { api, databaseUrl } = await sharedCluster({ ...BUCKET_SETTINGS, LONGLINE_DESTINATION_TIMEOUT_SECONDS: "300" });

/** Jobs of one page each, whose bucket breaks after they were accepted. */
async function startThenBreak(test: TestContext, trouble: "hang" | { status: number; code: string }, count = 1) {
  const { hold, release } = gate();
  const [bucket, receiver, site] = [
    await startBucket(),
    await startReceiver(),
    await startSite({ "*": hold(article("A page")) }),
  ];
  test.onTestFinished(async () => void (await Promise.all([bucket.close(), receiver.close()])));
  const options = { destination: bucket.destination("{jobId}", "jsonl"), webhook: receiver.url() };
  const start = () => startWith(api, [site.url()], options);
  const job = await start();
  await Promise.all(Array.from({ length: count - 1 }, start));
  bucket.misbehave(trouble);
  release();
  return { bucket, receiver, site, job, path: `/v1/jobs/${job.id}/destination` };
}

describe.concurrent("a destination that fails later", () => {
  it("is shown as failing, and is written when it is back", async (test) => {
    const { bucket, receiver, job } = await startThenBreak(test, { status: 503, code: "SlowDown" });
    expect(await waitForStatus(job, "failing")).toMatchObject({
      parts: 0,
      error: expect.stringContaining("503 SlowDown"),
    });
    expect(receiver.accepted("completed")).toEqual([]);

    bucket.misbehave();
    await receiver.waitFor("completed");
    expect(await destinationOf(job)).not.toHaveProperty("error");
    expect(expectTrueManifest(bucket, job.id)).toHaveLength(1);
  });

  it("takes new keys, once they are found to work", async (test) => {
    const { bucket, receiver, job, path } = await startThenBreak(test, { status: 403, code: "InvalidAccessKeyId" });
    await waitForStatus(job, "failing");
    bucket.accessKeyIds.clear();
    bucket.accessKeyIds.add("NEW");
    bucket.misbehave();

    expect((await api.request("PATCH", path, {})).text).toContain("accessKeyId and secretAccessKey are required");
    expect(await api.request("PATCH", path, BUCKET_KEYS)).toMatchObject({
      status: 400,
      text: expect.stringContaining("InvalidAccessKeyId"),
    });
    expect((await api.request("PATCH", path, { ...BUCKET_KEYS, accessKeyId: "NEW" })).body).toMatchObject({
      data: { status: "writing" },
    });
    const [event] = await receiver.waitFor("completed");
    expect(event?.body).toMatchObject({ success: true, manifest: `s3://lake/${job.id}/_manifest.json` });
  });

  it("can be given up, which sends the final event as a failure, and taken up again", async (test) => {
    const { bucket, receiver, site, job, path } = await startThenBreak(test, { status: 403, code: "AccessDenied" });
    await waitForStatus(job, "failing");
    const destination = { status: "abandoned", error: expect.stringMatching(/given up on request.*AccessDenied/) };
    expect((await api.request("DELETE", path)).body).toMatchObject({ data: destination });
    const [event] = await receiver.waitFor("completed");
    expect(event?.body).toMatchObject({ success: false, error: expect.stringContaining("no manifest"), destination });
    expect(event?.body).not.toHaveProperty("manifest");

    await startWith(api, [site.url("/more")], { appendToId: job.id });
    expect((await receiver.waitFor("completed", 2))[1]?.body).toMatchObject({ destination });

    bucket.misbehave();
    await api.request("PATCH", path, BUCKET_KEYS);
    await waitForStatus(job, "done");
    expect(expectTrueManifest(bucket, job.id)).toHaveLength(2);

    expect((await api.request("DELETE", path)).body).toMatchObject({ data: { status: "done" } });
    const appended = await api.post("/v2/batch/scrape", { urls: [site.url("/late")], appendToId: job.id });
    expect([appended.status, appended.body.error]).toEqual([409, expect.stringContaining(`PATCH ${path}`)]);
  });

  it.for([
    [{ status: 403, code: "AccessDenied" }, "The key needs s3:DeleteObject"],
    [{ status: 501, code: "NotImplemented" }, "It does not take DELETE requests"],
  ] as const)("needs only PUT until its job is reopened, if all else gets %o", async ([refusal, advice], test) => {
    const [bucket, site] = [await startBucket(), await startSite({ "*": article("A page") })];
    test.onTestFinished(bucket.close);
    bucket.misbehave(({ method }) => (method === "PUT" ? undefined : refusal));
    const urls = [site.url()];
    const { body } = await api.post("/v2/batch/scrape", { urls, destination: bucket.destination("a", "jsonl") });
    expect(body.warning).toMatch(/does not let Longline delete.*does not let Longline read/);
    const { jobId } = await bucket.waitForManifest("a");
    const job = await startWith(api, urls, { appendToId: jobId });
    await waitForStatus(job, "done");
    const before = bucket.files("a");
    expect([...before.keys()]).toEqual([`_check-${jobId}`, "_manifest.json", "part-000000.jsonl"]);

    await startWith(api, [site.url("/more")], { appendToId: jobId });
    expect((await waitForStatus(job, "failing")).error).toContain(advice);
    expect(bucket.files("a")).toEqual(before);

    bucket.misbehave();
    await api.request("PATCH", `/v1/jobs/${jobId}/destination`, BUCKET_KEYS);
    await waitForStatus(job, "done");
    expect(expectTrueManifest(bucket, "a")).toHaveLength(2);
    // A refused removal that counted as still under way would have the manifest taken away again later.
    const later = `select available_at from destinations where job_id = '${jobId}'`;
    await until("nothing to be left to do", async () => (await query(databaseUrl, later))[0]?.available_at === null);
  });

  it("holds up no other, however many of its jobs wait for an answer", async (test) => {
    const { bucket: silent, site } = await startThenBreak(test, "hang", 10);
    const waiting = () => silent.requests.filter(({ status }) => status === null).length;
    await until("the silent bucket to have all its places", () => waiting() >= 8);

    const working = await startBucket();
    test.onTestFinished(working.close);
    await waitForStatus(await startWith(api, [site.url()], { destination: working.destination("a") }), "done");
    expect(waiting()).toBe(8);
  });
});
