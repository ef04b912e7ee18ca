import { randomUUID } from "node:crypto";
import { FIRST_TEAM_ID } from "@longline/core";
import { describe, expect, it } from "vitest";
import { query } from "../support/services.ts";
import { anyPage, refusingUrl, startSite } from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";
import { until } from "../support/wait.ts";
import { listen, twoHalves } from "./clients.ts";

const { url, api, databaseUrl } = await sharedCluster({ LONGLINE_STREAM_HEARTBEAT_SECONDS: "0.1" });
const site = await startSite(anyPage);
const streamOf = (id: string) => `${url}/v1/jobs/${id}/stream`;

describe("a job's event stream", () => {
  it("replays what is stored, beats while it waits, follows the rest and ends with done", async () => {
    const { urls, release } = await twoHalves(2, 2);
    const dead = await refusingUrl();
    const job = await api.startBatch([...urls, dead]);
    await job.waitFor(({ completed }) => completed === 2);
    const stream = await listen(streamOf(job.id));
    expect(stream.response.headers).toMatchObject({
      "content-type": "text/event-stream; charset=utf-8",
      "cache-control": "no-cache, no-transform",
      "x-accel-buffering": "no",
      "x-request-id": expect.any(String),
    });
    await stream.waitFor("page", 2);
    await until("heartbeats", () => stream.seen.pings >= 2);
    release();

    expect(await stream.ended).toBe(true);
    expect(stream.events[0]).toMatchObject({ event: "progress", data: { status: "processing", total: 5 } });
    expect(
      stream
        .named("page")
        .map(({ data }) => data.url)
        .sort(),
    ).toEqual(urls.toSorted());
    expect(stream.named("error")).toMatchObject([{ data: { url: dead, error: expect.any(String) } }]);
    expect(stream.events.flatMap(({ id }) => id ?? [])).toEqual(["0", "1", "2", "3", "4"]);
    expect(stream.events.at(-1)).toEqual({ event: "done", data: { status: "completed", completed: 5, total: 5 } });
  });

  it("gives only the retried page to a client that resumes after a retry", async () => {
    const flaky = await startSite({ "/": { status: 503 } });
    const job = await api.startBatch([site.url("/a"), flaky.url()]);
    const first = await listen(streamOf(job.id));
    await first.ended;
    expect((await api.request("POST", `/v1/jobs/${job.id}/retry`)).status).toBe(200);
    const second = await listen(streamOf(job.id), { "last-event-id": first.seen.lastId });
    await second.ended;
    expect(second.events.filter(({ id }) => id)).toMatchObject([{ id: "2", data: { url: flaky.url() } }]);
  });

  it("ends with the status of a cancelled job", async () => {
    const { urls, release } = await twoHalves(0, 1);
    const job = await api.startBatch(urls);
    const stream = await listen(streamOf(job.id));
    await job.cancel();
    await stream.ended;
    release();
    expect(stream.events.at(-1)).toMatchObject({ event: "done", data: { status: "cancelled" } });
  });

  it("refuses an unknown job and a bad Last-Event-ID in Reader's envelope", async () => {
    const path = streamOf(randomUUID());
    expect(await api.get(path)).toMatchObject({ status: 404, body: { error: { code: "not_found" } } });
    for (const id of ["abc", "-1", "1.5", "99999999999"]) {
      const refusal = { status: 400, body: { error: { message: expect.stringContaining("Last-Event-ID") } } };
      expect(await api.get(path, { "last-event-id": id })).toMatchObject(refusal);
    }
  });
});

describe("the workspace's event stream", () => {
  /** Copies of a job that ended `ago`, as a transaction that began then would leave them. */
  async function endedCopies(count: number, ago: string, status = "completed") {
    const rows = await query(
      databaseUrl,
      `insert into jobs (id, team_id, kind, dialect, spec, status, failure, ended_at)
       select gen_random_uuid(), '${FIRST_TEAM_ID}', 'batch', 'reader', (select spec from jobs limit 1), '${status}',
         ${status === "failed" ? `'{"code":"timeout","message":"Too slow."}'` : "null"}, now() - interval '${ago}'
       from generate_series(1, ${count}) returning id`,
    );
    return rows.map(({ id }) => id);
  }

  it("tells of progress and of each end once, and not of scrapes or earlier jobs", async () => {
    await api.batch([site.url("/before")]);
    const stream = await listen(`${url}/v1/events`);
    await api.scrape(site.url("/scrape"));
    const { urls, release } = await twoHalves(1, 1);
    const job = await api.startBatch(urls);
    await until("progress", () => stream.named("job:progress").some(({ data }) => data.completed === 1));
    release();
    await stream.waitFor("job:completed");
    const [failedId] = await endedCopies(1, "10 seconds", "failed");
    await stream.waitFor("job:failed");
    stream.close();

    expect(stream.events.filter(({ event }) => event !== "job:progress").map(({ data }) => data)).toEqual([
      { jobId: job.id, status: "completed", completed: 2, total: 2, creditsUsed: 2 },
      { jobId: failedId, status: "failed", completed: 0, total: 0, error: "Too slow." },
    ]);
    expect(new Set(stream.named("job:progress").map(({ data }) => data.jobId))).toEqual(new Set([job.id]));
    expect(stream.seen.pings).toBeGreaterThan(0);
  });

  it("replays a long absence, however many jobs ended at one instant, and nothing before it", async () => {
    await api.batch([site.url("/any")]);
    const [tooOld] = await endedCopies(1, "3 hours");
    const missed = await endedCopies(2_100, "1 hour");
    const stream = await listen(`${url}/v1/events`, { "last-event-id": String(Date.now() - 2 * 3_600_000) });
    await stream.waitFor("job:completed", missed.length + 1);
    stream.close();
    const ids = stream.events.map(({ data }) => data.jobId);
    expect(new Set(ids.slice(0, missed.length))).toEqual(new Set(missed));
    expect(ids).not.toContain(tooOld);
  });

  it("answers HEAD without opening a stream", async () => {
    expect(await api.request("HEAD", "/v1/events")).toMatchObject({ status: 200, text: "" });
  });
});
