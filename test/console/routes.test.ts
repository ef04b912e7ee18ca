import { describe, expect, it } from "vitest";
import { article } from "../destinations/support.ts";
import { createApi } from "../support/api.ts";
import { anyPage, gate, hang, numbered, page, refusingUrl, startSite, status } from "../support/site.ts";
import { query } from "../support/stores.ts";
import { sharedCluster } from "../support/suite.ts";
import { createTeam } from "../support/teams.ts";
import { LOOPBACK_RECEIVERS, ownReceiver, settledLog } from "../webhooks/support.ts";

const cluster = await sharedCluster(LOOPBACK_RECEIVERS);
const newTeam = async (limits = {}) => createApi(cluster.url, (await createTeam(cluster, limits)).key);
const dataOf = async (api, path) => (await api.get(`/console/api${path}`)).body.data;
const sumOf = (points, name) => points.reduce((sum, point) => sum + point[name], 0);

describe("the console's data", () => {
  it("counts a team's good and bad pages, scrapes included, and lists its pages without using its rate limit", async () => {
    const api = await newTeam({ rateLimitRpm: 4 });
    const site = await startSite({ "/a": article("A"), "/gone": status(404) });
    for (const path of ["/a", "/a", "/gone"]) await api.scrape(site.url(path));
    const job = await api.startBatch([site.url("/a"), site.url("/gone"), await refusingUrl()]);
    await job.result();

    const { points } = await dataOf(api, "/throughput");
    expect([sumOf(points, "good"), sumOf(points, "bad")]).toEqual([3, 3]);
    expect((await dataOf(api, "/jobs")).jobs).toMatchObject([{ id: job.id, completed: 3, outcomes: { failed: 1 } }]);
    const { pages } = await dataOf(api, `/jobs/${job.id}?outcome=httpError,failed`);
    expect(new Set(pages.map(({ statusCode }) => statusCode))).toEqual(new Set([404, null]));
    expect((await api.get(`/console/api/jobs/${job.id}/page?position=3`)).status).toBe(404);
    expect((await api.get(`/console/api/jobs/${job.id}?from=9999999999`)).status).toBe(400);
  });

  it("samples a large job, and leaves out what it did before the period", async () => {
    const api = await newTeam();
    const job = await api.startBatch([(await startSite(anyPage)).url()]);
    await job.result();
    await query(
      cluster.databaseUrl,
      `
      update results set created_at = now() - interval '2 hours' where job_id = '${job.id}';
      insert into results (job_id, position, sequence, id, page_key, url, created_at)
      select '${job.id}', n, n, gen_random_uuid(), gen_random_uuid(), 'http://a.test/',
        now() - case when n < 3000 then interval '2 hours' else interval '10 minutes' end
      from generate_series(1, 14999) as n;
      update jobs set next_sequence = 15000 where id = '${job.id}'`,
    );

    const { points } = await dataOf(api, "/throughput?period=1h");
    expect(Math.abs(sumOf(points, "good") - 12_000)).toBeLessThan(3);
    expect((await dataOf(api, "/throughput")).points).toEqual([]);
  });

  it("pages through results, and through deliveries from the newest", async (test) => {
    const [api, receiver, site] = [await newTeam(), await ownReceiver(test), await startSite(anyPage)];
    const job = await api.startBatch(numbered(52, site.url("/p/")), { webhook: receiver.url() });
    const log = await settledLog(api, job.id, 54);

    const first = await dataOf(api, "/deliveries");
    const second = await dataOf(api, `/deliveries?from=${first.next}`);
    const owner = { id: job.id, kind: "batch" };
    const expected = log
      .toReversed()
      .map((entry) => ({ ...entry, owner, pages: 1, sentAs: `batch_scrape.${entry.event}` }));
    expect([[...first.deliveries, ...second.deliveries], second.next]).toEqual([expected, null]);
    expect((await dataOf(api, "/deliveries?show=failed")).deliveries).toEqual([]);
    expect(await dataOf(await newTeam(), `/deliveries?job=${job.id}`)).toEqual({ deliveries: [], next: null });
    const { next } = await dataOf(api, `/jobs/${job.id}`);
    expect((await dataOf(api, `/jobs/${job.id}?from=${next}`)).pages).toHaveLength(2);
  });

  it("counts and lists a cancelled job's untried URLs after its results, and finds the job by a part of its name", async () => {
    const api = await newTeam();
    const site = await startSite({ "/robots.txt": status(404), "/a": article("A"), "*": hang });
    const urls = [site.url("/a"), ...numbered(60, site.url("/p/"))];
    const job = await api.startBatch(urls, { name: "Shops 100% done" });
    await job.waitFor(({ completed }) => completed === 1);
    await job.cancel();

    const first = await dataOf(api, `/jobs/${job.id}`);
    const second = await dataOf(api, `/jobs/${job.id}?from=${first.next}`);
    expect(first.job).toMatchObject({ completed: 1, total: 61, outcomes: { ok: 1, untried: 60 } });
    expect([first.pages[0].outcome, second.next]).toEqual(["ok", null]);
    expect([...first.pages, ...second.pages].map(({ url }) => url).sort()).toEqual(urls.toSorted());
    expect((await dataOf(api, `/jobs/${job.id}?search=/P/5&outcome=untried`)).pages).toHaveLength(11);

    const found = async (search) => (await dataOf(api, `/jobs?${new URLSearchParams({ search })}`)).jobs.length;
    expect([await found("pS 100%"), await found("s%e"), await found("_")]).toEqual([1, 0, 0]);
    for (const bad of ["/jobs?search=%00", `/jobs/${job.id}?search=%00`, `/jobs/${job.id}?outcome=good`])
      expect((await api.get(`/console/api${bad}`)).status).toBe(400);
  });

  it("shows no URL's login", async (test) => {
    const [api, receiver, site] = [
      await newTeam(),
      await ownReceiver(test),
      await startSite({ "/": page("A", ["/b"]) }),
    ];
    const urls = [site.url(), await refusingUrl()].map((url) => url.replace("//", "//ada:hunter2@"));
    const job = await api.startBatch(urls, { webhook: receiver.url(), formats: ["markdown", "links"] });
    await settledLog(api, job.id, 4);
    const ofJob = ["", "/page?position=0", "/page?position=1"].map((path) => `/jobs/${job.id}${path}`);
    for (const path of ["/deliveries", ...ofJob]) {
      const shown = JSON.stringify(await dataOf(api, path));
      expect(shown).toContain("http://127.");
      expect(shown).not.toContain("hunter2");
    }
  });

  it("gives an admin each busy domain with its limits and its pause", async (test) => {
    const held = gate();
    test.onTestFinished(held.release);
    const [busy, paused] = [
      await startSite(held.hold(anyPage)),
      await startSite({ "/": status(429, { "retry-after": "50" }) }),
    ];
    await cluster.api.request("PUT", "/admin/policy", {
      domainLimits: [{ domain: busy.host, rps: 7, concurrency: 3 }],
    });
    await (await newTeam()).startBatch([busy.url(), paused.url()]);

    const rowOf = async ({ host }) =>
      (await cluster.api.get("/admin/domains")).body.data.find(({ domain }) => domain === host);
    await expect.poll(async () => (await rowOf(paused))?.pausedMs, { timeout: 30_000 }).toBeGreaterThan(0);
    expect(await rowOf(busy)).toMatchObject({ jobs: 1, rps: 7, concurrency: 3, circuit: "closed", pausedMs: 0 });
  });
});
