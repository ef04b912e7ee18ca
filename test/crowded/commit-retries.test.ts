import { afterAll, describe, expect, it, type TestContext } from "vitest";
import { refuseResults, SQLSTATE, setForDatabase, whileJobIsLocked } from "../support/postgres-trouble.ts";
import { createServices } from "../support/services.ts";
import { anyPage, closeSites, gate, numbered, page, startSite } from "../support/site.ts";
import { ownCluster, sharedCluster } from "../support/suite.ts";
import { sleep } from "../support/wait.ts";

const shared = await sharedCluster();
afterAll(closeSites);

/** A cluster all of whose sessions have a Postgres setting. */
async function clusterWith(test: TestContext, setting: string, value: string) {
  const services = await createServices({ migrated: true });
  await setForDatabase(services.databaseUrl, setting, value);
  return ownCluster(test, {}, { services });
}

describe.concurrent("a commit is repeated, and its page is not fetched again", () => {
  it.for([
    { setting: "lock_timeout", value: "500ms", lockMs: 2_000 },
    { setting: "statement_timeout", value: "2s", lockMs: 3_000 },
  ])("when it waits for a lock for longer than $setting", async ({ setting, value, lockMs }, test) => {
    const { api, databaseUrl } = await clusterWith(test, setting, value);
    const answer = gate();
    const site = await startSite({ "/": answer.hold(page("Good")) });
    const job = await api.startBatch([site.url()]);
    await answer.reached;

    await whileJobIsLocked(databaseUrl, job.id, async () => {
      answer.release();
      await sleep(lockMs);
    });

    expect(await job.result()).toMatchObject({ status: "completed", errors: [], paths: ["/"] });
    expect(site.hits("/")).toBe(1);
  });

  it.for([
    { failure: "serialisation failures", sqlState: SQLSTATE.serialisationFailure },
    { failure: "deadlocks", sqlState: SQLSTATE.deadlock },
  ])("after three $failure", { concurrent: false }, async ({ sqlState }) => {
    const site = await startSite(anyPage);
    const attempts = await refuseResults(shared.databaseUrl, sqlState, 3);

    expect(await shared.api.batch([site.url()])).toMatchObject({ status: "completed", errors: [], paths: ["/"] });
    expect([site.hits("/"), await attempts()]).toEqual([1, 4]);
  });
});

it("two fetchers store every page once on a database whose transactions are serializable by default", async (test) => {
  const cluster = await clusterWith(test, "default_transaction_isolation", "serializable");
  await cluster.startWorker("fetcher");
  const paths = numbered(60);
  const [crawled, batched] = await Promise.all([
    startSite({ "/": page("Home", paths), "*": anyPage }),
    startSite(anyPage),
  ]);

  const [crawl, batch] = await Promise.all([
    cluster.api.crawl(crawled.url(), { sitemap: "skip" }),
    cluster.api.batch(paths.map(batched.url)),
  ]);

  expect(crawl).toMatchObject({ status: "completed", errors: [], paths: ["/", ...paths].sort() });
  expect(batch).toMatchObject({ status: "completed", errors: [], paths: paths.toSorted() });
  expect([crawled.pagePaths().length, batched.pagePaths().length]).toEqual([paths.length + 1, paths.length]);
});
