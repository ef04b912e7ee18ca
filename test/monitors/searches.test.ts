import { afterAll, describe, expect, it } from "vitest";
import { article, clusterWithModel } from "../models/support.ts";
import { SEARXNG_ERRORS, startSearxng } from "../support/searxng.ts";
import { gate, numbered, startSite } from "../support/site.ts";
import { query } from "../support/stores.ts";
import { until } from "../support/wait.ts";
import { watch } from "./support.ts";

const searxng = await startSearxng();
afterAll(searxng.close);
const { model, cluster, client } = await clusterWithModel({ LONGLINE_SEARXNG_URL: searxng.url });

describe("a monitor of a search", () => {
  const rows = (...paths) => paths.map((path) => ({ url: `https://news.test${path}`, title: path }));

  it("reports each hit as new once, and none as removed", async () => {
    searxng.answer(rows("/1", "/2"));
    const monitor = await watch(client, [
      { type: "search", queries: ["halibut", "cod"], searchWindow: "24h", maxResults: 2 },
    ]);
    const first = await monitor.check();
    expect(first).toMatchObject({
      byPath: { "/1": "new", "/2": "new" },
      targetResults: [{ searchCompleted: true, resultCount: 2 }],
    });
    expect(searxng.requests).toMatchObject([{ query: "halibut", timeRange: "day" }, { query: "cod" }]);

    searxng.answer(() => SEARXNG_ERRORS.limited);
    expect(await monitor.check()).toMatchObject({
      status: "failed",
      pages: [],
      targetResults: [{ errorCode: "search_failed" }],
    });
    searxng.answer(rows("/3", "/1"));
    expect((await monitor.check()).byPath).toEqual({ "/1": "same", "/3": "new" });
    searxng.answer([]);
    expect(await monitor.check()).toMatchObject({ status: "completed", pages: [] });
  });

  it("has each new hit judged by its goal, once, and reports it even if the model fails", async () => {
    const judgment = (meaningful) => ({ meaningful, confidence: "high", reason: "As it says.", meaningfulChanges: [] });
    model.reply(({ data }) => (data.includes("/eel") ? { refusal: "No." } : { json: judgment(data.includes("/cod")) }));
    searxng.answer(rows("/cod", "/hake"));
    const monitor = await watch(client, [{ type: "search", queries: ["fish"] }], { goal: "Only cod" });
    expect((await monitor.check()).pages).toMatchObject([
      { status: "new", judgment: judgment(true) },
      { judgment: judgment(false) },
    ]);

    searxng.answer(rows("/cod", "/eel"));
    expect(await monitor.check()).toMatchObject({
      status: "completed",
      pages: [
        { status: "same", judgment: null },
        { status: "new", judgment: null, warning: expect.stringContaining("llm_refused") },
      ],
    });
    expect(model.requests.map(({ prompt }) => prompt.includes("Only cod"))).toEqual([true, true, true]);
  });

  it("searches with at most three others at once", async () => {
    const held = gate();
    searxng.answer(held.hold([]));
    const monitors = await Promise.all(
      numbered(6).map((query) => watch(client, [{ type: "search", queries: [query] }])),
    );
    const checks = monitors.map((monitor) => monitor.check());
    const waiting = "select from tasks where pool = 'search' and lease is null";
    await until(
      "two to be left waiting",
      async () => searxng.requests.length >= 4 && (await query(cluster.databaseUrl, waiting)).length === 2,
    );
    expect(searxng.requests).toHaveLength(4);
    held.release();
    expect((await Promise.all(checks)).map(({ status }) => status)).toEqual(Array(6).fill("completed"));
  });

  it("compares the hits' pages when it is given formats", async () => {
    const routes = { "/": article("Cod", "The season opens in May.") };
    const site = await startSite(routes);
    searxng.answer([{ url: site.url(), title: "Cod" }]);
    const monitor = await watch(
      client,
      [{ type: "search", queries: ["cod"], scrapeOptions: { formats: ["markdown"] } }],
      { goal: "Seasons" },
    );
    model.reply({ json: { meaningful: true, confidence: "low", reason: "A season." } });
    expect((await monitor.check()).pages).toMatchObject([{ status: "new", judgment: { meaningful: true } }]);
    routes["/"] = article("Cod", "The season opens in June.");
    expect((await monitor.check()).byPath).toEqual({ "/": "changed" });
  });
});
