import { describe, expect, it } from "vitest";
import { article, CHALLENGE, clusterWithModel, PRODUCT, product, readsProducts } from "../models/support.ts";
import { gate, startSite, status } from "../support/site.ts";
import { countRows } from "../support/stores.ts";
import { until } from "../support/wait.ts";

const { model, cluster, api, client } = await clusterWithModel({ LONGLINE_RETENTION_HOURS: "0.0005" });

/** A page that the test can replace, and a way to look at it. */
async function tracked(first, options = {}) {
  const routes = { "/": first };
  const site = await startSite(routes);
  const scrape = (more = {}) =>
    client.scrape(site.url(), { formats: ["markdown", { type: "changeTracking", modes: [], ...options, ...more }] });
  return {
    site,
    scrape,
    look: async (more) => (await scrape(more)).changeTracking,
    show(next) {
      routes["/"] = next;
    },
  };
}

describe("changeTracking", () => {
  it("says new, same, changed and removed, each from a fresh fetch and with no model", async () => {
    const { site, look, show } = await tracked(product("Reel", 40));
    expect(await look()).toEqual({ changeStatus: "new", previousScrapeAt: null, visibility: "visible" });
    expect(await look()).toMatchObject({
      changeStatus: "same",
      previousScrapeAt: expect.stringMatching(/^\d{4}-.*Z$/),
    });
    const statuses = [];
    for (const next of [product("Reel", 35), product("Reel", 35), status(404), status(410), product("Reel", 35)]) {
      show(next);
      statuses.push((await look()).changeStatus);
    }
    expect(statuses).toEqual(["changed", "same", "removed", "removed", "new"]);
    expect([site.hits("/"), model.requests]).toEqual([7, []]);
  });

  it("takes a page that only says that it was not found for removed", async () => {
    const { look, show } = await tracked(product("Reel", 40));
    await look();
    show(article("Page not found", "Sorry, this page does not exist."));
    expect((await look()).changeStatus).toBe("removed");
  });

  it("takes a selector that no longer matches for a change", async () => {
    const routes = { "/": product("Reel", 40).replace("<p>", '<p class="offer">') };
    const site = await startSite(routes);
    const look = async () =>
      (await api.scrape(site.url(), { formats: ["changeTracking"], includeTags: [".offer"] })).changeTracking;
    await look();
    routes["/"] = product("Reel", 40);
    expect((await look()).changeStatus).toBe("changed");
  });

  it("gives a git-style diff, as text and as a tree", async () => {
    const { look, show } = await tracked(article("Tides", "High at six.", "Low at noon."), { modes: ["git-diff"] });
    await look();
    show(article("Tides", "High at seven.", "Low at noon."));
    const { diff } = await look();
    expect(diff.text).toBe(
      "diff --git a/previous b/current\n--- a/previous\n+++ b/current\n@@ -1,5 +1,5 @@\n # Tides\n \n-High at six.\n+High at seven.\n \n Low at noon.\n",
    );
    expect(diff.json.files[0].chunks[0].changes.filter(({ type }) => type !== "normal")).toEqual([
      { type: "del", del: true, ln: 3, content: "-High at six." },
      { type: "add", add: true, ln: 3, content: "+High at seven." },
    ]);
    expect((await look()).diff).toBeUndefined();
  });

  it("compares a schema's fields, and asks no model about a page that is as it was", async () => {
    const { look, show } = await tracked(product("Reel", 40), { modes: ["json"], schema: PRODUCT });
    expect(await look()).toMatchObject({ changeStatus: "new", snapshot: { name: "Reel", price: 40 } });
    expect([(await look()).changeStatus, model.requests.length]).toEqual(["same", 1]);
    show(product("Reel", 40, "Nine people are looking at this."));
    expect((await look()).changeStatus).toBe("same");
    show(product("Reel", 35));
    const { changeStatus, json } = await look();
    expect([changeStatus, json]).toEqual(["changed", { price: { previous: 40, current: 35 } }]);
  });

  it("reads the fields of a baseline that was kept without them", async () => {
    const { look, show } = await tracked(product("Reel", 40));
    await look();
    show(product("Reel", 35));
    expect((await look({ modes: ["json"], schema: PRODUCT })).json).toEqual({ price: { previous: 40, current: 35 } });
  });

  it("loses no change to a model that fails", async () => {
    const { look, scrape, show } = await tracked(product("Reel", 40), { modes: ["json"], schema: PRODUCT });
    await look();
    show(product("Reel", 35));
    model.reply({ status: 500 });
    expect((await scrape()).formatErrors).toMatchObject([{ format: "changeTracking", code: "llm_unavailable" }]);
    model.reply(readsProducts);
    expect((await look()).changeStatus).toBe("changed");
  });

  it.each([
    ["a 500", status(500)],
    ["a 403", status(403)],
    ["a challenge", CHALLENGE],
    ["a blank page", { body: "<html><body></body></html>" }],
  ])("takes %s for neither a change nor a removal", async (_, failing) => {
    const { look, scrape, show } = await tracked(product("Reel", 40));
    await look();
    show(failing);
    const document = await scrape();
    expect([document.changeTracking, document.warning]).toEqual([
      undefined,
      expect.stringContaining("its baseline stands"),
    ]);
    show(product("Reel", 40));
    expect((await look()).changeStatus).toBe("same");
  });

  it("reports no change backwards for a fetch that a later one has overtaken", async () => {
    const { site, look, show } = await tracked(product("Reel", 40));
    await look();
    const held = gate();
    model.reply(held.hold(readsProducts));
    const slow = await api.startBatch([site.url()], { formats: ["summary", "changeTracking"] });
    await held.reached;
    show(product("Reel", 35));
    expect((await look()).changeStatus).toBe("changed");
    held.release();
    expect((await slow.result()).documents[0].formatErrors).toMatchObject([
      { format: "changeTracking", code: "conflict" },
    ]);
    expect((await look()).changeStatus).toBe("same");
  });

  it("keeps a history for each tag, which a batch, a crawl and v1 share", async () => {
    const { site, look } = await tracked(product("Reel", 40));
    await look({ tag: "hourly" });
    expect([(await look({ tag: "daily" })).changeStatus, (await look()).changeStatus]).toEqual(["new", "new"]);

    const formats = [{ type: "changeTracking", tag: "hourly" }];
    const v1 = await client.v1.scrapeUrl(site.url(), {
      formats: ["markdown", "changeTracking"],
      changeTrackingOptions: { tag: "hourly" },
    });
    const [batched] = (await api.batch([site.url()], { formats })).documents;
    const [crawled] = (await api.crawl(site.url(), { scrapeOptions: { formats } })).documents;
    expect([v1, batched, crawled].map((document) => document.changeTracking.changeStatus)).toEqual([
      "same",
      "same",
      "same",
    ]);
  });

  it("has baselines that outlive their jobs", async () => {
    const { look } = await tracked(product("Reel", 40));
    await look();
    await until("every job to expire", async () => (await countRows(cluster.databaseUrl, "jobs")) === 0);
    expect((await look()).changeStatus).toBe("same");
  });
});
