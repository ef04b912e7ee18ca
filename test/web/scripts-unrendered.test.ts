import { parseSettings } from "@longline/core";
import { openRuntime } from "@longline/pipeline";
import { expect, it } from "vitest";
import { TEST_SETTINGS } from "../support/cluster.ts";
import { startSite } from "../support/site.ts";
import { LONG_TIMEOUT, ownCluster } from "../support/suite.ts";
import { FILLS_TABLE, TABLE, template } from "./scripted-pages.ts";

it(
  "gives a scrape its plain page when the renderer that was to sample it has just gone",
  LONG_TIMEOUT,
  async (test) => {
    const cluster = await ownCluster(test, {}, { workers: ["fetcher"] });
    // All that the cluster knows of a renderer is its last heartbeat.
    const runtime = await openRuntime({
      ...parseSettings(TEST_SETTINGS),
      databaseUrl: cluster.databaseUrl,
      redisUrl: cluster.redisUrl,
    });
    await runtime.store.cluster.noteRenderer().finally(runtime.close);
    const site = await startSite({ "/": template("Berths", TABLE), "/site.js": FILLS_TABLE });
    test.onTestFinished(site.close);

    const { markdown, warning } = await cluster.api.scrape(site.url(), { timeout: 8_000 });
    expect(markdown).toContain("The harbour office posts");
    expect(warning).toMatch(/a table has no rows.*No renderer was free in time/);
  },
);
