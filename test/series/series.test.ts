import { describe, expect, it } from "vitest";
import { API_KEY, clusterWithModel } from "../models/support.ts";
import { createApi } from "../support/api.ts";
import { gate } from "../support/site.ts";
import { query } from "../support/stores.ts";
import { ownCluster } from "../support/suite.ts";
import { createTeam } from "../support/teams.ts";
import { until } from "../support/wait.ts";
import { article, changingSite, graph, newSeries, runOf } from "./support.ts";

const { cluster, api, model } = await clusterWithModel({}, { reply: "A summary." });

describe("a series", () => {
  it("belongs to one team, is listed, and can be forgotten", async () => {
    const site = await changingSite(graph({ "/a": [], "/b": [] }));
    const urls = ["/a", "/b", "/missing"].map(site.url);
    const name = "shop / größen? 100%";
    const other = createApi(cluster.url, (await createTeam(cluster)).key);
    await newSeries(api, name).batch(urls);
    const series = newSeries(other, name);
    expect((await series.batch(urls)).status.outcomes.ok).toBe(2);
    expect((await other.get("/v1/series")).body.data).toEqual([{ name, pages: 2, lastRunAt: expect.any(String) }]);

    const forget = () => other.request("DELETE", `/v1/series/${encodeURIComponent(name)}`);
    expect((await forget()).body).toEqual({ success: true, data: { name } });
    expect(await forget()).toMatchObject({ status: 404, body: { error: { code: "not_found" } } });
    expect((await series.batch(urls)).status.outcomes.ok).toBe(2);
    expect((await newSeries(api, name).batch(urls)).status.outcomes.unchanged).toBe(2);
  });

  it("is the same in every dialect, and for an upload", async () => {
    const site = await changingSite(graph({ "/": [] }));
    const onlyChanged = "dialects";
    const outcomeOf = async ({ body }) =>
      (await runOf(api, api.job(`/v2/crawl/${body.id ?? body.data.id}`))).outcomes["/"];
    const url = site.url();
    async function upload() {
      const init = { method: "POST", headers: { "x-api-key": API_KEY }, body: url };
      const options = new URLSearchParams({ options: JSON.stringify({ onlyChanged }) });
      return { body: await (await fetch(`${cluster.url}/v2/batch/scrape/urls?${options}`, init)).json() };
    }
    const starts = [
      () => api.post("/v1/batch/scrape", { urls: [url], onlyChanged }),
      () => api.post("/v1/crawl", { url, onlyChanged }),
      () => api.post("/v1/read", { urls: [url], onlyChanged }),
      () => api.post("/v1/read", { url, maxPages: 5, onlyChanged }),
      upload,
    ];
    for (const start of starts) {
      await outcomeOf(await start());
      expect(await outcomeOf(await start())).toBe("unchanged");
    }
  });

  it("is refused, or named in a warning, where it cannot work", async () => {
    const url = (await changingSite(graph({ "/": [] }))).url();
    const batch = (options) => api.post("/v2/batch/scrape", { urls: [url], onlyChanged: "a", ...options });
    for (const onlyChanged of [true, " ", "..", "a".repeat(201), "a\0"]) {
      expect(await batch({ onlyChanged })).toMatchObject({ status: 400, text: expect.stringContaining("onlyChanged") });
    }
    const refusal = { status: 400, text: expect.stringContaining("zeroDataRetention") };
    expect(await batch({ zeroDataRetention: true })).toMatchObject(refusal);
    expect(await api.post("/v2/crawl", { url, onlyChanged: "a", zeroDataRetention: true })).toMatchObject(refusal);

    const plain = await api.startBatch([url]);
    expect((await batch({ appendToId: plain.id })).body.warning).toContain("onlyChanged was ignored");
    expect((await batch({ maxAge: 1_000 })).body.warning).toContain("maxAge was ignored");
    for (const path of ["/v2/scrape", "/v1/read"]) {
      expect((await api.post(path, { url, onlyChanged: "a" })).text).toMatch(/"warning":"[^"]*onlyChanged/);
    }
    expect((await api.get(`/v1/jobs/${plain.id}/gone`)).status).toBe(409);
    expect((await api.get("/v1/series/a/gone?since=yesterday")).text).toContain("since");
  });
});

describe("a series with a model's format", () => {
  const asking = (question) => ({ formats: [{ type: "question", question }] });

  it("calls the model only for a page that changed, a new question, or a format that failed", async () => {
    const site = await changingSite(graph({ "/": [] }));
    const series = newSeries(api);
    async function run(question) {
      const before = model.requests.length;
      const { outcomes } = await series.batch([site.url()], asking(question));
      return [outcomes["/"], model.requests.length - before];
    }
    expect([await run("Who?"), await run("Who?")]).toEqual([
      ["ok", 1],
      ["unchanged", 0],
    ]);
    model.reply({ refusal: "No." });
    expect(await run("When?")).toEqual(["ok", 1]);
    model.reply("At dusk.");
    expect([await run("When?"), await run("When?")]).toEqual([
      ["ok", 1],
      ["unchanged", 0],
    ]);
  });

  it("does not move with a draft that a cancel drops, and ends a crawl whole with its last draft", async () => {
    const site = await changingSite(graph({ "/": ["/a"], "/a": [] }));
    const series = newSeries(api);
    const options = { scrapeOptions: asking("Who?") };
    await series.crawl(site.url(), options);
    site.pages["/"] = article("Edited");
    const held = gate();
    model.reply(held.hold("Late."));
    const job = await series.startCrawl(site.url(), options);
    await held.reached;
    await job.cancel();
    held.release();
    expect(await series.crawl(site.url(), options)).toMatchObject({ outcomes: { "/": "ok" }, gone: ["/a"] });
  });
});

describe("with no cache, and jobs that expire at once", () => {
  it("a series outlives its jobs, until it has not been run for its own lifetime", async (test) => {
    const own = await ownCluster(test, { LONGLINE_CACHE_MEGABYTES: "0" }, { workers: ["fetcher"] });
    const count = async (table) => Number((await query(own.databaseUrl, `select count(*) from ${table}`))[0].count);
    const site = await changingSite(graph({ "/": ["/a"], "/a": [] }));
    const [kept, unused] = [newSeries(own.api, "kept"), newSeries(own.api, "unused")];
    await Promise.all([kept.crawl(site.url()), unused.crawl(site.url())]);
    delete site.pages["/a"];
    await kept.crawl(site.url());
    await query(own.databaseUrl, "update jobs set ended_at = now() - interval '1 year'");
    await query(own.databaseUrl, "update series set last_run_at = now() - interval '401 days' where name = 'unused'");
    await own.startWorker("courier");
    await until("the jobs and one series to go", async () => (await count("jobs")) + (await count("series")) === 1);
    expect([await count("series_pages"), await count("gone_pages")]).toEqual([2, 0]);
    site.takeNotModified();
    expect([(await kept.crawl(site.url())).outcomes["/"], site.takeNotModified()]).toEqual(["unchanged", ["/"]]);
  });
});
