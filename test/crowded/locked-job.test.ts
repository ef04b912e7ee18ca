import { expect, it } from "vitest";
import { DEFAULT_POOL, untilSteady, WITH_TEAMS } from "../support/crowd.ts";
import { whileJobIsLocked } from "../support/postgres-trouble.ts";
import { anyPage, gate, numbered, startSite } from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";
import { prepareSmallJob } from "./support.ts";

const cluster = await sharedCluster({ ...WITH_TEAMS, ...DEFAULT_POOL, LONGLINE_DOMAIN_CONCURRENCY: "32" });

it("a small job completes while a busy batch's row is locked and an append waits for it", async () => {
  const runSmallJob = await prepareSmallJob(cluster);
  const answers = gate();
  const site = await startSite(answers.hold(anyPage));
  const [paths, appended] = [numbered(800), numbered(20, "/appended/")];
  const busy = await cluster.api.startBatch(paths.map(site.url));
  await answers.reached;

  const { appending } = await whileJobIsLocked(cluster.databaseUrl, busy.id, async () => {
    answers.release();
    const appending = cluster.api.startBatch(appended.map(site.url), { appendToId: busy.id });
    // By then the fetcher holds as many of the batch's results as it ever will.
    await untilSteady(() => site.visits.length, 1_000);

    await runSmallJob();

    expect(await busy.status("?limit=1")).toMatchObject({ status: "scraping", completed: 0 });
    return { appending };
  });

  await appending;
  expect(await busy.result()).toMatchObject({ status: "completed", paths: [...paths, ...appended].sort(), errors: [] });
});
