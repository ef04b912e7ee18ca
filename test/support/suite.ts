import { afterAll, type TestContext } from "vitest";
import { type Cluster, startCluster } from "./cluster.ts";
import { closeSites } from "./site.ts";

/** Options for tests that start real processes, each of which can take many seconds on a busy machine. */
export const LONG_TIMEOUT = { timeout: 180_000 };

type ClusterArguments = Parameters<typeof startCluster>;

/** One cluster for every test of a file. Await it at the top level; the file's sites close with it. */
export async function sharedCluster(...args: ClusterArguments): Promise<Cluster> {
  const cluster = await startCluster(...args);
  afterAll(async () => {
    await closeSites();
    await cluster.stop();
  });
  return cluster;
}

/** A cluster for one test that needs its own settings, or breaks things. */
export async function ownCluster(test: TestContext, ...args: ClusterArguments): Promise<Cluster> {
  const cluster = await startCluster(...args);
  test.onTestFinished(() => cluster.stop());
  return cluster;
}
