import { type Job, LonglineError } from "@longline/core";
import { describe, expect, it } from "vitest";
import { aJob, createHarness, JOB_ID, PAGE_URL } from "../../test/harness.ts";

const STATUS = `/v2/crawl/${JOB_ID}`;

function withJob(fields: Partial<Job>) {
  const harness = createHarness();
  harness.jobs.find.mockResolvedValue(aJob(fields));
  return harness;
}

describe("a job's status", () => {
  it.each([
    ["queued", "scraping", 7],
    ["running", "scraping", 7],
    ["completed", "completed", 2],
    ["cancelled", "cancelled", 2],
  ] as const)("%s reads as %s, with a total of %i", async (status, shown, total) => {
    const { body } = await withJob({ status, documents: 2, outcomes: { ok: 2 }, creditsUsed: 1, openPages: 5 }).get(
      STATUS,
    );
    expect(body).toEqual({
      success: true,
      status: shown,
      total,
      completed: 2,
      creditsUsed: 1,
      expiresAt: "1970-01-02T00:00:00.000Z",
      data: [{ n: 0 }, { n: 1 }],
      outcomes: {
        ok: 2,
        unchanged: 0,
        blocked: 0,
        httpError: 0,
        lowQuality: 0,
        failed: 0,
        untried: status === "cancelled" ? 5 : 0,
      },
      skipped: { scope: 0, pattern: 0, depth: 0, limit: 0, robots: 0, duplicate: 0, fileType: 0, trap: 0 },
      ...{ bytes: 0, cacheHits: 0, browserSeconds: 0, paused: false },
      ...(status === "cancelled" && { warning: expect.stringContaining("5 of this job's URLs were not tried") }),
    });
  });

  it("is still a success when the job failed, with the reason", async () => {
    const { get } = withJob({ status: "failed", failure: { code: "tls_failed", message: "Why." } });
    expect(await get(STATUS)).toMatchObject({ status: 200, body: { success: true, status: "failed", error: "Why." } });
  });

  it("points to the errors when there are any", async () => {
    expect((await withJob({ errors: 3 }).get(STATUS)).body.warning).toContain(`http://localhost${STATUS}/errors`);
  });

  it("holds the stored text as it is", async () => {
    expect((await withJob({ documents: 2 }).get(STATUS)).text).toContain('"data":[{"n": 0},{"n": 1}]');
  });

  it.each([
    ["", 100, "?skip=100"],
    ["?limit=5000", 100, "?skip=100&limit=5000"],
    ["?skip=10&limit=5", 5, "?skip=15&limit=5"],
    ["?skip=150", 100, undefined],
    ["?skip=999999999999999", 0, undefined],
  ])("of 250 documents, asked for %j, has %i and goes on at %s", async (query, count, next) => {
    const { body } = await withJob({ documents: 250 }).get(STATUS + query);
    expect(body.data).toHaveLength(count);
    expect(body.next).toBe(next && `http://localhost${STATUS}${next}`);
  });

  it("goes on after the last document sent when size cuts a page short", async () => {
    const { get, jobs } = withJob({ documents: 9 });
    jobs.documents.mockResolvedValue([`"${"x".repeat(4 * 2 ** 20)}"`]);
    const { body } = await get(`${STATUS}?skip=3`);
    expect([body.data.length, body.next]).toEqual([2, expect.stringMatching(/\?skip=5$/)]);
  });

  it("is one page of up to 1,000 on v1 for a job in fastCRW's shape", async () => {
    const { get } = withJob({ documents: 1_000, dialect: "fastcrw" });
    expect((await get(`/v1/crawl/${JOB_ID}`)).body.data).toHaveLength(1_000);
    expect((await get(STATUS)).body.data).toHaveLength(100);
  });

  it.each(["skip=-1", "skip=1.5", "skip=1e3", "skip=%00", "limit=0", "limit=all"])("refuses ?%s", async (query) => {
    const { status, body } = await withJob({}).get(`${STATUS}?${query}`);
    expect(status).toBe(400);
    expect(body.details).toMatchObject([{ path: [query.split("=")[0]] }]);
  });

  it.each(["scrape", "map"] as const)("does not exist for a %s, which cannot be cancelled either", async (kind) => {
    const { get, send, jobs } = withJob({ kind });
    const answers = [await get(STATUS), await get(`${STATUS}/errors`), await send("DELETE", STATUS)];
    expect(answers.map(({ status }) => status)).toEqual([404, 404, 404]);
    expect(jobs.cancel).not.toHaveBeenCalled();
  });
});

describe("a job's errors", () => {
  const failure = (id: string) => ({
    id,
    url: `${PAGE_URL}/${id}`,
    at: new Date(0),
    code: "timeout" as const,
    message: "Why.",
  });

  it("are joined from batches, with robots.txt refusals apart", async () => {
    const { get, jobs } = withJob({});
    jobs.failures.mockImplementation(async function* (_job, which) {
      yield* which === "robots" ? [[failure("r")]] : [[], [failure("a"), failure("b")], [failure("c")]];
    });
    expect((await get(`${STATUS}/errors`)).body).toEqual({
      success: true,
      errors: ["a", "b", "c"].map((id) => ({
        id,
        url: `${PAGE_URL}/${id}`,
        timestamp: "1970-01-01T00:00:00.000Z",
        code: "SCRAPE_TIMEOUT",
        error: "Why.",
        outcome: "failed",
        metadata: { sourceURL: `${PAGE_URL}/${id}`, outcome: "failed" },
      })),
      robotsBlocked: [`${PAGE_URL}/r`],
    });
  });

  it("are read no faster than the caller reads", async () => {
    const { app, jobs } = withJob({});
    let batches = 0;
    jobs.failures.mockImplementation(async function* () {
      while (++batches < 1_000) yield [failure("a")];
    });
    const reader = (await app.request(`${STATUS}/errors`)).body.getReader();
    await reader.read();
    await reader.cancel();
    expect(batches).toBeLessThan(5);
  });

  it("are a 503, not a broken 200, when the store is down", async () => {
    const { get, jobs } = withJob({});
    const next = () => Promise.reject(new LonglineError("unavailable", "Why."));
    jobs.failures.mockReturnValue({ [Symbol.asyncIterator]: () => ({ next }) });
    expect((await get(`${STATUS}/errors`)).status).toBe(503);
  });

  it("are read by DELETE on v1, which cancels nothing", async () => {
    const { send, jobs } = withJob({});
    const { body } = await send("DELETE", `/v1/batch/scrape/${JOB_ID}/errors`);
    expect(body).toEqual({ success: true, errors: [], robotsBlocked: [] });
    expect(jobs.cancel).not.toHaveBeenCalled();
  });
});
