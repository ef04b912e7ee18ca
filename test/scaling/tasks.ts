import { Firecrawl } from "@mendable/firecrawl-js";
import { afterAll, expect, it } from "vitest";
import { PRODUCT, product, readsProducts } from "../models/support.ts";
import { finished } from "../monitors/support.ts";
import { startModelServer } from "../support/models.ts";
import { gate, startSite } from "../support/site.ts";
import { sleep, until } from "../support/wait.ts";
import { urlsOnDomains } from "./workload.ts";

/** A model, the settings that a cluster needs for it, and the tests of the work that queues for it. */
export async function startTasks() {
  const model = await startModelServer({ reply: readsProducts });
  afterAll(model.close);
  const settings = {
    ...model.env("openai"),
    LONGLINE_LLM_CONCURRENCY: "3",
    LONGLINE_MONITOR_MIN_INTERVAL_SECONDS: "1",
  };

  function itDoesQueuedTasks(cluster) {
    const client = new Firecrawl({ apiUrl: cluster.url, apiKey: "operator" });

    it("summarises a batch within the limit on model calls", async () => {
      const held = gate();
      model.reply(held.hold(readsProducts));
      const job = await cluster.api.startBatch(await urlsOnDomains(10, 3), { formats: ["summary"] });
      await until("every seat to be taken", () => model.active() >= 3);
      // In case one more is on its way.
      await sleep(300);
      held.release();
      expect((await job.result()).documents.filter(({ summary }) => summary)).toHaveLength(30);
      expect([model.peak(), model.requests.length]).toEqual([3, 30]);
    });

    it("runs an extract job", async () => {
      const site = await startSite({ "/": product("Reel", 40) });
      const { data } = await client.extract({ urls: [site.url()], schema: PRODUCT, pollInterval: 0.1 });
      expect(data).toEqual({ name: "Reel", price: 40 });
    });

    it("fires a monitor's schedule", async () => {
      const site = await startSite({ "/": product("Reel", 40) });
      const targets = [{ type: "scrape", urls: [site.url()] }];
      const { id } = await client.createMonitor({ name: "Reels", schedule: { cron: "* * * * * *" }, targets });
      const first = await until("a check", async () => (await client.listMonitorChecks(id)).at(-1));
      expect(await finished(client, id, first.id)).toMatchObject({ status: "completed", summary: { new: 1 } });
      await client.deleteMonitor(id);
    });
  }

  return { settings, itDoesQueuedTasks };
}
